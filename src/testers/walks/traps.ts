import { branch, type Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import type { Question } from './question.js';
import { SlotIndex } from './slot-index.js';
import { partyAt, stepIndependently, type Party, type Terrain } from './walkers.js';

/** What is known of the graph's size before any walk. */
export interface Scale {
  /** Vertices that have an edge. */
  readonly vertices: number;
  /** The mean number of neighbours that a visit is spread over. */
  readonly degree: number;
}

/** Two measurements this many steps over the gap apart give the rate of dispersal. */
const BASELINE = 0.8;
/** Walkers in the second look at a suspect: enough to tell a gap of g/2 from one of g. */
const CONFIRMING_WALKERS = 256;

/** Enough walkers to meet about eight times if they roam a set of epsilon / k of the graph. */
export function probeWalkers(question: Question, scale: Scale): number {
  const smallest = (scale.vertices * question.epsilon) / question.k;
  return Math.max(16, Math.ceil((2 * Math.sqrt(smallest)) / scale.degree));
}

/**
 * The papers' norm test. For each start, the step at which its walkers had dispersed over more
 * than epsilon / k of the graph, or null if they are trapped: still on a smaller set, and leaving it
 * more slowly than the gap allows. That covers crumbs, small communities, meshes and the bulk of a
 * very sparse graph's spectrum alike. A suspect is only called trapped when fresh walks agree.
 */
export async function probeStarts(
  terrain: Terrain,
  starts: readonly Slot[],
  question: Question,
  scale: Scale,
  streams: Streams,
): Promise<(number | null)[]> {
  const follow = (slots: readonly Slot[], walkers: number, own: Streams): Promise<Probe[]> =>
    disperse(
      terrain,
      slots.map((slot) => partyAt(slot, walkers, own(slot))),
      question,
      scale,
    );
  const walkers = probeWalkers(question, scale);
  const probes = await follow(starts, walkers, branch(streams, 'first'));
  const suspects = starts.filter((_, index) => probes[index]!.dispersedAt === null);
  const confirming = Math.max(CONFIRMING_WALKERS, 2 * walkers);
  const again = await follow(suspects, confirming, branch(streams, 'second'));
  return probes.map((probe) => probe.dispersedAt ?? again.shift()!.dispersedAt);
}

interface Probe {
  readonly party: Party;
  earlier: Party['lists'];
  /** The chance that two walkers meet, for each step from the first on. */
  readonly meeting: number[];
  dispersedAt: number | null;
}

async function disperse(
  terrain: Terrain,
  parties: Party[],
  { k, gap, epsilon }: Question,
  scale: Scale,
): Promise<Probe[]> {
  const dispersed = k / epsilon / scale.vertices;
  const baseline = Math.max(2, Math.round(BASELINE / gap));
  const slowDecay = (1 - 0.75 * gap) ** (2 * baseline);
  const probes = parties.map((party): Probe => ({
    party,
    earlier: [],
    meeting: [],
    dispersedAt: null,
  }));
  let active = probes;
  // This ends: a chance that keeps falling by `slowDecay` soon passes `dispersed`.
  for (let step = 0; active.length > 0; step++) {
    await terrain.look(active.map((probe) => probe.party));
    active = active.filter((probe) => {
      if (step > 0) {
        const chance = meetingChance(terrain, probe);
        probe.meeting.push(chance);
        if (chance < dispersed) probe.dispersedAt = step;
        const before = probe.meeting.at(-1 - baseline) ?? Infinity;
        if (chance < dispersed || chance > slowDecay * before) return false;
      }
      probe.earlier = probe.party.lists;
      stepIndependently(probe.party);
      return true;
    });
  }
  return probes;
}

/**
 * How likely two different walkers are to land on one vertex, each taken one step on from either
 * of its last two positions. Two steps cover both sides of a bipartite graph.
 */
function meetingChance(
  terrain: Terrain,
  { party, earlier }: Pick<Probe, 'party' | 'earlier'>,
): number {
  const walkers = party.lists.length;
  const reach = (list: ArrayLike<Slot>): number => Math.min(list.length, terrain.reach.spreadLimit);
  const capacity = [...earlier, ...party.lists].reduce((sum, list) => sum + reach(list), 0);
  const index = new SlotIndex(capacity);
  const total = new Float64Array(capacity);
  const own = new Float64Array(capacity);
  const owner = new Uint32Array(capacity);
  let walker = 0;
  let meetings = 0;
  const receive = (slot: Slot, mass: number): void => {
    const cell = index.numberOf(slot);
    if (owner[cell] !== walker) own[cell] = 0;
    const others = total[cell]! - own[cell]!;
    // Everybody meets at a hub, trapped or not.
    if (others > 0) meetings += (mass * others) / hubFactor(terrain, slot);
    owner[cell] = walker;
    own[cell]! += mass;
    total[cell]! += mass;
  };
  for (; walker < walkers; walker++) {
    terrain.spread(earlier[walker]!, party.random, receive);
    terrain.spread(party.lists[walker]!, party.random, receive);
  }
  return meetings / (2 * walkers * (walkers - 1));
}

function hubFactor(terrain: Terrain, slot: Slot): number {
  return (terrain.hubs.get(slot) ?? terrain.reach.hubDegree) / terrain.reach.hubDegree;
}
