import { choice, number } from '../../core/option-types.js';
import { pickOptions, withDefault, type OptionsOf } from '../../core/options.js';
import { checkNumber, invalidOption } from '../../core/validate.js';
import { CHECK_OPTIONS } from '../options.js';

const MODELS = ['unknown', 'negative'] as const;

export const SIGNED_OPTIONS = {
  /**
   * What a pair without an edge means. `unknown` (default): nothing, so only observed edges count.
   * `negative`: hostility, so that every pair has a sign.
   */
  missing: withDefault(
    'unknown',
    choice(MODELS, {
      flag: '--missing <meaning>',
      help: 'how to count a pair without an edge: unknown or negative',
    }),
  ),
  /**
   * What may be wrong in a graph that passes. Default 0. With `missing: "unknown"` it is a share of
   * the triangles, or of the four-cycles where there are none; with `"negative"`, the share of pairs whose signs would have to change.
   */
  tolerance: withDefault(
    0,
    number(
      { min: 0, below: 1 },
      {
        flag: '--tolerance <share>',
        help: 'the share of bad triangles to allow; with --missing negative, of wrong pairs',
      },
    ),
  ),
  /** A graph in which this share of the signs would have to change must fail. Default 0.1. */
  epsilon: number(
    { min: 0.0001, max: 0.5 },
    { flag: '--epsilon <share>', help: 'a graph with this share of wrong signs must fail (0.1)' },
  ),
  ...CHECK_OPTIONS,
};

export interface SignedOptions extends OptionsOf<typeof SIGNED_OPTIONS> {}

export interface SignedParameters {
  readonly missing: (typeof MODELS)[number];
  readonly tolerance: number;
  readonly epsilon: number;
}

/** Balance is the question of at most two camps. */
export interface Question extends SignedParameters {
  /** The most camps, or Infinity. */
  readonly camps: number;
}

export function resolveSigned(options: SignedOptions): SignedParameters {
  const given = pickOptions(SIGNED_OPTIONS, options);
  const { missing, tolerance } = given;
  const complete = missing === 'negative';
  if (complete) checkNumber('tolerance', tolerance, { min: 0, below: 0.125 });
  const epsilon = given.epsilon ?? Math.max(0.1, complete ? 4 * tolerance : 0);
  if (complete && epsilon <= 3 * tolerance) {
    throw invalidOption(
      'epsilon must be above three times the tolerance: one wrong sign can spoil three times its share of triangles.',
    );
  }
  return { missing, tolerance, epsilon };
}

/** The triangles that cannot occur among this many camps, by their numbers of negative edges. */
export function forbiddenTypes(camps: number): number[] {
  return camps === 1 ? [1, 2, 3] : camps === 2 ? [1, 3] : [1];
}
