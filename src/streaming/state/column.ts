type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;

interface NumbersType {
  new (length: number): Numbers;
  readonly BYTES_PER_ELEMENT: number;
}

const CHUNK_BITS = 12;
const CHUNK = 2 ** CHUNK_BITS;

/** Numbers in chunks: it grows without copying, and takes no memory while it holds only zeros. */
export class Column {
  private chunks: (Numbers | undefined)[] = [];
  private readonly wide: boolean;

  constructor(private readonly Type: NumbersType) {
    this.wide = Type === Float64Array;
  }

  get bytesPerRow(): number {
    return this.chunks.length > 0 ? this.Type.BYTES_PER_ELEMENT : 0;
  }

  get(row: number): number {
    const chunk = this.chunks[row >>> CHUNK_BITS];
    // V8 makes an access fast for up to four kinds of array, so the fifth has its own, here and in `set`.
    if (this.wide) return chunk?.[row & (CHUNK - 1)] ?? 0;
    return chunk?.[row & (CHUNK - 1)] ?? 0;
  }

  set(row: number, value: number): void {
    const chunk = this.chunks[row >>> CHUNK_BITS];
    if (chunk && this.wide) chunk[row & (CHUNK - 1)] = value;
    else if (chunk) chunk[row & (CHUNK - 1)] = value;
    else if (!Object.is(value, 0))
      (this.chunks[row >>> CHUNK_BITS] = new this.Type(CHUNK))[row & (CHUNK - 1)] = value;
  }

  /** Keeps these ascending rows, and closes the gaps between them. */
  keep(rows: Uint32Array): void {
    if (this.chunks.length === 0) return;
    for (let row = 0; row < rows.length; row++) this.set(row, this.get(rows[row]!));
    this.chunks = this.chunks.slice(0, Math.ceil(rows.length / CHUNK));
  }

  /** Little-endian bytes; none for a column of zeros. */
  save(rows: number): Uint8Array {
    const all = new this.Type(this.chunks.length > 0 ? rows : 0);
    this.chunks.forEach(
      (chunk, index) => chunk && all.set(chunk.subarray(0, rows - index * CHUNK), index * CHUNK),
    );
    return new Uint8Array(all.buffer);
  }

  load(bytes: Uint8Array): void {
    const width = CHUNK * this.Type.BYTES_PER_ELEMENT;
    this.chunks = Array.from({ length: Math.ceil(bytes.length / width) }, (_, index) => {
      const chunk = new this.Type(CHUNK);
      new Uint8Array(chunk.buffer).set(bytes.subarray(index * width, (index + 1) * width));
      return chunk;
    });
  }
}
