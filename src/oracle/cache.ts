/** What a Map entry and the objects behind it take in V8, beyond the payload. */
const ENTRY_OVERHEAD_BYTES = 200;

/** Least-recently-used cache with one byte limit for all that a run remembers. */
export class ByteCache {
  private readonly entries = new Map<number | string, { value: unknown; bytes: number }>();
  // A Map keeps tombstones, so a new iterator for each eviction would take quadratic time.
  private oldest: Iterator<number | string> | undefined;
  private used = 0;

  constructor(private readonly capacity: number) {}

  get bytes(): number {
    return this.used;
  }

  get(key: number | string): unknown {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  /** `key` must not be present. */
  add(key: number | string, value: unknown, payloadBytes: number): void {
    const bytes = payloadBytes + ENTRY_OVERHEAD_BYTES;
    if (bytes > this.capacity) return;
    while (this.used + bytes > this.capacity) {
      this.oldest ??= this.entries.keys();
      const evicted = this.oldest.next().value as number | string;
      this.used -= this.entries.get(evicted)!.bytes;
      this.entries.delete(evicted);
    }
    this.entries.set(key, { value, bytes });
    this.used += bytes;
  }
}
