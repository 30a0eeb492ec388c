import { branch, type Streams } from '../../core/random.js';
import type { Slot } from '../../oracle/types.js';
import { SlotIndex } from '../slot-index.js';
import { NORM_TEST } from '../tuning.js';
import type { Question } from './question.js';
import { stepIndependently, walkersAt, type RandomWalk, type WalkerGroup } from './walkers.js';

/** What is known of the graph's size before any walk. */
export interface Scale {
  /** Vertices that have an edge. */
  readonly vertices: number;
  /** The mean number of neighbours that a visit is spread over. */
  readonly degree: number;
}

/** Enough walkers to collide about eight times if they roam a set of epsilon / k of the graph. */
export function normTestWalkers(question: Question, scale: Scale): number {
  const smallest = (scale.vertices * question.epsilon) / question.k;
  return Math.max(16, Math.ceil((2 * Math.sqrt(smallest)) / scale.degree));
}

/**
 * The norm test of Czumaj, Peng and Sohler (2015). The squared norm of a visit distribution is the
 * probability that two of its walkers collide, and one over the number of vertices that it covers.
 *
 * Gives, for each start, the step at which its walkers covered more than epsilon / k of the graph. Null
 * is an outlier: its walkers cover less, spread more slowly than the gap allows, and fresh walkers do
 * the same. Dangling vertices, small communities, meshes and very sparse graphs all give outliers.
 */
export async function normTest(
  walk: RandomWalk,
  starts: readonly Slot[],
  question: Question,
  scale: Scale,
  streams: Streams,
): Promise<(number | null)[]> {
  const follow = (slots: readonly Slot[], walkers: number, own: Streams): Promise<Trial[]> =>
    disperse(
      walk,
      slots.map((slot) => walkersAt(slot, walkers, own(slot))),
      question,
      scale,
    );
  const walkers = normTestWalkers(question, scale);
  const trials = await follow(starts, walkers, branch(streams, 'first'));
  const suspects = starts.filter((_, index) => trials[index]!.dispersedAt === null);
  const confirming = Math.max(NORM_TEST.confirmingWalkers, 2 * walkers);
  const again = await follow(suspects, confirming, branch(streams, 'second'));
  return trials.map((trial) => trial.dispersedAt ?? again.shift()!.dispersedAt);
}

interface Trial {
  readonly group: WalkerGroup;
  earlier: WalkerGroup['lists'];
  /** The chance that two walkers collide, for each step from the first on. */
  readonly collisionProbabilities: number[];
  dispersedAt: number | null;
}

async function disperse(
  walk: RandomWalk,
  groups: WalkerGroup[],
  { k, gap, epsilon }: Question,
  scale: Scale,
): Promise<Trial[]> {
  const dispersed = k / epsilon / scale.vertices;
  const baseline = Math.max(2, Math.round(NORM_TEST.baseline / gap));
  const slowDecay = (1 - NORM_TEST.slowGap * gap) ** (2 * baseline);
  const trials = groups.map((group): Trial => ({
    group,
    earlier: [],
    collisionProbabilities: [],
    dispersedAt: null,
  }));
  let active = trials;
  // This ends: a chance that keeps falling by `slowDecay` soon passes `dispersed`.
  for (let step = 0; active.length > 0; step++) {
    await walk.lookUp(active.map((trial) => trial.group));
    active = active.filter((trial) => {
      if (step > 0) {
        const chance = collisionProbability(walk, trial);
        trial.collisionProbabilities.push(chance);
        if (chance < dispersed) trial.dispersedAt = step;
        const before = trial.collisionProbabilities.at(-1 - baseline) ?? Infinity;
        if (chance < dispersed || chance > slowDecay * before) return false;
      }
      trial.earlier = trial.group.lists;
      stepIndependently(trial.group);
      return true;
    });
  }
  return trials;
}

/**
 * How likely two different walkers are to land on one vertex, each taken one step on from either
 * of its last two positions. Two steps cover both sides of a bipartite graph.
 */
function collisionProbability(
  walk: RandomWalk,
  { group, earlier }: Pick<Trial, 'group' | 'earlier'>,
): number {
  const walkers = group.lists.length;
  const reach = (list: ArrayLike<Slot>): number => Math.min(list.length, walk.limits.spreadLimit);
  const capacity = [...earlier, ...group.lists].reduce((sum, list) => sum + reach(list), 0);
  const index = new SlotIndex(capacity);
  const total = new Float64Array(capacity);
  const own = new Float64Array(capacity);
  const owner = new Uint32Array(capacity);
  let walker = 0;
  let collisions = 0;
  const receive = (slot: Slot, mass: number): void => {
    const cell = index.numberOf(slot);
    if (owner[cell] !== walker) own[cell] = 0;
    const others = total[cell]! - own[cell]!;
    // Walkers collide at a hub whether or not their start is an outlier.
    if (others > 0) collisions += (mass * others) / hubFactor(walk, slot);
    owner[cell] = walker;
    own[cell]! += mass;
    total[cell]! += mass;
  };
  for (; walker < walkers; walker++) {
    walk.spread(earlier[walker]!, group.random, receive);
    walk.spread(group.lists[walker]!, group.random, receive);
  }
  return collisions / (2 * walkers * (walkers - 1));
}

function hubFactor(walk: RandomWalk, slot: Slot): number {
  return (walk.hubs.get(slot) ?? walk.limits.hubDegree) / walk.limits.hubDegree;
}
