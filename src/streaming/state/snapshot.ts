import { GraphsondeError } from '../../core/errors.js';
import type { EdgeEvent } from '../events.js';
import { EdgeTable, type SavedTable, type Stamp } from './edge-table.js';
import { deletionOf, type Store } from './store.js';

export class MemoryExceeded extends GraphsondeError {
  constructor(bytes: number) {
    super(
      'LIMIT_EXCEEDED',
      `The stream does not fit into ${Number((bytes / 2 ** 20).toPrecision(3))} MiB. Raise --memory, set a window, or read it as a sketch.`,
    );
  }
}

/** Every edge, or for a pass of a replay, every edge whose ends are `wanted`. */
export class Snapshot implements Store {
  private table = new EdgeTable();
  private sizeWhenTidied = 0;

  readonly mostTombstones = 250_000;

  constructor(
    private readonly memoryBytes: number,
    private readonly wanted?: (source: string, target: string) => boolean,
  ) {}

  add(event: EdgeEvent, stamp: Stamp): boolean {
    const { source, target, id } = event;
    if (!this.wanted || (source !== undefined && this.wanted(source, target!)))
      return this.table.put(event, stamp);
    return id !== undefined && this.table.holdsId(id) && this.table.put(deletionOf(event), stamp);
  }

  tableOf(): EdgeTable {
    return this.table;
  }

  tidy(cutoff: number): void {
    const { table } = this;
    if (cutoff > 0 && (table.size > 1.5 * this.sizeWhenTidied || table.bytes > this.memoryBytes)) {
      table.filter((row) => table.columns.time.get(row) >= cutoff);
      this.sizeWhenTidied = table.size;
    }
    if (table.bytes > this.memoryBytes) throw new MemoryExceeded(this.memoryBytes);
  }

  whole(): ReturnType<Store['whole']> {
    return { table: this.table, partial: this.wanted !== undefined };
  }

  save(): SavedTable {
    return this.table.save();
  }

  load(saved: unknown): void {
    this.table = EdgeTable.load(saved as SavedTable);
  }
}
