import type { Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import { bisect } from '../statistics.js';
import { Footprints } from './meetings.js';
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

interface Walk {
  readonly origins: readonly Slot[];
  /** For each origin. */
  readonly walkers: number;
  readonly window: Window;
  /** One for each batch. Batches are independent, but share their round trips. */
  readonly streams: readonly Streams[];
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
): Promise<Footprints[]> {
  const batches = streams.map((own) => ({
    parties: origins.map((slot) => partyAt(slot, walkers, own(slot))),
    spreading: own('spreading'),
    footprints: new Footprints(),
  }));
  const everyone = batches.flatMap(({ parties }) => parties);
  const record = async (): Promise<void> => {
    const stood = batches.map(({ parties, spreading }) =>
      parties.map((party) => ({ ...party, random: spreading })),
    );
    // Lets the next step's request go out, so that the store works while this does.
    await terrain.meter.breathe();
    batches.forEach(({ footprints }, batch) => {
      let start = 0;
      const receive = (slot: Slot, mass: number): void => footprints.add(slot, start, mass);
      for (const party of stood[batch]!) {
        for (const list of party.lists) terrain.spread(list, party.random, receive);
        onStep?.(start, party);
        start++;
      }
    });
  };
  const steps = window.first + window.count;
  await terrain.look(everyone);
  for (let step = 0; step < steps; step++) {
    const recording = step >= window.first && record();
    everyone.forEach(stepApart);
    await Promise.all([recording, step + 1 < steps && terrain.look(everyone)]);
  }
  return batches.map(({ footprints }) => footprints);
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
