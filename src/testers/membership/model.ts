import { positionOf } from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';
import type { Reach } from '../walks/walkers.js';

export const MOTIFS = ['edge', 'triangle'] as const;
export type Motif = (typeof MOTIFS)[number];

/** How queries walk, and what they must show not to be outliers. */
export interface Querying extends Reach {
  readonly walkers: number;
  /** The least share of the last step's mass that must land on labelled vertices. */
  readonly leastHits: number;
  /** The fewest different vertices that the last step must reach. */
  readonly leastReach: number;
}

/** All that is learnt. Together with the graph it fixes every answer. */
export interface Model {
  readonly k: number;
  readonly motif: Motif;
  readonly seed: string;
  /** Null if there are k clusters; otherwise why not, as a sentence. */
  readonly failure: string | null;
  readonly gaps: readonly number[];
  /** Labelled vertices, ascending, and their clusters. */
  readonly slots: Float64Array;
  readonly labels: Uint8Array;
  /** Null where the whole graph was read, so that every vertex without a label is an outlier. */
  readonly querying: Querying | null;
}

/** The cluster of a labelled vertex, or -1. */
export function labelOf({ slots, labels }: Pick<Model, 'slots' | 'labels'>, slot: Slot): number {
  return labels[positionOf(slots, slot)] ?? -1;
}

/** Sorts (slot, label) entries into a model's table. Those with a negative label are left out. */
export function tableOf(
  slots: ArrayLike<Slot>,
  labels: ArrayLike<number>,
): Pick<Model, 'slots' | 'labels'> {
  const sorted = Float64Array.from(slots)
    .filter((_, index) => labels[index]! >= 0)
    .sort();
  const table = new Uint8Array(sorted.length);
  for (let index = 0; index < slots.length; index++) {
    if (labels[index]! >= 0) table[positionOf(sorted, slots[index]!)] = labels[index]!;
  }
  return { slots: sorted, labels: table };
}

/** The position of the largest vote if it is `margin` times the second largest, else -1. */
export function winnerOf(votes: ArrayLike<number>, margin: number): number {
  let best = 0;
  let second = 0;
  for (let index = 1; index < votes.length; index++) {
    second = Math.max(second, Math.min(votes[index]!, votes[best]!));
    if (votes[index]! > votes[best]!) best = index;
  }
  return votes[best]! > margin * second ? best : -1;
}
