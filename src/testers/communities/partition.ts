import { sumOf } from '../../core/statistics.js';
import type { WeightedAdjacency } from '../../oracle/adjacency.js';

/** The counts of each community of a partition. With weights, an edge end counts by its weight. */
export interface Tally {
  readonly sizes: Uint32Array;
  /** The sum of its members' degrees. */
  readonly volumes: Float64Array;
  /** Its edge ends that lead to its own members. */
  readonly insides: Float64Array;
  /** For each vertex, its neighbours in its own community. */
  readonly links: Float64Array;
  readonly modularity: number;
}

export function tally(graph: WeightedAdjacency, communityOf: readonly number[]): Tally {
  const { offsets, targets, weights } = graph;
  const count = communityOf.reduce((most, community) => Math.max(most, community + 1), 0);
  const sizes = new Uint32Array(count);
  const volumes = new Float64Array(count);
  const insides = new Float64Array(count);
  const links = new Float64Array(communityOf.length);
  communityOf.forEach((community, vertex) => {
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
      const weight = weights ? weights[arc]! : 1;
      volumes[community]! += weight;
      if (communityOf[targets[arc]!] === community) links[vertex]! += weight;
    }
    sizes[community]!++;

    insides[community]! += links[vertex]!;
  });
  const total = sumOf(volumes) || 1;
  const modularity = volumes.reduce(
    (sum, volume, community) => sum + insides[community]! / total - (volume / total) ** 2,
    0,
  );
  return { sizes, volumes, insides, links, modularity };
}
