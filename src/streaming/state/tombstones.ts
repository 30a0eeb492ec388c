import { hashText } from '../../core/random.js';

/** A row records its key's generation in one byte. */
const MOST_GENERATIONS = 255;
const FEWEST_SWEPT = 1024;

/** 53 bits for a message's key within its partition; 0 stands for no key. */
export function hashKey(partition: number, key: Buffer | null): number {
  if (!key) return 0;
  const text = key.toString('latin1');
  return (hashText(text, 2 * partition + 1) >>> 11) * 2 ** 32 + hashText(text, ~partition) || 1;
}

/**
 * A tombstone erases all that was written under its key, as compaction would. Finding those rows
 * would take an index on keys. Instead a key's generation is raised, which outdates its rows, and
 * they are swept out many tombstones at a time.
 */
export class Tombstones {
  private readonly generations = new Map<number, number>();

  get count(): number {
    return this.generations.size;
  }

  generationOf(key: number): number {
    return this.generations.size === 0 ? 0 : (this.generations.get(key) ?? 0);
  }

  /** Tells whether a table of this many rows is due for its sweep. */
  add(key: number, rows: number): boolean {
    const generation = this.generationOf(key) + 1;
    this.generations.set(key, generation);
    return generation === MOST_GENERATIONS || this.count > Math.max(FEWEST_SWEPT, rows / 64);
  }

  clear(): void {
    this.generations.clear();
  }
}
