import type { Streams } from '../../core/random.js';
import type { Weighted } from '../../core/statistics.js';
import { EdgeSampler, type SampledEdge } from '../../oracle/edge-sampler.js';
import type { Metered } from '../../oracle/metered.js';
import type { Slot } from '../../oracle/types.js';
import { CHANCE } from '../tuning.js';

/** A sample of the graph's edges, from which modularity's averages over edge ends are taken. */
export interface EdgeEnds {
  readonly edges: readonly SampledEdge[];
  /** One end of each edge. */
  readonly seeds: readonly {
    readonly slot: Slot;
    readonly degree: number;
    readonly weight: number;
  }[];
  /** The graph's edge ends: twice its edges. An estimate where the source does not know. */
  readonly volume: number;
  readonly vertexCount: number;
  /** For more edges, independent of these. */
  readonly sampler: EdgeSampler;
}

export async function sampleEdgeEnds(oracle: Metered, streams: Streams): Promise<EdgeEnds> {
  oracle.meter.phase = 'sampling edges';
  const sampler = new EdgeSampler(oracle, streams);
  const edges = await drawEdges(sampler, CHANCE.edges);
  // A store may give each edge in its own direction, so the side alternates.
  const seeds = edges.map(({ ends, lists, weight }, at) => ({
    slot: ends[at % 2]!,
    degree: lists[at % 2]!.neighbors.length,
    weight,
  }));
  const { vertexCount } = oracle.source;
  return { edges, seeds, volume: 2 * sampler.edgeCount, vertexCount, sampler };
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
