import { GrowingArray } from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';
import { hashSlot, SlotIndex } from '../slot-index.js';

/** Visits are binned by this many bits of their vertex's hash, so that one bin's vertices fit the processor's cache. */
const BIN_BITS = 7;
const BINS = 2 ** BIN_BITS;
/** A bin is a chain of blocks of this many entries, so it grows without copying. */
const BLOCK = 256;
const BLOCKS_PER_PAGE = 128;

interface Block {
  readonly slots: Float64Array;
  readonly starts: Uint16Array;
  readonly masses: Float32Array;
  readonly from: number;
  to: number;
}

/** One batch of walks: which start left how much mass on which vertex. */
export class VisitDistributions {
  readonly bins = Array.from({ length: BINS }, (): Block[] => []);
  private readonly open = Array<Block | undefined>(BINS);
  private newest: Block | undefined;

  add(slot: Slot, start: number, mass: number): void {
    const bin = hashSlot(slot) >>> (32 - BIN_BITS);
    let block = this.open[bin];
    if (block === undefined || block.to === block.from + BLOCK) block = this.extend(bin);
    const at = block.to++;
    block.slots[at] = slot;
    block.starts[at] = start;
    block.masses[at] = mass;
  }

  private extend(bin: number): Block {
    const size = BLOCK * BLOCKS_PER_PAGE;
    const from = this.newest ? (this.newest.from + BLOCK) % size : 0;
    const page = from > 0 ? this.newest : undefined;
    const block = {
      slots: page?.slots ?? new Float64Array(size),
      starts: page?.starts ?? new Uint16Array(size),
      masses: page?.masses ?? new Float32Array(size),
      from,
      to: from,
    };
    this.bins[bin]!.push(block);
    return (this.open[bin] = this.newest = block);
  }
}

/** A row of (start, mass) for each vertex that several starts reached, each start at most once in a row. */
interface SharedVertices {
  readonly ends: Uint32Array;
  readonly starts: Uint32Array;
  readonly masses: Float64Array;
  /** How many vertices were reached by 0, 1, 2, … starts. */
  readonly reachedBy: Uint32Array;
}

export function sharedVerticesOf(
  batches: readonly VisitDistributions[],
  startCount: number,
): SharedVertices {
  const bins = Array.from({ length: BINS }, (_, bin) => batches.flatMap(({ bins }) => bins[bin]!));
  const rows = new SharedVertexRows(
    BLOCK * Math.max(...bins.map(({ length }) => length)),
    startCount,
  );
  for (const blocks of bins) rows.addBin(blocks);
  return rows.view();
}

class SharedVertexRows {
  private readonly ends = new GrowingArray(Uint32Array);
  private readonly starts = new GrowingArray(Uint32Array);
  private readonly masses = new GrowingArray(Float64Array);
  private readonly reachedBy: Uint32Array;
  private readonly index: SlotIndex;
  // The entries of one bin, numbered from 1, in a linked list for each vertex.
  private readonly last: Uint32Array;
  private readonly previous: Uint32Array;
  private readonly startAt: Uint16Array;
  private readonly massAt: Float32Array;
  // The row that is being merged.
  private readonly rowStarts: Uint16Array;
  private readonly massOf: Float64Array;

  constructor(capacity: number, startCount: number) {
    this.index = new SlotIndex(capacity, BIN_BITS);
    this.last = new Uint32Array(capacity);
    this.previous = new Uint32Array(capacity + 1);
    this.startAt = new Uint16Array(capacity + 1);
    this.massAt = new Float32Array(capacity + 1);
    this.reachedBy = new Uint32Array(startCount + 1);
    this.rowStarts = new Uint16Array(startCount);
    this.massOf = new Float64Array(startCount);
  }

  addBin(blocks: readonly Block[]): void {
    const { index, last, previous, startAt, massAt } = this;
    index.clear();
    last.fill(0);
    let entry = 0;
    for (const { slots, starts, masses, from, to } of blocks) {
      for (let at = from; at < to; at++) {
        const vertex = index.numberOf(slots[at]!);
        previous[++entry] = last[vertex]!;
        last[vertex] = entry;
        startAt[entry] = starts[at]!;
        massAt[entry] = masses[at]!;
      }
    }
    for (let vertex = 0; vertex < index.size; vertex++) {
      this.reachedBy[previous[last[vertex]!] === 0 ? 1 : this.addRow(last[vertex]!)]!++;
    }
  }

  view(): SharedVertices {
    const { ends, starts, masses, reachedBy } = this;
    return { ends: ends.view(), starts: starts.view(), masses: masses.view(), reachedBy };
  }

  /** Gives the number of different starts in the list. */
  private addRow(lastEntry: number): number {
    const { previous, startAt, massAt, rowStarts, massOf } = this;
    let length = 0;
    for (let entry = lastEntry; entry > 0; entry = previous[entry]!) {
      const start = startAt[entry]!;
      if (massOf[start] === 0) rowStarts[length++] = start;
      massOf[start]! += massAt[entry]!;
    }
    for (let at = 0; at < length; at++) {
      const start = rowStarts[at]!;
      if (length > 1) {
        this.starts.push(start);
        this.masses.push(massOf[start]!);
      }
      massOf[start] = 0;
    }
    if (length > 1) this.ends.push(this.starts.length);
    return length;
  }
}
