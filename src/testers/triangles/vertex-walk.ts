import { randomBelow, type Random, type Streams } from '../../core/random.js';
import type { Metered } from '../../oracle/metered.js';
import { VertexSampler } from '../../oracle/sampler.js';
import type { Neighborhood, Slot } from '../../oracle/types.js';
import { TRIANGLE_STEP } from '../tuning.js';
import type { Visit, WalkSpace } from '../walks/space.js';
import { commonOf, vertexTriangleGraph } from './common.js';
import { FilteredDraws } from './filtered-draws.js';

/** By then it is plain that most vertices lie in no triangle. */
const hopeless = (met: number, found: number): boolean => met >= 30 && found < met / 8;

/** Walkers crowd on hubs, so two lists that are both this long are compared once for all of them. */
const LONG_LIST = 48;

/** Comparing lists takes about this many steps of work for each entry. */
const STEPS_PER_ENTRY = 8;

interface Attempt {
  readonly place: Slot;
  readonly list: Neighborhood;
  readonly random: Random;
  /** The common neighbours of all tries. */
  readonly common: Slot[];
  next?: Slot | undefined;
  done: boolean;
}

/**
 * The vertex-level walk of Li, Yang and Li (2023).
 *
 * Moves to a neighbour with probability proportional to the triangles that they share. A neighbour is
 * drawn and taken with the chance that a second one is adjacent to it; where that keeps failing, or
 * the degree is low, all neighbours are read. Either way the step is exact. Visits are spread over
 * the common neighbours of all tries, which have the step's support but only roughly its weights.
 */
async function visitByTriangles(
  oracle: Metered,
  places: readonly Slot[],
  randomOf: (walker: number) => Random,
): Promise<(Visit | null)[]> {
  const attempts = (await oracle.neighbors(places)).map(
    (list, walker): Attempt | null =>
      list && { place: places[walker]!, list, random: randomOf(walker), common: [], done: false },
  );
  const compared = new Map<string, Slot[]>();
  const commonWith = ({ place, list }: Attempt, other: Slot, far: ArrayLike<Slot>): Slot[] => {
    if (Math.min(list.neighbors.length, far.length) < LONG_LIST)
      return commonOf(list.neighbors, far);
    const key = `${Math.min(place, other)} ${Math.max(place, other)}`;
    if (!compared.has(key)) compared.set(key, commonOf(list.neighbors, far));
    return compared.get(key)!;
  };
  for (const tries of TRIANGLE_STEP.tries) {
    const open = attempts.filter((attempt): attempt is Attempt => attempt?.done === false);
    const isWhole = ({ list }: Attempt): boolean =>
      list.neighbors.length <= TRIANGLE_STEP.wholeList * tries;
    const tried = open.map((attempt) => {
      const { neighbors } = attempt.list;
      return isWhole(attempt)
        ? Array.from(neighbors)
        : Array.from(
            { length: tries },
            () => neighbors[randomBelow(attempt.random, neighbors.length)]!,
          );
    });
    const lists = await oracle.neighbors(tried.flat());
    oracle.meter.spendWork(
      STEPS_PER_ENTRY * lists.reduce((sum, list) => sum + (list?.neighbors.length ?? 0), 0),
    );
    let at = 0;
    open.forEach((attempt, index) => {
      const { neighbors } = attempt.list;
      attempt.done = isWhole(attempt);
      if (attempt.done) attempt.common.length = 0;
      for (const other of tried[index]!) {
        const common = commonWith(attempt, other, lists[at++]?.neighbors ?? []);
        for (const third of common) attempt.common.push(third);
        if (
          !isWhole(attempt) &&
          !attempt.done &&
          attempt.random() * (neighbors.length - 1) < common.length
        ) {
          [attempt.next, attempt.done] = [other, true];
        }
      }
    });
  }
  return attempts.map(
    (attempt) =>
      attempt && {
        neighbors: attempt.common,
        next: attempt.next,
        truncated: attempt.list.truncated,
      },
  );
}

export function triangleVertexSpace(oracle: Metered, streams: Streams): WalkSpace {
  const sampler = new VertexSampler(oracle, streams('starts'));
  let taken = 0;
  const draws = new FilteredDraws(hopeless, async (count) => {
    const slots = (await sampler.first(taken + count)).slice(taken).map(({ slot }) => slot);
    taken += slots.length;
    const randoms = slots.map((slot) => streams('first visit', slot));
    const visits = await visitByTriangles(oracle, slots, (walker) => randoms[walker]!);
    return slots.map((slot, index) => ({
      slot,
      degree: new Set(Array.from(visits[index]?.neighbors ?? [])).size,
    }));
  });
  return {
    get population() {
      return oracle.source.vertexCount * (1 - sampler.isolated / Math.max(1, sampler.met));
    },
    tally: draws,
    draw: (count) => draws.first(count),
    visit: (places, randomOf) => visitByTriangles(oracle, places, randomOf),
    whole: vertexTriangleGraph,
  };
}
