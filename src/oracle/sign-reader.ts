import { GraphsondeError } from '../core/errors.js';
import { choice, number } from '../core/option-types.js';
import { pickOptions, withDefault, type OptionsOf } from '../core/options.js';
import { MERGE_RULES, mergeSigns, type MergeRule } from './signs.js';
import type { RequestContext, Sign, SignDoubt, Slot } from './types.js';

export const SIGN_OPTIONS = {
  /** Default "sum". */
  merge: withDefault(
    'sum',
    choice<MergeRule>(MERGE_RULES, {
      chooses: 'merge',
      flag: '--merge <rule>',
      help: 'how to merge the signs of parallel edges: sum, negative or agree',
      signs: 'asks',
    }),
  ),
  /** Numbers above this are positive and those below negative, such as 3 for 1 to 5 stars. Default 0. */
  neutral: number(
    { above: -Infinity, below: Infinity },
    {
      chooses: 'neutral',
      flag: '--neutral <n>',
      help: 'the rating between negative and positive (0)',
      signs: 'asks',
    },
  ),
};

export interface SignOptions extends OptionsOf<typeof SIGN_OPTIONS> {}

const wordsFor = (value: number, words: string): [string, number][] =>
  words.split(' ').map((word) => [word, value]);

const WORDS = new Map([
  ...wordsFor(
    1,
    '+ true t yes y positive pos plus friend friendly ally trust trusts like likes support for up',
  ),
  ...wordsFor(
    -1,
    '- false f no n negative neg minus foe enemy hostile distrust distrusts dislike dislikes oppose against down',
  ),
  ...wordsFor(0, ' ? na n/a #n/a nan null none unknown neutral \\n'),
]);

/** Fewer fractions than this may well be correlations that happen to be positive. They only draw a warning. */
const FEWEST_FRACTIONS = 10;

/** Notices values that may be ratings rather than signs. */
export class SignTally {
  private zero = false;
  private negative = false;
  private large = false;
  private fractions = 0;

  /** Takes what `SignReader.valueOf` gave. */
  add(value: number): number {
    if (value < 0) this.negative = true;
    else if (Object.is(value, -0)) this.zero = true;
    else if (value > 1) this.large = true;
    else if (value > 0 && value < 1) this.fractions++;
    return value;
  }

  get doubt(): SignDoubt | undefined {
    if (this.negative) return undefined;
    if (this.large || this.fractions >= (this.zero ? 1 : FEWEST_FRACTIONS)) return 'all-positive';
    return this.zero ? 'zero-one' : undefined;
  }
}

export function neutralQuestion(doubt: SignDoubt): GraphsondeError {
  return new GraphsondeError(
    'INVALID_SIGN',
    doubt === 'zero-one'
      ? 'The only numbers among the signs are 0 and 1. Add --neutral 0.5 if 0 means negative, or --neutral 0 if it means no sign.'
      : 'The signs look like ratings, and none that was read is negative. Give the rating between bad and good, such as --neutral 3 for 1 to 5 stars; or --neutral 0 if all are good.',
  );
}

/** A number as people write it, or NaN. */
export function numberIn(stored: unknown): number {
  if (typeof stored === 'number') return stored;
  const text = plainText(stored);
  return /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/.test(text)
    ? Number(text.replace(',', '.'))
    : NaN;
}

/** Whether this is how a store or a spreadsheet says that there is no value. */
export function isBlank(stored: unknown): boolean {
  if (stored === null || stored === undefined || Number.isNaN(stored)) return true;
  return typeof stored === 'string' && WORDS.get(plainText(stored)) === 0;
}

function plainText(stored: unknown): string {
  return String(stored)
    .trim()
    .toLowerCase()
    .replace(/^[\u2212\u2013]/, '-');
}

/** Turns what users store into signs, in the same way for every adapter. */
export class SignReader {
  readonly rule: MergeRule;
  private readonly neutral: number | undefined;
  private readonly tally = new SignTally();

  constructor(options: SignOptions) {
    ({ merge: this.rule, neutral: this.neutral } = pickOptions(SIGN_OPTIONS, options));
  }

  /** About the values that have been read, unless the user has said what is neutral. */
  get doubt(): SignDoubt | undefined {
    return this.neutral === undefined ? this.tally.doubt : undefined;
  }

  /** The value of one edge. Zero means that it has no sign: -0 where the number 0 was stored. */
  valueOf(stored: unknown): number {
    return this.tally.add(this.parse(stored));
  }

  private parse(stored: unknown): number {
    if (stored === null || stored === undefined || Number.isNaN(stored)) return 0;
    if (typeof stored === 'boolean') return stored ? 1 : -1;
    // The commonest texts skip the parsing, which would slow down loading a large file.
    const quick = typeof stored === 'number' || stored === '1' || stored === '-1';
    const word = quick ? undefined : WORDS.get(plainText(stored));
    if (word !== undefined) return word;
    const number = quick ? Number(stored) : numberIn(stored);
    if (!Number.isFinite(number)) {
      throw new GraphsondeError(
        'INVALID_SIGN',
        `${JSON.stringify(String(stored).slice(0, 40))} is not a sign. Use numbers, + and -, true and false, or words such as positive and negative; or point --sign-column or --sign-property elsewhere.`,
      );
    }
    return number - (this.neutral ?? 0) || -0;
  }

  /** The sign of a pair, from what is stored on each of its edges. */
  signOf(a: Slot, b: Slot, stored: readonly unknown[], context: RequestContext | undefined): Sign {
    const values = stored.map((value) => this.valueOf(value));
    values
      .filter((value) => value === 0)
      .forEach((_, nth) => context?.onUnsigned?.(`${Math.min(a, b)} ${Math.max(a, b)} ${nth}`));
    return mergeSigns(values, 0, values.length, this.rule);
  }
}
