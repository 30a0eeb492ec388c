import { effectiveSize, weightedMean } from '../../core/statistics.js';
import type { SampledEdge } from '../../oracle/edge-sampler.js';
import type { Slot } from '../../oracle/types.js';
import { strengthOf } from '../../oracle/weights.js';
import { regionOf } from '../local/page-rank.js';
import type { SeenGraph } from '../local/seen-graph.js';
import { MOST_DRAWN, type Candidate, type Community } from './candidate.js';
import type { Labelling } from './placement.js';

/** A sampled edge with the community of each end, or -1. */
export interface PlacedEdge extends SampledEdge {
  readonly communities: readonly [number, number];
}

export interface PlacedCandidate extends Candidate {
  /** The share of edge ends that got a community. */
  readonly placedShare: number;
  /** The most modularity that communities of these sizes could have. */
  readonly ceiling: number;
}

/** With fewer sampled ends, a community's size and conductance are too rough to show. */
const FEWEST_ENDS = 20;

interface End {
  readonly slot: Slot;
  readonly degree: number;
  readonly weight: number;
  readonly leaves: boolean;
}

/**
 * Judges a partition on edges that had no part in making it, so without bias. An end without a
 * community counts as one of its own. `membersOf` gives a community's read vertices, best-connected first.
 */
export function placedCandidate(
  edges: readonly PlacedEdge[],
  volume: number,
  graph: SeenGraph,
  membersOf: (community: number) => number[],
): PlacedCandidate {
  const groups = new Map<number, End[]>();
  for (const { ends, lists, weight, communities } of edges) {
    communities.forEach((community, side) => {
      if (!groups.has(community)) groups.set(community, []);
      const leaves = communities[0] !== communities[1];
      groups
        .get(community)!
        .push({ slot: ends[side]!, degree: strengthOf(lists[side]!), weight, leaves });
    });
  }
  const total = 2 * edges.reduce((sum, { weight }) => sum + weight, 0);
  const shareOf = (ends: readonly End[] = []): number =>
    ends.reduce((sum, { weight }) => sum + weight, 0) / total;
  const unplaced = groups.get(-1) ?? [];
  groups.delete(-1);
  const shares = new Map([...groups].map(([community, ends]) => [community, shareOf(ends)]));
  // The squares of sampled shares are too large by their variance.
  const trials = effectiveSize(edges.map(({ weight }) => weight));
  const squares = [...shares.values()].reduce(
    (sum, share) => sum + share ** 2 - (share * (1 - share)) / trials,
    0,
  );
  const inside = ({ communities: [a, b] }: PlacedEdge): number => Number(a === b && a >= 0);
  const influence = (edge: PlacedEdge): number =>
    edge.communities.reduce((left, community) => left - (shares.get(community) ?? 0), inside(edge));

  const sizeOf = (ends: readonly End[]): number =>
    Math.round(
      (volume / total) * ends.reduce((sum, { weight, degree }) => sum + weight / degree, 0),
    );
  const communities = [...groups]
    .filter(([, ends]) => ends.length >= FEWEST_ENDS)
    .map(([community, ends]): Community => {
      const size = sizeOf(ends);
      return {
        size,
        conductance: shareOf(ends.filter(({ leaves }) => leaves)) / shareOf(ends),
        exact: false,
        details: () => {
          const members = membersOf(community);
          return {
            size,
            leaders: members.map((vertex) => graph.slotOf(vertex)),
            sample: ends.map(({ slot, weight, degree }) => [slot, weight / degree]),
            edges: regionOf(graph, members.slice(0, MOST_DRAWN)),
          };
        },
      };
    });
  return {
    method: 'placed',
    modularity: {
      value:
        weightedMean(edges.map((edge) => [inside(edge), edge.weight])).value - Math.max(0, squares),
      error: weightedMean(edges.map((edge) => [influence(edge), edge.weight])).error,
    },
    sizes: [
      [1, sizeOf(unplaced)],
      ...[...groups.values()].map((ends) => [sizeOf(ends), sizeOf(ends)] as const),
    ],
    communities: communities.sort((a, b) => b.size - a.size),
    placedShare: 1 - shareOf(unplaced),
    ceiling: 1 - Math.max(0, squares),
  };
}

/** The read vertices with a label, by falling number of neighbours that share it. */
export function leadersOf(graph: SeenGraph, { labels }: Labelling, community: number): number[] {
  const members = [...labels.keys()].filter(
    (vertex) => labels[vertex] === community && graph.isRead(vertex),
  );
  const linksOf = (vertex: number): number =>
    graph
      .strongNeighborsOf(vertex)
      .reduce((sum, other) => sum + Number(labels[other] === community), 0);
  const links = new Map(members.map((vertex) => [vertex, linksOf(vertex)]));
  return members.sort((a, b) => links.get(b)! - links.get(a)!);
}
