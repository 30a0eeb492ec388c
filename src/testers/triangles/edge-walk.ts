import { GraphsondeError } from '../../core/errors.js';
import type { Streams } from '../../core/random.js';
import { EdgeSampler } from '../../oracle/edge-sampler.js';
import type { Metered } from '../../oracle/metered.js';
import type { Neighborhood, Slot, SlotPair } from '../../oracle/types.js';
import type { Visit, WalkSpace } from '../walks/space.js';
import { commonOf, edgeTriangleGraph } from './common.js';
import { FilteredDraws } from './filtered-draws.js';

/** An edge is numbered by both of its slots, and that number must be exact. */
const MOST_SLOTS = Math.floor(Math.sqrt(Number.MAX_SAFE_INTEGER));
/** Most edges may lie in no triangle even where most vertices do. */
const hopeless = (met: number, found: number): boolean => met >= 2000 && found === 0;

/** Li, Yang and Li (2023): from an edge to another edge of a triangle that it lies in. A step takes one new lookup. */
export function triangleEdgeSpace(oracle: Metered, streams: Streams): WalkSpace {
  const { slotCount, vertexCount, edgeCount } = oracle.source;
  if (slotCount > MOST_SLOTS) {
    throw new GraphsondeError(
      'LIMIT_EXCEEDED',
      `The edge level takes at most ${MOST_SLOTS} vertex ids. Ask for the vertex level alone.`,
    );
  }
  const placeOf = (a: Slot, b: Slot): number => Math.min(a, b) * slotCount + Math.max(a, b);
  const endsOf = (place: number): SlotPair => [
    (place - (place % slotCount)) / slotCount,
    place % slotCount,
  ];
  const visitOf = ([a, b]: SlotPair, near: Neighborhood, far: Neighborhood): Visit => {
    const neighbors: number[] = [];
    for (const third of commonOf(near.neighbors, far.neighbors))
      neighbors.push(placeOf(a, third), placeOf(b, third));
    return { neighbors, truncated: near.truncated || far.truncated };
  };

  const sampler = new EdgeSampler(oracle, streams);
  const seen = new Set<number>();
  const inverseDegrees = { sum: 0, count: 0 };
  const draws = new FilteredDraws(hopeless, async (count) =>
    (await sampler.drawEven(Math.max(count, 64))).flatMap(({ ends, lists }) => {
      for (const { neighbors } of lists) inverseDegrees.sum += 1 / neighbors.length;
      inverseDegrees.count += 2;
      const slot = placeOf(...ends);
      return seen.has(slot)
        ? []
        : (seen.add(slot), [{ slot, degree: visitOf(ends, ...lists).neighbors.length }]);
    }),
  );
  return {
    // The harmonic mean of the degrees at edges' ends is the mean degree.
    get population() {
      return (
        edgeCount ?? (vertexCount * (inverseDegrees.count + 1)) / (inverseDegrees.sum + 1 / 16) / 2
      );
    },
    tally: draws,
    draw: (count) => draws.first(count),
    visit: async (places) => {
      // Walkers crowd on the edges between hubs, whose lists are the dearest to compare.
      const distinct = [...new Set(places)];
      const pairs = distinct.map(endsOf);
      const lists = await oracle.neighbors(pairs.flat());
      const visits = new Map(
        pairs.map((pair, index) => {
          const [near, far] = [lists[2 * index], lists[2 * index + 1]];
          return [distinct[index]!, near && far ? visitOf(pair, near, far) : null];
        }),
      );
      return places.map((place) => visits.get(place)!);
    },
    whole: edgeTriangleGraph,
  };
}
