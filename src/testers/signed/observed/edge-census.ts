import type { Estimate } from '../../../core/statistics.js';
import { positionOf } from '../../../oracle/adjacency.js';
import type { SampledEdge } from '../../../oracle/edge-sampler.js';
import type { Neighborhood, Slot } from '../../../oracle/types.js';
import { cycleWitness, type Census, type SlotWitness } from '../findings.js';
import { noSigns } from '../no-signs.js';
import { CycleTally, ratioOf } from './cycle-tally.js';

/**
 * Triangle shares from sampled edges and their common neighbours. Each triangle has three edges, so
 * the ratio of two weighted sums over edges estimates a share of triangles.
 */
export class EdgeCensus extends CycleTally implements Census {
  /** One triangle of each type that was seen. */
  readonly examples: (SlotWitness | undefined)[] = [];
  /** For each edge: its weight, under 0 if it is positive and under 1 if it is negative. */
  private readonly edges: number[][] = [];

  get edgeCount(): number {
    return this.edges.length;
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
    if (counts.some(Boolean)) this.cycles.push(counts);
  }

  negativeShare(): Estimate | null {
    return ratioOf(this.edges, [1], [0, 1], this.boundRisk);
  }
}

export function signTo(list: Neighborhood, slot: Slot): number {
  if (!list.signs) throw noSigns();
  return list.signs[positionOf(list.neighbors, slot)] ?? 0;
}
