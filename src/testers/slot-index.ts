import type { Slot } from '../oracle/types.js';

const GROWTH = 4;

/** 32 bits, of which the high ones are well mixed. */
export function hashSlot(slot: Slot): number {
  return Math.imul(slot | 0, 0x9e3779b1);
}

/** Numbers slots 0, 1, 2, … as they come: a hash table on typed arrays, for the hot loops. */
export class SlotIndex {
  size = 0;
  /** The slot of each number. */
  readonly slots: Float64Array;
  /** One more than a number; 0 marks a free cell. */
  private readonly cells: Uint32Array;
  private readonly shift: number;

  /**
   * `capacity` is the most slots that will be numbered. `sharedBits` are the high bits of
   * `hashSlot` in which all of them agree, and which are therefore of no use.
   */
  constructor(
    capacity: number,
    private readonly sharedBits: number = 0,
  ) {
    const bits = Math.ceil(Math.log2(1.5 * capacity + 2));
    this.slots = new Float64Array(capacity);
    this.cells = new Uint32Array(2 ** bits);
    this.shift = 32 - bits;
  }

  /** Gives the slot a number if it has none. */
  numberOf(slot: Slot): number {
    const cell = this.cellOf(slot);
    if (this.cells[cell] === 0) {
      this.slots[this.size] = slot;
      this.cells[cell] = ++this.size;
    }
    return this.cells[cell]! - 1;
  }

  /** This index, or a larger copy if `more` slots would not fit. Copying is dear, so it grows in large steps. */
  withRoomFor(more: number): SlotIndex {
    const { size, slots } = this;
    if (size + more <= slots.length) return this;
    const larger = new SlotIndex(Math.max(size + more, GROWTH * slots.length), this.sharedBits);
    for (let number = 0; number < size; number++) larger.numberOf(slots[number]!);
    return larger;
  }

  /** -1 for a slot without a number. */
  find(slot: Slot): number {
    return this.cells[this.cellOf(slot)]! - 1;
  }

  clear(): void {
    this.cells.fill(0);
    this.size = 0;
  }

  private cellOf(slot: Slot): number {
    const { slots, cells } = this;
    let cell = (hashSlot(slot) << this.sharedBits) >>> this.shift;
    while (cells[cell] !== 0 && slots[cells[cell]! - 1] !== slot)
      cell = (cell + 1) & (cells.length - 1);
    return cell;
  }
}
