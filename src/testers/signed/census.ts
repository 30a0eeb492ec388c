import { binomialShare, exactly, type Estimate } from '../../core/statistics.js';
import type { Census } from './findings.js';

export function sumOver(counts: ArrayLike<number>, types: readonly number[]): number {
  return types.reduce((sum, type) => sum + counts[type]!, 0);
}

export const ALL_TYPES: readonly number[] = [0, 1, 2, 3];

export function exactCensus(counts: readonly number[], negative: number, edges: number): Census {
  const total = sumOver(counts, ALL_TYPES);
  return {
    counts,
    shareOf: (types) => (total === 0 ? null : exactly(sumOver(counts, types) / total)),
    negativeShare: () => (edges === 0 ? null : exactly(negative / edges)),
  };
}

/** Independent, uniform triples of vertices. */
export class TripleCensus implements Census {
  triples = 0;
  private readonly seen = [0, 0, 0, 0];

  constructor(private readonly risk: number) {}

  add(negativeEdges: number): void {
    this.seen[negativeEdges]!++;
    this.triples++;
  }

  countOf(types: readonly number[]): number {
    return sumOver(this.seen, types);
  }

  shareOf(types: readonly number[], risk: number = this.risk / 2): Estimate | null {
    return this.triples === 0 ? null : binomialShare(this.countOf(types), this.triples, risk);
  }

  /** A triple's three pairs are not independent, so it counts as one observation. */
  negativeShare(): Estimate | null {
    if (this.triples === 0) return null;
    const negative = this.seen.reduce((sum, count, type) => sum + count * type, 0) / 3;
    const bounds = (hits: number): Estimate => binomialShare(hits, this.triples, this.risk / 2);
    return {
      value: negative / this.triples,
      low: bounds(Math.floor(negative)).low,
      high: bounds(Math.ceil(negative)).high,
    };
  }
}

/** The share that these triangle types would have if the signs were shuffled among the edges. */
export function shuffledShare(types: readonly number[], negative: Estimate): Estimate {
  const at = (q: number): number =>
    sumOver([(1 - q) ** 3, 3 * q * (1 - q) ** 2, 3 * q * q * (1 - q), q ** 3], types);
  // The only turning points of these polynomials inside (0, 1).
  const turning = [1 / 3, 2 / 3].filter((q) => q > negative.low && q < negative.high);
  const values = [negative.low, negative.high, ...turning].map(at);
  return { value: at(negative.value), low: Math.min(...values), high: Math.max(...values) };
}

/** The share of four-cycles that would be unbalanced if the signs were shuffled among the edges. */
export function shuffledFourCycleShare({ value, low, high }: Estimate): Estimate {
  const at = (negative: number): number => (1 - (1 - 2 * negative) ** 4) / 2;
  return {
    value: at(value),
    low: Math.min(at(low), at(high)),
    high: at(Math.min(high, Math.max(low, 0.5))),
  };
}
