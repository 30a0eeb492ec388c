// The arithmetic of paired differences. Every figure is a ratio of two sums over a sample.
import {
  binomialShare,
  boundsOf,
  effectiveSize,
  exactly,
  sumOf,
  UNKNOWN_SHARE,
  zScore,
  type Estimate,
  type Mean,
} from '../../core/statistics.js';

/** What one sampled edge or vertex adds to a ratio's numerator, and to its denominator. */
export type Term = readonly [part: number, whole: number];

export const NO_TERM: Term = [0, 0];

/** How much of the graph a panel cannot see because it is new, and what a fresh sample says of it. */
export interface Unseen {
  readonly share: Estimate;
  readonly fresh?: {
    readonly terms: readonly Term[];
    /** Set if it was drawn from what is new alone, and not from the whole graph. */
    readonly onlyNew: boolean;
  };
}

export interface Paired {
  /** The same units in the same order. */
  readonly then: readonly Term[];
  readonly now: readonly Term[];
  /** Set if the units are all that the graph had. */
  readonly complete: boolean;
  /** The standard error that is left where no sampled unit has changed, as a rare change can be missed. */
  readonly leastError: number;
  readonly unseen: Unseen;
}

interface Ratio extends Mean {
  /** Each term's pull on the value. */
  readonly pulls: readonly number[];
}

/** Sums in another order leave differences of this size. */
const ROUNDING = 1e-12;

/** Null where the denominator is zero. */
export function ratioIn(terms: readonly Term[]): Ratio | null {
  const total = sumOf(terms.map(([, whole]) => whole));
  if (total === 0) return null;
  const value = sumOf(terms.map(([part]) => part)) / total;
  const pulls = terms.map(([part, whole]) => (part - value * whole) / total);
  return { value, error: errorOf(pulls), pulls };
}

/** The share of the weight on the terms whose part is their whole. */
export function shareIn(terms: readonly Term[], complete: boolean, risk: number): Estimate {
  const counted = terms.filter(([, whole]) => whole > 0);
  const value = ratioIn(counted)?.value;
  if (value === undefined) return UNKNOWN_SHARE;
  if (complete) return exactly(value);
  const trials = Math.round(effectiveSize(counted.map(([, whole]) => whole)));
  const { low, high } = binomialShare(Math.round(value * trials), trials, risk);
  return { value, low: Math.min(low, value), high: Math.max(high, value) };
}

/** The share of what there is now that is new, from the share that was `lost` and the `growth` of the count. */
export function newShare(lost: Estimate, growth: Mean, risk: number): Estimate {
  if (growth.value === 0) return exactly(0);
  const value = 1 - (1 - lost.value) / growth.value;
  const radius = (bound: number): number =>
    Math.hypot(
      bound - lost.value,
      (zScore(risk) * growth.error * (1 - lost.value)) / growth.value,
    ) / growth.value;
  return within({ value, low: value - radius(lost.low), high: value + radius(lost.high) }, 0, 1);
}

/** The change of a figure that lies between 0 and 1. Null if it was not defined then. */
export function changeOf(
  { then, now, complete, leastError, unseen }: Paired,
  risk: number,
): Estimate | null {
  const [before, after] = [ratioIn(then), ratioIn(now)];
  if (!before) return null;
  const level = after ?? before;
  const error = Math.hypot(
    errorOf(level.pulls.map((pull, at) => pull - before.pulls[at]!)),
    leastError,
  );
  const paired = boundsOf({ value: level.value - before.value, error: complete ? 0 : error }, risk);
  return within(
    plus(paired, partOfUnseen(unseen, { ...level, ...(complete && { error: 0 }) }, risk)),
    -1,
    1,
  );
}

/** The sum of two estimates with independent errors (Zou and Donner, 2008). */
export function plus(one: Estimate, other: Estimate): Estimate {
  const value = one.value + other.value;
  return {
    value,
    low: value - Math.hypot(one.value - one.low, other.value - other.low),
    high: value + Math.hypot(one.high - one.value, other.high - other.value),
  };
}

export function within({ value, low, high }: Estimate, least: number, most: number): Estimate {
  const held = (one: number): number =>
    Math.min(most, Math.max(least, Math.abs(one) < ROUNDING ? 0 : one));
  return { value: held(value), low: held(low), high: held(high) };
}

/** How far what is new moves a figure from its `level` among what is old. It can be no more than its share allows. */
function partOfUnseen({ share, fresh }: Unseen, level: Mean, risk: number): Estimate {
  const { low, high } = within(boundsOf(level, risk), 0, 1);
  const [least, most] = [-share.high * high, share.high * (1 - low)];
  const drawn = fresh && ratioIn(fresh.terms);
  if (!drawn) return { value: 0, low: least, high: most };
  const lead = drawn.value - level.value;
  const error = Math.hypot(drawn.error, level.error);
  const spread = (Math.abs(lead) * (share.high - share.low)) / 2 / zScore(risk);
  const found = boundsOf(
    fresh.onlyNew
      ? { value: share.value * lead, error: Math.hypot(share.value * error, spread) }
      : { value: lead, error },
    risk,
  );
  const value = Math.min(
    share.value * (1 - level.value),
    Math.max(-share.value * level.value, found.value),
  );
  return {
    value,
    low: Math.min(value, Math.max(least, found.low)),
    high: Math.max(value, Math.min(most, found.high)),
  };
}

/** With the correction for a small sample that `weightedMean` makes. */
function errorOf(pulls: readonly number[]): number {
  return Math.sqrt(sumOf(pulls.map((pull) => pull ** 2))) * (1 + 2 / Math.max(1, pulls.length - 1));
}
