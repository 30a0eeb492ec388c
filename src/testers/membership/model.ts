import { GrowingArray, type WeightedAdjacency } from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';
import { SlotIndex } from '../slot-index.js';
import type { HubLimits } from '../walks/walkers.js';
import type { GivenLabels } from './labelled/given.js';

export const MOTIFS = ['edge', 'triangle'] as const;
export type Motif = (typeof MOTIFS)[number];

/** How queries walk, and what they must show not to be outliers. */
export interface QueryPlan extends HubLimits {
  readonly walkers: number;
  /** Steps beyond the usual three, for a close vote in a sparse graph. */
  readonly extraSteps?: number;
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
  /** Set where that failure is for want of evidence. */
  readonly unsure?: boolean;
  readonly gaps: readonly number[];
  readonly labels: Labels;
  /** Saved under this name. Null where the whole graph was read, so that every vertex without a label is an outlier. */
  readonly querying: QueryPlan | null;
  /** Where the clusters are the user's labels. */
  readonly given?: GivenLabels | undefined;
}

/** The clusters of the labelled vertices. */
export class Labels {
  /** `clusters[i]` belongs to the index's i-th slot, and is -1 where that has none. */
  constructor(
    private readonly index: SlotIndex,
    private readonly clusters: Int16Array,
  ) {}

  /** Entries without a slot are left out. */
  static of(slots: ArrayLike<Slot | null>, clusters: ArrayLike<number>): Labels {
    const index = new SlotIndex(slots.length);
    const table = new Int16Array(slots.length);
    for (let at = 0; at < slots.length; at++) {
      if (slots[at] !== null) table[index.numberOf(slots[at]!)] = clusters[at]!;
    }
    return new Labels(index, table);
  }

  /** -1 for a vertex without a label. */
  clusterOf(slot: Slot): number {
    const number = this.index.find(slot);
    return number < 0 ? -1 : this.clusters[number]!;
  }

  get count(): number {
    let count = 0;
    for (let number = 0; number < this.index.size; number++)
      if (this.clusters[number]! >= 0) count++;
    return count;
  }

  slots(): Float64Array {
    const slots = new GrowingArray(Float64Array);
    for (let number = 0; number < this.index.size; number++) {
      if (this.clusters[number]! >= 0) slots.push(this.index.slots[number]!);
    }
    return slots.view();
  }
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

/** Moves each vertex that has a cluster to the one that most of its neighbours are in. */
export function followNeighbors(
  { offsets, targets, weights }: WeightedAdjacency,
  clusters: Int16Array,
  k: number,
): Int16Array {
  const votes = new Float64Array(k);
  return clusters.map((own, vertex) => {
    votes.fill(0);
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
      const other = clusters[targets[arc]!]!;
      if (other >= 0) votes[other]! += weights?.[arc] ?? 1;
    }
    const winner = winnerOf(votes, 1);
    return own < 0 || winner < 0 ? own : winner;
  });
}
