import type { Meter } from '../../oracle/meter.js';
import { randomBelow, type Random } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import type { Visit, WalkSpace } from './space.js';

/** The walkers of one start. */
export interface Party {
  readonly random: Random;
  /** Where each walker stands. */
  positions: Slot[];
  /** The neighbours of each position, after `look`. Empty where the vertex has vanished. */
  lists: ArrayLike<Slot>[];
  /** Each walker's next position, where the step rule has already chosen it. */
  moves: (Slot | undefined)[];
}

export interface Reach {
  /** A visit is spread over at most this many neighbours, so that hubs take bounded work. */
  readonly spreadLimit: number;
  readonly hubDegree: number;
}

/** Recording where a visit is spread takes about this many steps of work for each neighbour. */
const STEPS_PER_ARRIVAL = 40;

export function partyAt(start: Slot, walkers: number, random: Random): Party {
  return { random, positions: Array<Slot>(walkers).fill(start), lists: [], moves: [] };
}

/** Moves parties over a graph, all of them in one round of lookups for each step. */
export class Terrain {
  /** Vertices that a neighbour list named, but that were gone when a walker got there. */
  readonly vanished = new Set<Slot>();
  /** Visited vertices of degree above `hubDegree`, with their degrees. */
  readonly hubs = new Map<Slot, number>();
  private visits = 0;
  private truncatedVisits = 0;

  constructor(
    private readonly space: WalkSpace,
    readonly meter: Meter,
    readonly reach: Reach,
  ) {}

  /** The share of all visits that met a list cut short by the adapter. */
  get truncatedShare(): number {
    return this.truncatedVisits / Math.max(1, this.visits);
  }

  async look(parties: readonly Party[]): Promise<void> {
    const slots: Slot[] = [];
    const owners: Party[] = [];
    for (const party of parties) {
      for (const slot of party.positions) {
        slots.push(slot);
        owners.push(party);
      }
    }
    const found = await this.space.visit(slots, (walker) => owners[walker]!.random);
    const reached = found.reduce(
      (sum, visit) => sum + Math.min(visit?.neighbors.length ?? 0, this.reach.spreadLimit),
      0,
    );
    this.meter.spendWork(STEPS_PER_ARRIVAL * reached);
    let next = 0;
    for (const party of parties) {
      const visits = found.slice(next, (next += party.positions.length));
      party.lists = visits.map((visit, walker) => this.visit(party.positions[walker]!, visit));
      party.moves = visits.map((visit) => visit?.next);
    }
  }

  /** Shares a visit of mass 1 among its neighbours; among an even sample of them at a hub. */
  spread(list: ArrayLike<Slot>, random: Random, receive: (slot: Slot, mass: number) => void): void {
    const count = Math.min(list.length, this.reach.spreadLimit);
    const stride = list.length / count;
    const offset = stride > 1 ? random() : 0;
    for (let index = 0; index < count; index++) {
      receive(list[Math.floor((index + offset) * stride)]!, 1 / count);
    }
  }

  private visit(slot: Slot, found: Visit | null): ArrayLike<Slot> {
    this.visits++;
    if (!found) {
      this.vanished.add(slot);
      return [];
    }
    if (found.truncated) this.truncatedVisits++;
    if (found.neighbors.length > this.reach.hubDegree) this.hubs.set(slot, found.neighbors.length);
    return found.neighbors;
  }
}

/** Each walker picks a neighbour by itself. One with nowhere to go stays. */
export function stepIndependently(party: Party): void {
  party.positions = party.lists.map(
    (list, walker) =>
      party.moves[walker] ??
      list[randomBelow(party.random, list.length)] ??
      party.positions[walker]!,
  );
}

/**
 * Walkers that stand together fan out over evenly spaced neighbours. In expectation that is still
 * a random walk, but the party separates sooner and its footprint varies less.
 */
export function stepApart(party: Party): void {
  const { positions, lists } = party;
  const moved: Slot[] = [];
  for (let first = 0; first < positions.length;) {
    let together = 1;
    while (positions[first + together] === positions[first]) together++;
    const offset = party.random();
    for (let index = 0; index < together; index++) {
      const list = lists[first + index]!;
      const turn = (offset + index / together) % 1;
      moved.push(
        party.moves[first + index] ?? list[Math.floor(turn * list.length)] ?? positions[first]!,
      );
    }
    first += together;
  }
  party.positions = moved;
}
