import { degreeOf, type Adjacency } from '../../oracle/adjacency.js';

/** The counts of each community of a partition. */
export interface Tally {
  readonly sizes: Uint32Array;
  /** The sum of its members' degrees. */
  readonly volumes: Float64Array;
  /** Its edge ends that lead to its own members. */
  readonly insides: Float64Array;
  /** For each vertex, its neighbours in its own community. */
  readonly links: Uint32Array;
  readonly modularity: number;
}

export function tally(graph: Adjacency, communityOf: readonly number[]): Tally {
  const { offsets, targets } = graph;
  const count = communityOf.reduce((most, community) => Math.max(most, community + 1), 0);
  const sizes = new Uint32Array(count);
  const volumes = new Float64Array(count);
  const insides = new Float64Array(count);
  const links = new Uint32Array(communityOf.length);
  communityOf.forEach((community, vertex) => {
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++)
      if (communityOf[targets[arc]!] === community) links[vertex]!++;
    sizes[community]!++;
    volumes[community]! += degreeOf(graph, vertex);
    insides[community]! += links[vertex]!;
  });
  const total = targets.length || 1;
  const modularity = volumes.reduce(
    (sum, volume, community) => sum + insides[community]! / total - (volume / total) ** 2,
    0,
  );
  return { sizes, volumes, insides, links, modularity };
}
