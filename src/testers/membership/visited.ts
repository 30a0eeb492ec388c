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
  /** Each visited vertex, followed by its neighbours. */
  private readonly reached = new GrowingArray(Float64Array);

  constructor(private readonly walk: RandomWalk) {
    this.offsets.push(0);
  }

  add(start: number, { positions, lists, random }: WalkerGroup): void {
    positions.forEach((slot, walker) => {
      if (this.seen.has(slot)) return;
      this.seen.add(slot);
      this.starts.push(start);
      this.reached.push(slot);
      this.walk.spread(lists[walker]!, random, (other) => this.reached.push(other));
      this.offsets.push(this.reached.length);
    });
  }

  /**
   * Labels every vertex reached. A walk's label is wrong once it has leaked out of its cluster, so
   * each visited vertex first takes the label of those with which it shares neighbours.
   */
  label(cores: Int16Array, k: number): Labels {
    const { starts } = this;
    const reached = this.reached.view();
    const index = new SlotIndex(reached.length);
    const rows = {
      offsets: this.offsets.view(),
      targets: new Uint32Array(reached.length),
    };
    for (let at = 0; at < reached.length; at++) rows.targets[at] = index.numberOf(reached[at]!);
    const voters = transpose(rows, index.size);
    const votes = new Float64Array(k);
    let labels = Int16Array.from(starts, (start) => cores[start]!);
    /** Adds one vote in all, from the visited vertices at or next to `vertex`. */
    const poll = (vertex: number, except: number): void => {
      const from = voters.offsets[vertex]!;
      const count = Math.min(voters.offsets[vertex + 1]! - from, LEARNING.mostVoters);
      for (let at = from; at < from + count; at++) {
        const voter = voters.targets[at]!;
        if (voter === except || labels[voter]! < 0) continue;
        const weight = except >= 0 && starts[voter] === starts[except] ? LEARNING.sameStart : 1;
        votes[labels[voter]!]! += weight / Math.max(1, count - 1);
      }
    };
    for (let round = 0; round < LEARNING.rounds; round++) {
      labels = labels.map((own, visited) => {
        if (own < 0) return own;
        votes.fill(0)[own] = LEARNING.inertia;
        for (let at = rows.offsets[visited]!; at < rows.offsets[visited + 1]!; at++)
          poll(rows.targets[at]!, visited);
        return winnerOf(votes, 1);
      });
    }
    const table = new Int16Array(index.size);
    for (let vertex = 0; vertex < index.size; vertex++) {
      for (let cluster = 0; cluster < k; cluster++) votes[cluster] = 0;
      poll(vertex, -1);
      table[vertex] = winnerOf(votes, 1);
    }
    labels.forEach(
      (label, visited) => label >= 0 && (table[rows.targets[rows.offsets[visited]!]!] = label),
    );
    return new Labels(index, table);
  }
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
