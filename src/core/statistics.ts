import { probit } from 'simple-statistics';

/** A share with its bounds at the run's confidence. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export function exactly(value: number): Estimate {
  return { value, low: value, high: value };
}

/** The estimate of a share of which nothing is known. */
export const UNKNOWN_SHARE: Estimate = { value: 0, low: 0, high: 1 };

/** The numbers among a result's estimates, under flat names. Lists of vertices and gaps stay out. */
export function numbersIn(estimates: object, prefix: string = ''): Record<string, Estimate> {
  const found = Object.entries(estimates).flatMap(
    ([name, value]: [string, unknown]): [string, Estimate][] => {
      if (typeof value === 'number') return [[prefix + name, exactly(value)]];
      if (typeof value !== 'object' || !value || Array.isArray(value)) return [];
      return 'low' in value
        ? [[prefix + name, value as Estimate]]
        : Object.entries(numbersIn(value, `${prefix}${name}.`));
    },
  );
  return Object.fromEntries(found);
}

/** How many standard errors a normal variable exceeds with probability `risk`. */
export function zScore(risk: number): number {
  return -probit(risk);
}

/** Clopper and Pearson's bounds (1934) on a share: each is wrong with probability at most `risk`. */
export function binomialShare(hits: number, trials: number, risk: number): Estimate {
  if (trials === 0) return { ...UNKNOWN_SHARE };
  return {
    value: hits / trials,
    low: 1 - upperBound(trials - hits, trials, risk),
    high: upperBound(hits, trials, risk),
  };
}

function upperBound(hits: number, trials: number, risk: number): number {
  if (hits === trials) return 1;
  return bisect(hits / trials, 1, (share) => binomialAtMost(hits, trials, share) > risk);
}

function binomialAtMost(hits: number, trials: number, share: number): number {
  const logOdds = Math.log(share / (1 - share));
  let logTerm = trials * Math.log1p(-share);
  let sum = 0;
  for (let count = 0; count <= hits; count++) {
    sum += Math.exp(logTerm);
    logTerm += Math.log((trials - count) / (count + 1)) + logOdds;
  }
  return sum;
}

/** The point between `low` and `high` at which `holds` turns from true to false. */
export function bisect(low: number, high: number, holds: (value: number) => boolean): number {
  for (let round = 0; round < 40; round++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** Wilson's bounds (1927) on a share that is worth `trials` independent observations. */
export function wilsonShare(value: number, trials: number, risk: number): Estimate {
  const pull = zScore(risk) ** 2 / trials;
  const middle = (value + pull / 2) / (1 + pull);
  const radius = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4) / (1 + pull);
  return {
    value,
    low: Math.max(0, Math.min(value, middle - radius)),
    high: Math.min(1, Math.max(value, middle + radius)),
  };
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum;
}

/** An observation, and how much it counts. */
export type Weighted = readonly [value: number, weight: number];

export interface Mean {
  readonly value: number;
  /** Its standard error. */
  readonly error: number;
}

export function weightedMean(sample: readonly Weighted[]): Mean {
  const total = sample.reduce((sum, [, weight]) => sum + weight, 0);
  const value = sample.reduce((sum, [one, weight]) => sum + one * weight, 0) / total;
  const squares = sample.reduce((sum, [one, weight]) => sum + ((one - value) * weight) ** 2, 0);
  // The error is itself uncertain in a small sample. This is close to Student's correction at 95 %.
  const trials = effectiveSize(sample.map(([, weight]) => weight));
  return { value, error: (Math.sqrt(squares) / total) * (1 + 2 / Math.max(1, trials - 1)) };
}

/** How many equal observations some weighted ones are worth (Kish, 1965). */
export function effectiveSize(weights: readonly number[]): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return total ** 2 / weights.reduce((sum, weight) => sum + weight ** 2, 0);
}

/** Normal bounds, each wrong with probability `risk`. */
export function boundsOf({ value, error }: Mean, risk: number): Estimate {
  const radius = zScore(risk) * error;
  return { value, low: value - radius, high: value + radius };
}

/** The least value that, with those below it, holds `share` of the weight. */
export function weightedQuantile(sample: readonly Weighted[], share: number): number {
  const sorted = sample.toSorted(([a], [b]) => a - b);
  let left = share * sorted.reduce((sum, [, weight]) => sum + weight, 0);
  return (sorted.find(([, weight]) => (left -= weight) <= 0) ?? sorted.at(-1)!)[0];
}

export function weightedMedian(sample: readonly Weighted[], risk: number): Estimate {
  const { low, high } = wilsonShare(0.5, effectiveSize(sample.map(([, weight]) => weight)), risk);
  const at = (share: number): number => weightedQuantile(sample, share);
  return { value: at(0.5), low: at(low), high: at(high) };
}
