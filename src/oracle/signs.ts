import type { Sign } from './types.js';

export const MERGE_RULES = ['sum', 'negative', 'agree'] as const;

/**
 * How the signs of parallel and reciprocal edges combine. `sum` adds their values, and a zero sum is
 * no edge. With `negative`, any negative one wins. `agree` drops a pair whose edges disagree.
 */
export type MergeRule = (typeof MERGE_RULES)[number];

/** Ratings such as 0.1 + 0.2 - 0.3 must cancel in any order. */
const ROUNDING = 1e-9;

/** The sign of one pair, from the values `values[from .. to]` of its edges. */
export function mergeSigns(
  values: ArrayLike<number>,
  from: number,
  to: number,
  rule: MergeRule,
): Sign {
  let positive = 0;
  let negative = 0;
  for (let at = from; at < to; at++) {
    if (values[at]! > 0) positive += values[at]!;
    else negative -= values[at]!;
  }
  if (negative === 0) return positive > 0 ? 1 : 0;
  if (positive === 0 || rule === 'negative') return -1;
  if (rule === 'agree' || Math.abs(positive - negative) <= ROUNDING * positive) return 0;
  return positive > negative ? 1 : -1;
}
