import { GraphsondeError } from '../core/errors.js';
import { choice, number } from '../core/option-types.js';
import { pickOptions, withDefault, type OptionsOf } from '../core/options.js';
import { MERGE_RULES, mergeSigns, type MergeRule } from './signs.js';
import type { RequestContext, Sign, Slot } from './types.js';

export const SIGN_OPTIONS = {
  /** Default "sum". */
  merge: withDefault(
    'sum',
    choice<MergeRule>(MERGE_RULES, {
      flag: '--merge <rule>',
      help: 'for parallel edges: sum, negative or agree',
      signs: 'asks',
    }),
  ),
  /** Numbers above this are positive and those below negative, such as 3 for 1 to 5 stars. Default 0. */
  neutral: number(
    { above: -Infinity, below: Infinity },
    { flag: '--neutral <n>', help: 'the rating between negative and positive (0)', signs: 'asks' },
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

/** Turns what users store into signs, in the same way for every adapter. */
export class SignReader {
  readonly rule: MergeRule;
  private readonly neutral: number | undefined;
  private sawZero = false;
  private sawOther = false;

  constructor(options: SignOptions) {
    ({ merge: this.rule, neutral: this.neutral } = pickOptions(SIGN_OPTIONS, options));
  }

  /** The value of one edge. 0 means that it has no sign. */
  valueOf(stored: unknown): number {
    if (stored === null || stored === undefined || Number.isNaN(stored)) return 0;
    if (typeof stored === 'boolean') return stored ? 1 : -1;
    // The commonest texts skip the parsing, which would slow down loading a large file.
    let number =
      typeof stored === 'number' || stored === '1' || stored === '-1' ? Number(stored) : NaN;
    if (Number.isNaN(number)) {
      const text = String(stored)
        .trim()
        .toLowerCase()
        .replace(/^[\u2212\u2013]/, '-');
      const word = WORDS.get(text);
      if (word !== undefined) return word;
      if (/^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/.test(text))
        number = Number(text.replace(',', '.'));
    }
    if (!Number.isFinite(number)) {
      throw new GraphsondeError(
        'INVALID_SIGN',
        `${JSON.stringify(String(stored).slice(0, 40))} is not a sign. Use numbers, + and -, true and false, or words such as positive and negative; or point --sign-column or --sign-property elsewhere.`,
      );
    }
    if (number === 0) this.sawZero = true;
    else if (number !== 1) this.sawOther = true;
    return number - (this.neutral ?? 0);
  }

  /** For an adapter that has seen every value. */
  refuseAmbiguousZero(): void {
    if (!this.sawZero || this.sawOther || this.neutral !== undefined) return;
    throw new GraphsondeError(
      'INVALID_SIGN',
      'The only numbers among the signs are 0 and 1. Add --neutral 0.5 if 0 means negative, or --neutral 0 if it means no sign.',
    );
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
