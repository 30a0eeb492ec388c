import { GrowingArray, type Adjacency } from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';
import { SlotIndex } from '../slot-index.js';
import { LEARNING } from '../tuning.js';
import type { Scale } from '../walks/norm-test.js';
import type { RandomWalk, WalkerGroup } from '../walks/walkers.js';
import { Labels, winnerOf } from './model.js';

/** The vertices that the learning walks visited, each with the start that reached it first. */
export class VisitedVertices {
  private readonly seen = new Set<Slot>();
  private readonly starts: number[] = [];
  private readonly offsets = new GrowingArray(Uint32Array);
  /** Each visited vertex, followed by its neighbours, by their numbers in `index`. */
  private readonly reached = new GrowingArray(Uint32Array);
  private index: SlotIndex;

  /** It starts with room for `expected` reached vertices. */
  constructor(
    private readonly walk: RandomWalk,
    expected: number,
  ) {
    this.index = new SlotIndex(Math.ceil(expected));
    this.offsets.push(0);
  }

  add(start: number, { positions, lists, random }: WalkerGroup): void {
    const reach = (slot: Slot): void => this.reached.push(this.index.numberOf(slot));
    positions.forEach((slot, walker) => {
      if (this.seen.has(slot)) return;
      this.seen.add(slot);
      this.starts.push(start);
      this.index = this.index.withRoomFor(1 + lists[walker]!.length);
      reach(slot);
      this.walk.spread(lists[walker]!, random, reach);
      this.offsets.push(this.reached.length);
    });
  }

  /**
   * Labels every vertex reached. A walk's label is wrong once it has leaked out of its cluster, so
   * each visited vertex first takes the label of those with which it shares neighbours.
   */
  label(cores: Int16Array, k: number): Labels {
    const { starts, index } = this;
    const rows = { offsets: this.offsets.view(), targets: this.reached.view() };
    const voters = transpose(rows, index.size);
    const ballots = ballotsOf(rows, voters, starts);
    const votes = new Float64Array(k);
    let labels = Int16Array.from(starts, (start) => cores[start]!);
    for (let round = 0; round < LEARNING.rounds; round++) {
      labels = labels.map((own, visited) => {
        if (own < 0) return own;
        votes.fill(0)[own] = LEARNING.inertia;
        for (let at = ballots.offsets[visited]!; at < ballots.offsets[visited + 1]!; at++) {
          const label = labels[ballots.targets[at]!]!;
          if (label >= 0) votes[label]! += ballots.weights[at]!;
        }
        return winnerOf(votes, 1);
      });
    }
    const table = majorities(voters, labels, k);
    labels.forEach(
      (label, visited) => label >= 0 && (table[rows.targets[rows.offsets[visited]!]!] = label),
    );
    return new Labels(index, table);
  }
}

/** For each visited vertex, the others that vote on its label. Each vertex that they share gives one vote in all. */
function ballotsOf(
  rows: Adjacency,
  voters: Adjacency,
  starts: readonly number[],
): Adjacency & { weights: Float64Array } {
  const offsets = new Uint32Array(rows.offsets.length);
  const targets = new GrowingArray(Uint32Array);
  const weights = new GrowingArray(Float64Array);
  for (let visited = 0; visited < starts.length; visited++) {
    for (let arc = rows.offsets[visited]!; arc < rows.offsets[visited + 1]!; arc++) {
      const shared = rows.targets[arc]!;
      const from = voters.offsets[shared]!;
      const count = Math.min(voters.offsets[shared + 1]! - from, LEARNING.mostVoters);
      for (let at = from; count > 1 && at < from + count; at++) {
        const voter = voters.targets[at]!;
        if (voter === visited) continue;
        targets.push(voter);
        weights.push((starts[voter] === starts[visited] ? LEARNING.sameStart : 1) / (count - 1));
      }
    }
    offsets[visited + 1] = targets.length;
  }
  return { offsets, targets: targets.view(), weights: weights.view() };
}

/** For each reached vertex, the label of most of the visited vertices at or next to it. */
function majorities({ offsets, targets }: Adjacency, labels: Int16Array, k: number): Int16Array {
  const table = new Int16Array(offsets.length - 1);
  const votes = new Float64Array(k);
  for (let vertex = 0; vertex < table.length; vertex++) {
    const from = offsets[vertex]!;
    const to = Math.min(offsets[vertex + 1]!, from + LEARNING.mostVoters);
    for (let cluster = 0; cluster < k; cluster++) votes[cluster] = 0;
    for (let at = from; at < to; at++) {
      const label = labels[targets[at]!]!;
      if (label >= 0) votes[label]!++;
    }
    table[vertex] = winnerOf(votes, 1);
  }
  return table;
}

function transpose({ offsets, targets }: Adjacency, size: number): Adjacency {
  const turned = { offsets: new Uint32Array(size + 1), targets: new Uint32Array(targets.length) };
  for (let at = 0; at < targets.length; at++) turned.offsets[targets[at]! + 1]!++;
  for (let vertex = 0; vertex < size; vertex++)
    turned.offsets[vertex + 1]! += turned.offsets[vertex]!;
  const next = turned.offsets.slice();
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let at = offsets[row]!; at < offsets[row + 1]!; at++)
      turned.targets[next[targets[at]!]!++] = row;
  }
  return turned;
}

/** The vertices that learning visits. */
export function explorationOf({ vertices, degree }: Scale): number {
  return (LEARNING.exploration * Math.sqrt(vertices)) / degree;
}
