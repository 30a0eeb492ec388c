import { GraphsondeError } from '../../core/errors.js';
import type { EdgeEvent } from '../events.js';
import type { Message } from '../log.js';
import { EdgeTable, type SavedTable } from './edge-table.js';
import { stampOf, type Store } from './store.js';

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

  constructor(
    private readonly memoryBytes: number,
    private readonly wanted: (source: string, target: string) => boolean = () => true,
  ) {}

  add(partition: number, event: EdgeEvent, message: Message, time: number): void {
    const { source, target, id } = event;
    // A delete that has neither ends nor a key may be meant for a row of any partition.
    const passes = source === undefined ? !message.key : this.wanted(source, target!);
    if (passes || (id !== undefined && this.table.holdsId(id, partition))) {
      this.table.put(event, stampOf(partition, event, message, time, 0));
    }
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

  whole(): { table: EdgeTable } {
    return { table: this.table };
  }

  save(): SavedTable {
    return this.table.save();
  }

  load(saved: unknown): void {
    this.table = EdgeTable.load(saved as SavedTable);
  }
}
