import { GraphsondeError } from '../core/errors.js';
import { invalidOption } from '../core/validate.js';
import { counted } from '../core/words.js';
import { isBlank, numberIn, SignReader, type SignOptions } from './sign-reader.js';

/** Turns what users store into weights, in the same way for every adapter. */
export class WeightReader {
  readonly rule = 'total';

  constructor(readonly name: string) {}

  /** The weight of one edge. Zero means that it is left out: -0 where the number 0 was stored. */
  valueOf(stored: unknown): number {
    const weight = numberIn(stored);
    if (weight >= 0 && weight < Infinity) return weight || -0;
    if (isBlank(stored)) return 0;
    const [problem, fix] =
      weight < 0
        ? ['negative', 'For values that are signs, run balance; or leave such edges out']
        : ['not a number', 'Point --weight at numbers'];
    throw new GraphsondeError(
      'INVALID_WEIGHT',
      `The weight ${JSON.stringify(String(stored).slice(0, 40))} in ${JSON.stringify(this.name)} is ${problem}. ${fix}.`,
    );
  }

  /** The warning about edges without a weight, if there were any. `atLeast` is for a store that was read in part. */
  missing(count: number, atLeast: boolean = false): string[] {
    if (count === 0) return [];
    return [
      `${atLeast ? 'At least ' : ''}${counted(count, 'edge has', 'edges have')} no ${JSON.stringify(this.name)} to weigh it by, and had no part in the answer.`,
    ];
  }

  noneFound(): GraphsondeError {
    return new GraphsondeError(
      'INVALID_WEIGHT',
      `No edge has a weight above 0 in ${JSON.stringify(this.name)}. Point --weight elsewhere, or remove it.`,
    );
  }
}

export type ValueReader = SignReader | WeightReader;

/** The reader of the edges' values, if the options ask for any. */
export function valueReaderFor({
  signs,
  weight,
  through,
}: {
  readonly signs?: SignOptions | undefined;
  readonly weight?: string | number | undefined;
  readonly through?: string | undefined;
}): ValueReader | undefined {
  if (through !== undefined && (signs || weight !== undefined))
    throw invalidOption(
      'The links that through makes have no signs, and are weighted by the neighbours that they share. Remove through, or the weight or the signs.',
    );
  if (signs && weight !== undefined)
    throw invalidOption('Edges are read with signs or with a weight, not both. Remove one.');
  return signs
    ? new SignReader(signs)
    : weight === undefined
      ? undefined
      : new WeightReader(String(weight));
}

export function cannotWeigh(what: string): GraphsondeError {
  return invalidOption(`${what} counts every edge alike, and cannot use weights. Remove --weight.`);
}
