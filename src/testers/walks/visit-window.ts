import type { Streams } from '../../core/random.js';
import { bisect } from '../../core/statistics.js';
import type { Slot } from '../../oracle/types.js';
import { WINDOW } from '../tuning.js';
import { VisitDistributions } from './visits.js';
import { stepApart, walkersAt, type RandomWalk, type WalkerGroup } from './walkers.js';

/** The steps whose visits are recorded. An even count cancels a bipartite graph's eigenvalue -1. */
export interface Window {
  readonly first: number;
  readonly count: number;
}

/**
 * Short walks leave the strongest signal, but two things call for longer ones. Starts that happen to
 * lie close collide heavily until walks are about half as long as they take to disperse in the norm
 * test. And a small gap only shows once a fair share of the walkers has left its cluster.
 */
export function windowFor(stepsToDisperse: number, gap: number): Window {
  return {
    first: Math.round(
      Math.max(1, stepsToDisperse / 2 - WINDOW.lead / gap, WINDOW.earliest / gap - 1),
    ),
    count: 2 * Math.max(2, Math.round(WINDOW.halfLength / gap)),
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
  readonly onStep?: (start: number, group: WalkerGroup) => void;
}

/**
 * Walks from every start and records the visits in the window, each spread over the visited
 * vertex's neighbours: the lookup has already paid for them.
 */
export async function recordVisits(
  walk: RandomWalk,
  { origins, walkers, window, streams, onStep }: Walk,
): Promise<VisitDistributions[]> {
  const batches = streams.map((own) => ({
    groups: origins.map((slot) => walkersAt(slot, walkers, own(slot))),
    spreading: own('spreading'),
    visits: new VisitDistributions(),
  }));
  const everyone = batches.flatMap(({ groups }) => groups);
  const record = async (): Promise<void> => {
    const stood = batches.map(({ groups, spreading }) =>
      groups.map((group) => ({ ...group, random: spreading })),
    );
    // Lets the next step's request go out, so that the store works while this does.
    await walk.meter.yieldToEvents();
    batches.forEach(({ visits }, batch) => {
      let start = 0;
      const receive = (slot: Slot, mass: number): void => visits.add(slot, start, mass);
      for (const group of stood[batch]!) {
        for (const list of group.lists) walk.spread(list, group.random, receive);
        onStep?.(start, group);
        start++;
      }
    });
  };
  const steps = window.first + window.count;
  await walk.lookUp(everyone, true);
  for (let step = 0; step < steps; step++) {
    const recording = step >= window.first && record();
    everyone.forEach(stepApart);
    await Promise.all([recording, step + 1 < steps && walk.lookUp(everyone, true)]);
  }
  return batches.map(({ visits }) => visits);
}

/** The collision matrix's eigenvalue for a split with this gap. */
export function eigenvalueOf(gap: number, { first, count }: Window): number {
  let sum = 0;
  for (let step = first; step < first + count; step++) sum += (1 - gap) ** (step + 1);
  return (sum / count) ** 2;
}

export function gapOf(eigenvalue: number, window: Window): number {
  return bisect(0, 1, (gap) => eigenvalueOf(gap, window) > eigenvalue);
}
