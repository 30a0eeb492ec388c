import type { WeightedAdjacency } from '../../../oracle/adjacency.js';
import type { Meter } from '../../../oracle/meter.js';
import { LABELLED } from '../../tuning.js';
import { subgraph, WalkOperator } from '../../walks/walk-operator.js';
import { followNeighbors } from '../model.js';

export interface Spread {
  /** Each vertex's cluster, or -1 where no label reaches it. */
  readonly clusters: Int16Array;
  /** The share of the vertices with an edge that got far less of any label than is usual. */
  readonly remoteShare: number;
}

/**
 * Extends labels over a whole graph. Each label spreads from its vertices by personalised PageRank, and the
 * strongest wins (Zhou and others, 2004). `known` is -1 for a vertex without a label.
 */
export async function spreadLabels(
  graph: WeightedAdjacency,
  known: Int16Array,
  k: number,
  meter: Meter,
): Promise<Spread> {
  const { origins, ...linked } = subgraph(graph);
  const walk = new WalkOperator(linked);
  const best = new Float64Array(walk.size);
  let clusters: Int16Array = new Int16Array(known.length).fill(-1);
  for (let cluster = 0; cluster < k; cluster++) {
    const members = [...origins.keys()].filter((vertex) => known[origins[vertex]!] === cluster);
    (await rankFrom(members, walk, meter)).forEach((rank, vertex) => {
      if (rank > best[vertex]!) [best[vertex], clusters[origins[vertex]!]] = [rank, cluster];
    });
  }
  const keepKnown = (found: Int16Array): Int16Array =>
    found.map((cluster, vertex) => (known[vertex]! < 0 ? cluster : known[vertex]!));
  clusters = keepKnown(clusters);
  for (let round = 0; round < LABELLED.settlingRounds; round++)
    clusters = keepKnown(followNeighbors(graph, clusters, k));

  const densities = best.map((rank, vertex) => rank / Math.sqrt(walk.degrees[vertex]!)).sort();
  const usual = densities[densities.length >> 1]!;
  const remote = densities.filter((density) => density <= LABELLED.remote * usual).length;
  return { clusters, remoteShare: remote / Math.max(1, walk.size) };
}

/** PageRank over the root of the degree, as the operator is symmetric. */
async function rankFrom(
  members: readonly number[],
  walk: WalkOperator,
  meter: Meter,
): Promise<Float64Array> {
  const ranks = new Float64Array(walk.size);
  const stepped = new Float64Array(walk.size);
  for (let step = 0; step < LABELLED.steps; step++) {
    await meter.yieldToEvents();
    walk.apply(ranks, stepped);
    for (let vertex = 0; vertex < ranks.length; vertex++)
      ranks[vertex] = LABELLED.damping * stepped[vertex]!;
    // A common label weighs more than a rare one, but not in proportion, or it would swamp it.
    for (const vertex of members)
      ranks[vertex]! += (members.length * walk.degrees[vertex]!) ** -0.5;
  }
  return ranks;
}
