import { GrowingArray } from '../../oracle/adjacency.js';
import type { Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import { bisect } from '../statistics.js';
import { partyAt, stepApart, type Terrain } from './walkers.js';

/** Steps whose visits are recorded. An even number cancels a bipartite graph's eigenvalue -1. */
export const RECORDED_STEPS = 4;

/** One batch of walks: entry i says that start `starts[i]` left `masses[i]` on `slots[i]`. */
export interface Footprints {
  readonly slots: Float64Array;
  readonly starts: Uint32Array;
  readonly masses: Float64Array;
}

/**
 * Walks from every start and records the visits from `firstStep` on, each spread over the visited
 * vertex's neighbours: the lookup has already paid for them.
 */
export async function walkFootprints(
  terrain: Terrain,
  origins: readonly Slot[],
  walkers: number,
  firstStep: number,
  streams: Streams,
): Promise<Footprints> {
  const parties = origins.map((slot) => partyAt(slot, walkers, streams(slot)));
  const slots = new GrowingArray(Float64Array);
  const starts = new GrowingArray(Uint32Array);
  const masses = new GrowingArray(Float64Array);
  let start = 0;
  const record = (slot: Slot, mass: number): void => {
    slots.push(slot);
    starts.push(start);
    masses.push(mass);
  };
  for (let step = 0; step < firstStep + RECORDED_STEPS; step++) {
    await terrain.look(parties);
    for (start = 0; start < parties.length; start++) {
      const party = parties[start]!;
      if (step >= firstStep)
        for (const list of party.lists) terrain.spread(list, party.random, record);
      stepApart(party);
    }
  }
  return { slots: slots.view(), starts: starts.view(), masses: masses.view() };
}

/** The eigenvalue that a mode of the walk with this gap leaves in the collision matrix. */
export function signalOf(gap: number, firstStep: number): number {
  let sum = 0;
  for (let step = 0; step < RECORDED_STEPS; step++) sum += (1 - gap) ** (firstStep + step + 1);
  return (sum / RECORDED_STEPS) ** 2;
}

export function gapOf(signal: number, firstStep: number): number {
  return bisect(0, 1, (gap) => signalOf(gap, firstStep) > signal);
}
