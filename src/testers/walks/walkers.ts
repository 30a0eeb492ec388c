import { randomBelow, type Random } from '../../core/random.js';
import type { Meter } from '../../oracle/meter.js';
import type { Slot } from '../../oracle/types.js';
import type { Visit, WalkSpace } from './space.js';

/** The walkers of one start. */
export interface WalkerGroup {
  readonly random: Random;
  /** Where each walker stands. */
  positions: Slot[];
  /** The neighbours of each position, after `lookUp`. Empty where the vertex has vanished. */
  lists: ArrayLike<Slot>[];
  /** Each walker's next position, where the step rule has already chosen it. */
  moves: (Slot | undefined)[];
}

export interface HubLimits {
  /** A visit is spread over at most this many neighbours, so that hubs take bounded work. */
  readonly spreadLimit: number;
  readonly hubDegree: number;
}

/** Recording a visit takes about this many steps of work for each neighbour that it is spread over. */
const STEPS_PER_ARRIVAL = 40;

export function walkersAt(start: Slot, walkers: number, random: Random): WalkerGroup {
  return { random, positions: Array<Slot>(walkers).fill(start), lists: [], moves: [] };
}

/** Moves groups of walkers over a graph, all of them in one round of lookups for each step. */
export class RandomWalk {
  /** Vertices that a neighbour list named, but that were gone when a walker got there. */
  readonly vanished = new Set<Slot>();
  /** Visited vertices of degree above `hubDegree`, with their degrees. */
  readonly hubs = new Map<Slot, number>();
  private visits = 0;
  private truncatedVisits = 0;

  constructor(
    private readonly space: WalkSpace,
    readonly meter: Meter,
    readonly limits: HubLimits,
  ) {}

  /** The share of all visits that met a list cut short by the adapter. */
  get truncatedShare(): number {
    return this.truncatedVisits / Math.max(1, this.visits);
  }

  /** `shared` is as for `WalkSpace.visit`. */
  async lookUp(groups: readonly WalkerGroup[], shared: boolean = false): Promise<void> {
    const slots: Slot[] = [];
    const owners: WalkerGroup[] = [];
    for (const group of groups) {
      for (const slot of group.positions) {
        slots.push(slot);
        owners.push(group);
      }
    }
    const found = await this.space.visit(slots, (walker) => owners[walker]!.random, shared);
    const reached = found.reduce(
      (sum, visit) => sum + Math.min(visit?.neighbors.length ?? 0, this.limits.spreadLimit),
      0,
    );
    this.meter.spendWork(STEPS_PER_ARRIVAL * reached);
    let next = 0;
    for (const group of groups) {
      const visits = found.slice(next, (next += group.positions.length));
      group.lists = visits.map((visit, walker) => this.visit(group.positions[walker]!, visit));
      group.moves = visits.map((visit) => visit?.next);
    }
  }

  /** Shares a visit of mass 1 among its neighbours; among an even sample of them at a hub. */
  spread(list: ArrayLike<Slot>, random: Random, receive: (slot: Slot, mass: number) => void): void {
    const count = Math.min(list.length, this.limits.spreadLimit);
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
    if (found.neighbors.length > this.limits.hubDegree) this.hubs.set(slot, found.neighbors.length);
    return found.neighbors;
  }
}

/** Each walker picks a neighbour by itself. One with nowhere to go stays. */
export function stepIndependently(group: WalkerGroup): void {
  group.positions = group.lists.map(
    (list, walker) =>
      group.moves[walker] ??
      list[randomBelow(group.random, list.length)] ??
      group.positions[walker]!,
  );
}

/**
 * Walkers that stand together fan out over evenly spaced neighbours. In expectation that is still
 * a random walk, but the group separates sooner and its visit distribution varies less.
 */
export function stepApart(group: WalkerGroup): void {
  const { positions, lists } = group;
  const moved: Slot[] = [];
  for (let first = 0; first < positions.length;) {
    let together = 1;
    while (positions[first + together] === positions[first]) together++;
    const offset = group.random();
    for (let index = 0; index < together; index++) {
      const list = lists[first + index]!;
      const turn = (offset + index / together) % 1;
      moved.push(
        group.moves[first + index] ?? list[Math.floor(turn * list.length)] ?? positions[first]!,
      );
    }
    first += together;
  }
  group.positions = moved;
}
