/** A whole graph in compressed rows: v's neighbours are `targets[offsets[v] .. offsets[v + 1]]`. */
export interface Adjacency {
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
}

/** A typed array that grows as it is filled. */
export class GrowingArray<T extends Uint32Array | Float64Array> {
  length = 0;
  private data: T;

  constructor(private readonly Type: new (length: number) => T) {
    this.data = new Type(1024);
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  /** The filled part. It shares memory with the array until the next `push`. */
  view(): T {
    return this.data.subarray(0, this.length) as T;
  }
}

/** The position of `value` in an ascending list, or -1. */
export function positionOf(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : -1;
}
