import type { Slot } from '../../oracle/types.js';

/** Numbers slots 0, 1, 2, … as they come: a hash table on typed arrays, for the hot loops. */
export class SlotIndex {
  size = 0;
  private readonly keys: Float64Array;
  /** One more than the number of each key; 0 marks a free cell. */
  private readonly numbers: Uint32Array;
  private readonly shift: number;

  /** `capacity` is the most slots that will ever be numbered. */
  constructor(capacity: number) {
    const bits = Math.ceil(Math.log2(1.5 * capacity + 2));
    this.keys = new Float64Array(2 ** bits);
    this.numbers = new Uint32Array(2 ** bits);
    this.shift = 32 - bits;
  }

  numberOf(slot: Slot): number {
    const { keys, numbers } = this;
    let cell = Math.imul(slot | 0, 0x9e3779b1) >>> this.shift;
    while (numbers[cell] !== 0 && keys[cell] !== slot) cell = (cell + 1) & (keys.length - 1);
    if (numbers[cell] === 0) {
      keys[cell] = slot;
      numbers[cell] = ++this.size;
    }
    return numbers[cell]! - 1;
  }
}
