import { GrowingArray } from '../../oracle/adjacency.js';
import type { Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import { bisect } from '../statistics.js';
import { partyAt, stepApart, type Party, type Terrain } from './walkers.js';

/** The steps whose visits are recorded. An even count cancels a bipartite graph's eigenvalue -1. */
export interface Window {
  readonly first: number;
  readonly count: number;
}

/**
 * Short walks leave the strongest signal, but two things call for longer ones. Starts that happen to
 * lie close collide heavily until walks are about half as long as probes take to disperse (measured
 * on degree 6). And a small gap only shows once a fair share of the walkers has left its cluster.
 */
export function windowFor(stepsToDisperse: number, gap: number): Window {
  return {
    first: Math.round(Math.max(1, stepsToDisperse / 2 - 0.6 / gap, 0.25 / gap - 1)),
    count: 2 * Math.max(2, Math.round(0.35 / gap)),
  };
}

/** One batch of walks: entry i says that start `starts[i]` left `masses[i]` on `slots[i]`. */
export interface Footprints {
  readonly slots: Float64Array;
  readonly starts: Uint32Array;
  readonly masses: Float64Array;
}

export interface Walk {
  readonly origins: readonly Slot[];
  /** For each origin. */
  readonly walkers: number;
  readonly window: Window;
  readonly streams: Streams;
  /** Called for each start at each recorded step. */
  readonly onStep?: (start: number, party: Party) => void;
}

/**
 * Walks from every start and records the visits in the window, each spread over the visited
 * vertex's neighbours: the lookup has already paid for them.
 */
export async function walkFootprints(
  terrain: Terrain,
  { origins, walkers, window, streams, onStep }: Walk,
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
  for (let step = 0; step < window.first + window.count; step++) {
    await terrain.look(parties);
    for (start = 0; start < parties.length; start++) {
      const party = parties[start]!;
      if (step >= window.first) {
        for (const list of party.lists) terrain.spread(list, party.random, record);
        onStep?.(start, party);
      }
      stepApart(party);
    }
  }
  return { slots: slots.view(), starts: starts.view(), masses: masses.view() };
}

/** The eigenvalue that a mode of the walk with this gap leaves in the collision matrix. */
export function signalOf(gap: number, { first, count }: Window): number {
  let sum = 0;
  for (let step = first; step < first + count; step++) sum += (1 - gap) ** (step + 1);
  return (sum / count) ** 2;
}

export function gapOf(signal: number, window: Window): number {
  return bisect(0, 1, (gap) => signalOf(gap, window) > signal);
}
