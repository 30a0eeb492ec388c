import { hashText } from '../../core/random.js';

/** A row records its key's generation in one byte. */
const MOST_GENERATIONS = 255;
const FEWEST_SWEPT = 1024;

/** 52 bits for a key, or for a node's id. It is never 0, which stands for none. */
export function hashName(text: string): number {
  return (hashText(text, 1) >>> 12) * 2 ** 32 + hashText(text, -1) || 1;
}

/** What state of format 1 holds for a key. */
export function formerKeyHash(partition: number, key: Buffer): number {
  const text = key.toString('latin1');
  return (hashText(text, 2 * partition + 1) >>> 11) * 2 ** 32 + hashText(text, ~partition) || 1;
}

/**
 * A tombstone erases all that was written under its key, as compaction would. Finding those rows
 * would take an index on keys. Instead a key's generation is raised, which outdates its rows, and
 * they are swept out many tombstones at a time.
 */
export class Tombstones {
  /** By the key's hash plus the partition, as a tombstone erases at once only in its own. */
  private readonly generations = new Map<number, number>();
  private readonly matched = new Set<string>();

  get count(): number {
    return this.generations.size;
  }

  generationOf(key: number, partition: number): number {
    return this.generations.size === 0 ? 0 : (this.generations.get(key + partition) ?? 0);
  }

  /** Tells whether a table of this many rows is due for its sweep. */
  add(key: number, partition: number, rows: number): boolean {
    const generation = this.generationOf(key, partition) + 1;
    this.generations.set(key + partition, generation);
    return generation === MOST_GENERATIONS || this.count > Math.max(FEWEST_SWEPT, rows / 64);
  }

  /** Notes that the tombstone which ended this generation found a row. True the first time. */
  match(key: number, partition: number, generation: number): boolean {
    return this.matched.size < this.matched.add(`${key + partition} ${generation}`).size;
  }

  clear(): void {
    this.generations.clear();
    this.matched.clear();
  }
}
