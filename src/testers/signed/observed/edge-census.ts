import { wilsonShare, type Estimate } from '../../../core/statistics.js';
import { positionOf } from '../../../oracle/adjacency.js';
import type { SampledEdge } from '../../../oracle/edge-sampler.js';
import type { Neighborhood, Slot } from '../../../oracle/types.js';
import { TRIANGLE_SHARE } from '../../tuning.js';
import { ALL_TYPES, sumOver } from '../census.js';
import { cycleWitness, type Census, type Judgement, type SlotWitness } from '../findings.js';
import { noSigns } from '../no-signs.js';

/**
 * Triangle shares from sampled edges and their common neighbours. Each triangle has three edges, so
 * the ratio of two weighted sums over edges estimates a share of triangles.
 */
export class EdgeCensus implements Census {
  /** One triangle of each type that was seen. */
  readonly examples: (SlotWitness | undefined)[] = [];
  /** For each edge in a triangle: its weighted triangles, by their number of negative edges. */
  protected readonly triangles: number[][] = [];
  /** For each edge: its weight, under 0 if it is positive and under 1 if it is negative. */
  private readonly edges: number[][] = [];

  /** For each bound of a share. A rule that stops on the share lowers it, so that the bounds hold wherever it stops. */
  boundRisk: number;

  constructor(risk: number) {
    this.boundRisk = risk / 2;
  }

  get edgeCount(): number {
    return this.edges.length;
  }

  /** How many of the edges lie in a triangle. */
  get evidence(): number {
    return this.triangles.length;
  }

  add({ ends: [a, b], lists: [near, far], weight }: SampledEdge): void {
    const sign = near.truncated ? signTo(far, a) : signTo(near, b);
    if (sign === 0) return;
    this.edges.push(sign > 0 ? [weight, 0] : [0, weight]);
    const flipped = near.neighbors.length > far.neighbors.length;
    const [short, long] = flipped ? [far, near] : [near, far];
    const counts = [0, 0, 0, 0];
    for (let at = 0; at < short.neighbors.length; at++) {
      const third = short.neighbors[at]!;
      const closing = signTo(long, third);
      if (closing === 0) continue;
      const type = (3 - sign - closing - short.signs![at]!) >> 1;
      counts[type]! += weight;
      this.examples[type] ??= cycleWitness(flipped ? [b, a, third] : [a, b, third], [
        sign,
        closing,
        short.signs![at]!,
      ]);
    }
    if (counts.some(Boolean)) this.triangles.push(counts);
  }

  shareOf(types: readonly number[], risk: number = this.boundRisk): Estimate | null {
    return ratio(this.triangles, types, ALL_TYPES, risk);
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

  negativeShare(): Estimate | null {
    return ratio(this.edges, [1], [0, 1], this.boundRisk);
  }
}

export function signTo(list: Neighborhood, slot: Slot): number {
  if (!list.signs) throw noSigns();
  return list.signs[positionOf(list.neighbors, slot)] ?? 0;
}

/** Korn and Graubard (1998): a binomial interval at the effective sample size, which the variance gives. */
function ratio(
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
  // The effective size in the worst case, in which all triangles of an edge are alike.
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
