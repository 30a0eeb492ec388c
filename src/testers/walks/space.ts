import { drawByWeight, pairNoise, type Random, type Streams } from '../../core/random.js';
import type { WeightedAdjacency } from '../../oracle/adjacency.js';
import type { Metered } from '../../oracle/metered.js';
import { VertexSampler, type SampledVertex } from '../../oracle/sampler.js';
import type { Neighborhood, Slot } from '../../oracle/types.js';
import { effectiveDegree } from '../../oracle/weights.js';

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
  /**
   * Null for a place that has vanished. A rule that draws takes each walker's own stream. With `shared`, all
   * walkers at a vertex get the same draw from its weighted edges: otherwise light edges would reach far more
   * different vertices than their weight warrants, and collisions between starts would overstate the gaps.
   */
  visit(
    places: readonly Slot[],
    randomOf: (walker: number) => Random,
    shared?: boolean,
  ): Promise<(Visit | null)[]>;
  /** The same walk on a graph that has been read whole. */
  whole(graph: WeightedAdjacency): WeightedAdjacency;
}

/** With fewer, two vertices on one heavy edge would often lose every way out. */
const FEWEST_RESAMPLED = 6;

/** The plain walk: from a vertex to a neighbour, chosen uniformly or in proportion to the edge's weight. */
export function vertexSpace(oracle: Metered, streams: Streams): WalkSpace {
  const sampler = new VertexSampler(oracle, streams('starts'));
  const noise = pairNoise(streams('weights'));
  return {
    population: oracle.source.vertexCount,
    tally: sampler,
    draw: (count) => sampler.first(count),
    visit: async (places, randomOf, shared) => {
      const lists = await oracle.neighbors(places);
      if (!oracle.source.weights) return lists;
      return lists.map((list, walker) => {
        const place = places[walker]!;
        return (
          list && {
            ...list,
            neighbors: resample(list, shared ? () => noise(place, place) : randomOf(walker)),
          }
        );
      });
    },
    whole: (graph) => graph,
  };
}

/** About as many neighbours as the effective degree, each as often as it is likely. */
function resample(list: Neighborhood, random: Random): Slot[] {
  if (!list.weights?.length) return [];
  const count = Math.max(FEWEST_RESAMPLED, effectiveDegree(list));
  return drawByWeight(list.weights, count, random).map((at) => list.neighbors[at]!);
}
