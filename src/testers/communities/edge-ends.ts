import { drawByWeight, shuffle, type Random, type Streams } from '../../core/random.js';
import { weightedMean, type Weighted } from '../../core/statistics.js';
import { EdgeSampler, type SampledEdge } from '../../oracle/edge-sampler.js';
import type { Metered } from '../../oracle/metered.js';
import type { Slot } from '../../oracle/types.js';
import { strengthOf, weightTo } from '../../oracle/weights.js';
import { CHANCE } from '../tuning.js';

/** A sample of the graph's edges, from which modularity's averages over edge ends are taken. */
export interface EdgeEnds {
  readonly edges: readonly SampledEdge[];
  /** One end of each edge; with weights, ends drawn by weight, whose `degree` is their strength. */
  readonly seeds: readonly {
    readonly slot: Slot;
    readonly degree: number;
    readonly weight: number;
  }[];
  /** The graph's edge ends: twice its edges. An estimate where the source does not know. */
  readonly endCount: number;
  /** The same with each end counted by its weight. */
  readonly volume: number;
  readonly vertexCount: number;
  /** For more edges, independent of these. */
  readonly sampler: EdgeSampler;
}

export async function sampleEdgeEnds(
  oracle: Metered,
  streams: Streams,
  count: number = CHANCE.edges,
): Promise<EdgeEnds> {
  oracle.meter.phase = 'sampling edges';
  const sampler = new EdgeSampler(oracle, streams);
  const drawn = await drawEdges(sampler, count);
  const edges = drawn.filter((edge) => weightOf(edge) > 0);
  // A store may give each edge in its own direction, so the side alternates.
  const seeds = edges.map(({ ends, lists, weight }, at) => ({
    slot: ends[at % 2]!,
    degree: lists[at % 2]!.neighbors.length,
    weight,
  }));
  const { vertexCount, edgeCount, weights } = oracle.source;
  const endCount =
    2 * sampler.edgeCount * (edgeCount === null ? edges.length / (drawn.length || 1) : 1);
  const counted = { edges, seeds, endCount, volume: endCount, vertexCount, sampler };
  return weights && edges.length > 0
    ? byWeight(counted, weights.total, streams('weighted seeds'))
    : counted;
}

/** An end stands for all of its vertex's, so it counts by their mean weight, which varies less than one edge's. */
function byWeight(sample: EdgeEnds, totalWeight: number | undefined, random: Random): EdgeEnds {
  const ends = sample.edges.flatMap(({ ends: slots, lists, weight }) =>
    lists.map((list, side) => {
      const degree = strengthOf(list);
      return { slot: slots[side]!, degree, mean: degree / list.neighbors.length, weight };
    }),
  );
  const order = Uint32Array.from(
    drawByWeight(
      ends.map(({ mean, weight }) => mean * weight),
      sample.edges.length,
      random,
    ),
  );
  shuffle(order, random);
  const meanWeight = weightedMean(ends.map(({ mean, weight }) => [mean, weight])).value;
  return {
    ...sample,
    seeds: Array.from(order, (at) => ({
      slot: ends[at]!.slot,
      degree: ends[at]!.degree,
      weight: 1,
    })),
    volume: totalWeight === undefined ? sample.endCount * meanWeight : 2 * totalWeight,
  };
}

/** The edge's own weight: 1 in a graph without weights, and 0 if it turns out to have none. */
export function weightOf({ ends, lists }: SampledEdge): number {
  return weightTo(lists[0], ends[1]) || weightTo(lists[1], ends[0]);
}

/** Without those that the lists no longer hold, as when their signs cancel. */
export async function drawEdges(sampler: EdgeSampler, count: number): Promise<SampledEdge[]> {
  const edges = await sampler.draw(count);
  return edges.filter(({ lists }) => lists.every(({ neighbors }) => neighbors.length > 0));
}

export function degreesOf({ edges }: Pick<EdgeEnds, 'edges'>): Weighted[] {
  return edges.flatMap(({ lists, weight }) =>
    lists.map(({ neighbors }): Weighted => [neighbors.length, weight]),
  );
}
