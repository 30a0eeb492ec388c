import { hashText } from '../../core/random.js';
import type { SketchDescription } from '../../oracle/types.js';
import type { EdgeEvent } from '../events.js';
import type { Message } from '../log.js';
import type { StreamSettings } from '../options.js';
import { EdgeTable, type SavedTable } from './edge-table.js';
import { stampOf, type Store } from './store.js';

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

  add(partition: number, event: EdgeEvent, message: Message, time: number): void {
    const part = this.partOf(partition);
    if (time > part.newest) part.newest = time;
    const distance =
      event.source === undefined ? Infinity : this.distanceOf(event.source, event.target!);
    let level = part.level;
    if (distance <= REACH[level]!) {
      while (level < DEEPEST && distance <= REACH[level + 1]!) level++;
    } else if (event.id !== undefined && part.table.holdsId(event.id, partition)) {
      // Deleted by its id, or moved to ends outside the sample.
      event = { ...event, source: undefined, target: undefined, value: NaN };
    } else {
      return;
    }
    part.table.put(event, stampOf(partition, event, message, time, level));
    if (part.table.size * this.partitions() > this.settings.sketchEdges) this.shrink(part);
  }

  tableOf(partition: number): EdgeTable {
    return this.partOf(partition).table;
  }

  /** A sketch shrinks at the very event that fills it, so that batch boundaries leave no trace. */
  tidy(): void {}

  whole(): { table: EdgeTable; sketch?: SketchDescription } {
    const parts = this.parts.filter((part) => part !== undefined);
    const level = Math.max(0, ...parts.map((part) => part.level));
    const table = new EdgeTable();
    for (const part of parts)
      table.absorb(part.table, (row) => part.table.columns.level.get(row) >= level);
    return level === 0
      ? { table }
      : { table, sketch: { kind: this.kind, share: REACH[level]! / 2 ** 32 } };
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
  private distanceOf(source: string, target: string): number {
    const a = hashText(source, this.key);
    const b = hashText(target, this.key);
    return this.kind === 'edges' ? 2 * Math.abs((a - b) | 0) : Math.max(a, b);
  }

  private shrink(part: Part): void {
    const { table } = part;
    const capacity = this.settings.sketchEdges / this.partitions();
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
