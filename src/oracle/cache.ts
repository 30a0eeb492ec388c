/** What a Map entry and the objects behind it take in V8, beyond the payload. */
const ENTRY_OVERHEAD_BYTES = 200;

interface Entry {
  readonly value: unknown;
  readonly bytes: number;
  /** Read since it joined the queue. */
  read: boolean;
}

/**
 * One byte limit for all that a run remembers. The oldest entry leaves first, unless it has been read:
 * then it queues again. That keeps what is in use without reordering the Map at every hit.
 */
export class ByteCache {
  private readonly entries = new Map<number | string, Entry>();
  // A Map keeps tombstones, so a new iterator for each eviction would take quadratic time.
  private oldest: Iterator<[number | string, Entry]> | undefined;
  private used = 0;

  constructor(private readonly capacity: number) {}

  get(key: number | string): unknown {
    const entry = this.entries.get(key);
    if (entry) entry.read = true;
    return entry?.value;
  }

  /** `key` must not be present. */
  add(key: number | string, value: unknown, payloadBytes: number): void {
    const bytes = payloadBytes + ENTRY_OVERHEAD_BYTES;
    if (bytes > this.capacity) return;
    while (this.used + bytes > this.capacity) this.evictOrRequeue();
    this.entries.set(key, { value, bytes, read: false });
    this.used += bytes;
  }

  private evictOrRequeue(): void {
    this.oldest ??= this.entries.entries();
    const [key, entry] = this.oldest.next().value as [number | string, Entry];
    this.entries.delete(key);
    if (entry.read) this.entries.set(key, entry);
    else this.used -= entry.bytes;
    entry.read = false;
  }
}
