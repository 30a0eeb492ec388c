import { hashText } from '../../core/random.js';
import type { SketchDescription } from '../../oracle/types.js';
import type { EdgeEvent } from '../events.js';
import type { StreamSettings } from '../options.js';
import { EdgeTable, SEED_PARTITION, type SavedTable, type Stamp } from './edge-table.js';
import { deletionOf, type Store } from './store.js';

/** Each level keeps this much less than the one before: four levels halve the sample. */
const LEVELS_PER_HALVING = 4;
const DEEPEST = 32 * LEVELS_PER_HALVING;
/** The share kept at each level, in the hashes' units of 2^-32. */
const REACH = Array.from({ length: DEEPEST + 1 }, (_, level) =>
  Math.round(2 ** (32 - level / LEVELS_PER_HALVING)),
);

interface Part {
  table: EdgeTable;
  level: number;
  /** The newest event's time. */
  newest: number;
}

type SavedPart = Omit<Part, 'table'> & { readonly partition: number; readonly table: SavedTable };

/**
 * A sample of fixed size, with one part for each partition. Every vertex is hashed to a point on a
 * circle. For observed edges, an edge is kept when its ends lie close together, which keeps far more
 * triangles than independent choices would. For the complete model, it is kept when both ends lie
 * near zero. Whether an edge is kept depends on the seed and the level alone, so repeats and deletes
 * are harmless, and parts merge at the deepest of their levels.
 */
export class Sketch implements Store {
  readonly mostTombstones = 10_000;
  private readonly parts: (Part | undefined)[] = [];
  private readonly key: number;
  private readonly kind: SketchDescription['kind'];

  constructor(
    private readonly settings: StreamSettings,
    /** The topic's current number of partitions, which share the sketch's size. */
    private readonly partitions: () => number,
  ) {
    this.key = hashText(settings.seed, 0);
    this.kind = settings.missing === 'negative' ? 'vertices' : 'edges';
  }

  passesOver(event: EdgeEvent, partition: number, time: number): boolean {
    const part = this.partOf(partition);
    if (time > part.newest) part.newest = time;
    // Until it first fills, it keeps every delete, as a snapshot does.
    return (
      part.level > 0 &&
      this.distanceOf(event) > REACH[part.level]! &&
      (event.id === undefined || !part.table.holdsId(event.id, partition))
    );
  }

  add(event: EdgeEvent, stamp: Stamp): boolean {
    const { partition, time } = stamp;
    if (this.passesOver(event, partition, time)) return false;
    const part = this.partOf(partition);
    const distance = this.distanceOf(event);
    let level = part.level;
    const sampled = distance <= REACH[level]!;
    while (sampled && level < DEEPEST && distance <= REACH[level + 1]!) level++;
    const moved = part.table.put(sampled ? event : deletionOf(event), stamp, level);
    if (part.table.size > this.capacityOf(partition)) this.shrink(part, this.capacityOf(partition));
    return moved;
  }

  tableOf(partition: number): EdgeTable {
    return this.partOf(partition).table;
  }

  /** A sketch shrinks at the very event that fills it, so that batch boundaries leave no trace. */
  tidy(): void {}

  whole(): ReturnType<Store['whole']> {
    const parts = this.parts.filter((part) => part !== undefined);
    const level = Math.max(0, ...parts.map((part) => part.level));
    const table = new EdgeTable();
    for (const part of parts)
      table.absorb(part.table, (row) => part.table.columns.level.get(row) >= level);
    return level === 0
      ? { table, partial: false }
      : { table, partial: true, sketch: { kind: this.kind, share: REACH[level]! / 2 ** 32 } };
  }

  save(only?: number): SavedPart[] {
    return this.parts.flatMap((part, partition) =>
      part && (only ?? partition) === partition
        ? [{ ...part, partition, table: part.table.save() }]
        : [],
    );
  }

  load(saved: unknown): void {
    for (const { partition, table, level, newest } of saved as SavedPart[]) {
      this.parts[partition] = { table: EdgeTable.load(table), level, newest };
    }
  }

  /** Uniform on [0, 2^32] for the kind `edges`: twice the way between the ends around the circle. */
  private distanceOf({ source, target }: EdgeEvent): number {
    if (source === undefined) return Infinity;
    const a = hashText(source, this.key);
    const b = hashText(target!, this.key);
    return this.kind === 'edges' ? 2 * Math.abs((a - b) | 0) : Math.max(a, b);
  }

  /** The rows that a stream starts from may take as much room as all partitions. */
  private capacityOf(partition: number): number {
    return this.settings.sketchEdges / (partition === SEED_PARTITION ? 1 : this.partitions());
  }

  private shrink(part: Part, capacity: number): void {
    const { table } = part;
    // When the sweep happens must not matter, so rows that are only waiting for it do not count.
    table.sweep();
    if (table.size <= capacity) return;
    const cutoff = part.newest - (this.settings.windowMs ?? Infinity) / 1000;
    if (cutoff > 0) table.filter((row) => table.columns.time.get(row) >= cutoff);
    while (table.size > 0.9 * capacity && part.level < DEEPEST) {
      part.level++;
      table.filter((row) => table.columns.level.get(row) >= part.level);
    }
  }

  private partOf(partition: number): Part {
    return (this.parts[partition] ??= { table: new EdgeTable(), level: 0, newest: 0 });
  }
}
