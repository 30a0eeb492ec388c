import { median } from 'simple-statistics';
import type { Random } from '../../../core/random.js';
import type { Estimate } from '../../../core/statistics.js';
import { positionOf } from '../../../oracle/adjacency.js';
import type { SampledEdge } from '../../../oracle/edge-sampler.js';
import type { Metered } from '../../../oracle/metered.js';
import type { Neighborhood, Slot } from '../../../oracle/types.js';
import { commonOf } from '../../triangles/common.js';
import type { FourCycleCensus } from '../findings.js';
import { CycleTally } from './cycle-tally.js';
import { signTo } from './edge-census.js';

const MOST_STEPS = 64;

/**
 * Four-cycles from sampled edges, for a graph without triangles. Type 0 is balanced, and type 1 has an
 * odd number of negative edges.
 *
 * Source: Derr, Johnson, Chang and Tang, "Balance in Signed Bipartite Networks" (2019). An edge's cycles
 * are estimated from a few random steps beyond it, as by Sanei-Mehri, Sariyüce and Tirthapura (2018).
 */
export class FourCycleTally extends CycleTally implements FourCycleCensus {
  /** It takes one lookup for a usual edge, and more for one between two hubs, where most cycles lie. */
  async add(oracle: Metered, edges: readonly SampledEdge[], random: Random): Promise<void> {
    if (edges.length === 0) return;
    const usual = median(
      edges.map(({ lists }) => Math.min(...lists.map(({ neighbors }) => neighbors.length))),
    );
    const fans = edges.map((edge) => fanOf(edge, Math.max(usual, 2), random));
    const found = await oracle.neighbors(fans.flatMap(({ steps }) => steps.map(({ end }) => end)));
    let next = 0;
    for (const { start, middle, steps, weight } of fans) {
      const counts = [0, 0, 0, 0];
      for (const { sign } of steps) {
        const end = found[next++];
        for (const fourth of end ? commonOf(start.neighbors, end.neighbors) : [])
          if (fourth !== middle)
            counts[Number(sign * signTo(start, fourth) * signTo(end!, fourth) < 0)]! += weight;
      }
      if (counts.some(Boolean)) this.cycles.push(counts);
    }
  }

  unbalancedShare(): Estimate | null {
    return this.shareOf([1]);
  }
}

/** Paths of two edges that begin with a sampled one. Each stands for `weight` of them. */
interface Fan {
  readonly start: Neighborhood;
  readonly middle: Slot;
  readonly steps: readonly { readonly end: Slot; readonly sign: number }[];
  readonly weight: number;
}

/** The steps are evenly spaced, and leave from the end of lower degree, where each stands for the fewest. */
function fanOf({ ends, lists, weight }: SampledEdge, usualDegree: number, random: Random): Fan {
  const side = lists[0].neighbors.length < lists[1].neighbors.length ? 0 : 1;
  const { neighbors, signs } = lists[side];
  const back = positionOf(neighbors, ends[1 - side]!);
  const others = back < 0 ? 0 : neighbors.length - 1;
  const count = Math.min(MOST_STEPS, Math.ceil(others / usualDegree));
  const offset = random();
  const steps = Array.from({ length: count }, (_, step) => {
    const on = (back + 1 + Math.floor(((step + offset) * others) / count)) % neighbors.length;
    return { end: neighbors[on]!, sign: signs![back]! * signs![on]! };
  });
  return { start: lists[1 - side]!, middle: ends[side], steps, weight: (weight * others) / count };
}
