import type { Random, Streams } from '../../core/random.js';
import type { Adjacency, WeightedAdjacency } from '../../oracle/adjacency.js';
import type { Metered } from '../../oracle/metered.js';
import { VertexSampler, type SampledVertex } from '../../oracle/sampler.js';
import type { Slot } from '../../oracle/types.js';

/** What a walker finds where it stands. */
export interface Visit {
  /** Where it can go, each place as often as it is likely. Empty if it is stuck. */
  readonly neighbors: ArrayLike<Slot>;
  /** Where it does go, if that is not a uniform choice among `neighbors`. */
  readonly next?: Slot | undefined;
  readonly truncated?: boolean;
}

/** The places that walkers move between, and their step rule. Places are numbered like slots. */
export interface WalkSpace {
  /** How many places there are, with or without a way out. It may rest on what `draw` has seen. */
  readonly population: number;
  /** Places met by `draw`, and how many of them had no way out. */
  readonly tally: { readonly met: number; readonly isolated: number };
  /** The first `count` of a uniform sequence of places that have a way out. */
  draw(count: number): Promise<SampledVertex[]>;
  /** Null for a place that has vanished. A rule that draws takes each walker's own stream. */
  visit(places: readonly Slot[], randomOf: (walker: number) => Random): Promise<(Visit | null)[]>;
  /** The same walk on a graph that has been read whole. */
  whole(graph: Adjacency): WeightedAdjacency;
}

/** The plain walk: from a vertex to a uniform neighbour. */
export function vertexSpace(oracle: Metered, streams: Streams): WalkSpace {
  const sampler = new VertexSampler(oracle, streams('starts'));
  return {
    population: oracle.source.vertexCount,
    tally: sampler,
    draw: (count) => sampler.first(count),
    visit: (places) => oracle.neighbors(places),
    whole: (graph) => graph,
  };
}
