import { wilsonShare, type Estimate } from '../../../core/statistics.js';
import { TRIANGLE_SHARE } from '../../tuning.js';
import { ALL_TYPES, sumOver } from '../census.js';
import type { Judgement } from '../findings.js';

/** The short cycles on sampled edges, from which the share of each kind is estimated. */
export class CycleTally {
  /** For each edge in a cycle: its weighted cycles, by their type. */
  protected readonly cycles: number[][] = [];
  /** For each bound of a share. A rule that stops on the share lowers it, so that the bounds hold wherever it stops. */
  boundRisk: number;

  constructor(risk: number) {
    this.boundRisk = risk / 2;
  }

  /** How many of the edges lie in a cycle. */
  get evidence(): number {
    return this.cycles.length;
  }

  shareOf(types: readonly number[], risk: number = this.boundRisk): Estimate | null {
    return ratioOf(this.cycles, types, ALL_TYPES, risk);
  }

  /** A verdict if the interval at this risk lies on one side of the tolerance. */
  compare(types: readonly number[], tolerance: number, risk: number): Judgement {
    const share = this.evidence >= TRIANGLE_SHARE.leastEvidence ? this.shareOf(types, risk) : null;
    if (share && share.low > tolerance) return { verdict: 'reject', basis: 'share' };
    return {
      verdict: share && share.high <= tolerance ? 'accept' : 'inconclusive',
      basis: 'share',
    };
  }
}

/** Korn and Graubard (1998): a binomial interval at the effective sample size, which the variance gives. */
export function ratioOf(
  rows: readonly number[][],
  part: readonly number[],
  whole: readonly number[],
  risk: number,
): Estimate | null {
  if (rows.length === 0) return null;
  const pairs = rows.map((row) => [sumOver(row, part), sumOver(row, whole)] as const);
  const sum = (term: (some: number, all: number) => number): number =>
    pairs.reduce((total, [some, all]) => total + term(some, all), 0);
  const total = sum((_, all) => all);
  const value = sum((some) => some) / total;
  const variance = sum((some, all) => (some - value * all) ** 2) / total ** 2;
  const measured = variance > 0 ? (value * (1 - value)) / variance : Infinity;
  // The effective size in the worst case, in which all cycles of an edge are alike.
  const worst = total ** 2 / sum((_, all) => all * all);
  const thin =
    Math.min(
      sum((some) => Number(some > 0)),
      sum((some, all) => Number(some < all)),
    ) < TRIANGLE_SHARE.fewEdges;
  return wilsonShare(
    value,
    Math.min(measured, thin ? worst : Math.max(TRIANGLE_SHARE.mostGain * worst, rows.length / 3)),
    risk,
  );
}
