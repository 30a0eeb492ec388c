import { checkChoice, checkKeys, checkNumber, invalidOption } from '../../oracle/validate.js';
import { CHECK_KEYS, type CheckOptions } from '../options.js';

const MODELS = ['unknown', 'negative'] as const;

export interface SignedOptions extends CheckOptions {
  /**
   * What a pair without an edge means. `unknown` (default): nothing, so only observed edges count.
   * `negative`: hostility, so that every pair has a sign.
   */
  readonly missing?: (typeof MODELS)[number];
  /**
   * What may be wrong in a graph that passes. Default 0. With `missing: "unknown"` it is a share of
   * the triangles; with `"negative"`, the share of pairs whose signs would have to change.
   */
  readonly tolerance?: number;
  /** A graph in which this share of the signs would have to change must fail. Default 0.1. */
  readonly epsilon?: number;
}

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

export function resolveSigned(
  caller: string,
  options: SignedOptions,
  ownKeys: readonly string[],
): SignedParameters {
  checkKeys(caller, options, [...ownKeys, 'missing', 'tolerance', 'epsilon', ...CHECK_KEYS]);
  const missing = checkChoice('missing', options.missing ?? 'unknown', MODELS);
  const complete = missing === 'negative';
  const tolerance = checkNumber('tolerance', options.tolerance ?? 0, {
    min: 0,
    below: complete ? 0.125 : 1,
  });
  const epsilon = checkNumber(
    'epsilon',
    options.epsilon ?? Math.max(0.1, complete ? 4 * tolerance : 0),
    { min: 0.0001, max: 0.5 },
  );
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
