import { scramble } from '../../core/random.js';
import { GrowingArray } from '../../oracle/adjacency.js';
import { NameTable } from '../../oracle/memory/names.js';
import type { EdgeEvent } from '../events.js';
import { Column } from './column.js';
import { hashName, Tombstones } from './tombstones.js';

/** What the log knows about an event. */
export interface Stamp {
  readonly partition: number;
  /** Orders events of one edge that lie in different partitions. */
  readonly rank: number;
  /** Whole seconds; 0 without a window. */
  readonly time: number;
  readonly key: number;
  /** Set on a delete that has found its edge elsewhere, or need not find one. */
  readonly matched: boolean;
}

/** What a row is made of. */
export type Change = Pick<EdgeEvent, 'id' | 'source' | 'target' | 'value' | 'order' | 'nodes'>;

export interface SavedTable {
  readonly size: number;
  readonly names: readonly string[];
  readonly ids: readonly string[];
  /** Format 1 lacks this, and the last four columns. */
  readonly unmatched?: number;
  readonly columns: Readonly<Record<string, Uint8Array>>;
}

/** The partition of the rows that a stream starts from. */
export const SEED_PARTITION = 2 ** 16 - 1;

const FULLEST = 0.8;
const GROWTH = 1.4;
const TOMBSTONE_BYTES = 48;

/**
 * The latest event of each edge in each partition. Keeping partitions apart makes the table
 * independent of how their reading was interleaved; `eachLatest` settles between them.
 */
export class EdgeTable {
  size = 0;
  /** Tombstones that have erased nothing, as of the last sweep. */
  unmatched = 0;
  names = new NameTable();
  /** `source`, `target` and `id` are one more than a name's number, so that 0 means none. */
  readonly columns = {
    source: new Column(Uint32Array),
    target: new Column(Uint32Array),
    id: new Column(Uint32Array),
    value: new Column(Float32Array),
    partition: new Column(Uint16Array),
    rank: new Column(Float64Array),
    time: new Column(Uint32Array),
    key: new Column(Float64Array),
    generation: new Column(Uint8Array),
    /** For a sketch: the last level at which the edge is kept. */
    level: new Column(Uint8Array),
    order: new Column(Float64Array),
    /** 1 for a delete that found no edge in its partition. */
    orphan: new Column(Uint8Array),
    sourceNode: new Column(Float64Array),
    targetNode: new Column(Float64Array),
  };
  private ids = new NameTable();
  private readonly tombstones = new Tombstones();
  /** Open addressing by identity alone, so that an edge's rows of all partitions lie together. */
  private index = new Uint32Array(64);

  static load(saved: SavedTable): EdgeTable {
    const table = new EdgeTable();
    for (const name of saved.names) table.names.intern(name);
    for (const id of saved.ids) table.ids.intern(id);
    for (const [name, column] of Object.entries(table.columns))
      column.load(saved.columns[name] ?? new Uint8Array());
    table.unmatched = saved.unmatched ?? 0;
    table.size = saved.size;
    table.reindex();
    return table;
  }

  save(): SavedTable {
    this.sweep();
    const columns = Object.entries(this.columns).map(
      ([name, column]) => [name, column.save(this.size)] as const,
    );
    return {
      size: this.size,
      unmatched: this.unmatched,
      names: this.names.all(),
      ids: this.ids.all(),
      columns: Object.fromEntries(columns),
    };
  }

  get bytes(): number {
    const perRow = Object.values(this.columns).reduce((sum, column) => sum + column.bytesPerRow, 0);
    return (
      perRow * this.size +
      this.index.byteLength +
      this.names.bytes +
      this.ids.bytes +
      TOMBSTONE_BYTES * this.tombstones.count
    );
  }

  get hasIds(): boolean {
    return this.ids.count > 0;
  }

  /** In this partition, or without one in any. */
  holdsId(id: string, partition?: number): boolean {
    const number = this.ids.find(id);
    const row = number === null ? -1 : this.index[this.cellOf(number + 1, 0, 0, partition)]! - 1;
    return row >= 0 && (partition === undefined || !this.isBuried(row));
  }

  /** Tells whether it has moved an edge to other ends. */
  put(event: Change, stamp: Stamp, level: number = 0): boolean {
    const { columns, names } = this;
    const id = event.id === undefined ? 0 : this.ids.intern(event.id) + 1;
    const source = event.source === undefined ? 0 : names.intern(event.source) + 1;
    const target = event.target === undefined ? 0 : names.intern(event.target) + 1;
    const cell = this.cellOf(id, source, target, stamp.partition);
    const fresh = this.index[cell] === 0;
    if (fresh) this.index[cell] = ++this.size;
    const row = this.index[cell]! - 1;
    const known = !fresh && !this.noteIfBuried(row);
    const moved =
      known &&
      source !== 0 &&
      !Number.isNaN(columns.value.get(row)) &&
      (columns.source.get(row) !== source || columns.target.get(row) !== target);
    if (fresh || source !== 0) {
      columns.source.set(row, source);
      columns.target.set(row, target);
      columns.level.set(row, level);
    }
    columns.orphan.set(
      row,
      !Number.isNaN(event.value) || stamp.matched ? 0 : known ? columns.orphan.get(row) : 1,
    );
    columns.id.set(row, id);
    columns.value.set(row, event.value);
    columns.partition.set(row, stamp.partition);
    columns.rank.set(row, stamp.rank);
    columns.order.set(row, event.order ?? 0);
    columns.time.set(row, stamp.time);
    columns.key.set(row, stamp.key);
    columns.generation.set(row, this.tombstones.generationOf(stamp.key, stamp.partition));
    columns.sourceNode.set(row, event.nodes ? hashName(event.nodes[0]) : 0);
    columns.targetNode.set(row, event.nodes ? hashName(event.nodes[1]) : 0);
    if (this.size > FULLEST * this.index.length) this.reindex();
    return moved;
  }

  /** Deletes the seed's row with this id, or without one with these ends. Tells whether there was one. */
  retireSeed(
    id: string | undefined,
    ends?: readonly [string | undefined, string | undefined],
  ): boolean {
    const numberOf = (names: NameTable, name: string | undefined): number =>
      name === undefined ? 0 : (names.find(name) ?? -2) + 1;
    const cell = this.cellOf(
      numberOf(this.ids, id),
      numberOf(this.names, ends?.[0]),
      numberOf(this.names, ends?.[1]),
      SEED_PARTITION,
    );
    const row = this.index[cell]! - 1;
    if (row < 0 || Number.isNaN(this.columns.value.get(row))) return false;
    this.columns.value.set(row, NaN);
    this.columns.key.set(row, 0);
    this.columns.generation.set(row, 0);
    return true;
  }

  /** `counted` is false where it need not find anything. */
  bury(key: number, partition: number, counted: boolean): void {
    this.unmatched += Number(counted);
    if (this.tombstones.add(key, partition, this.size)) this.sweep();
  }

  /** Removes the rows that tombstones have outdated. */
  sweep(): void {
    if (this.tombstones.count > 0) this.filter(() => true);
  }

  /** Sweeps, and keeps only the rows that pass. */
  filter(keep: (row: number) => boolean): void {
    const kept = new GrowingArray(Uint32Array);
    for (let row = 0; row < this.size; row++) {
      if (!this.noteIfBuried(row) && keep(row)) kept.push(row);
    }
    this.tombstones.clear();
    this.columns.generation = new Column(Uint8Array);
    if (kept.length === this.size) return;
    for (const column of Object.values(this.columns)) column.keep(kept.view());
    this.size = kept.length;
    if (this.names.count > 2.5 * this.size)
      this.names = renumber(this.names, [this.columns.source, this.columns.target], this.size);
    if (this.ids.count > 2 * this.size) this.ids = renumber(this.ids, [this.columns.id], this.size);
    this.reindex();
  }

  /** Adds those of another table's rows that pass, which must be of other partitions. */
  absorb(other: EdgeTable, keep: (row: number) => boolean): void {
    other.sweep();
    this.unmatched += other.unmatched;
    const { source, target, id, value, partition, rank, time, key, order, orphan } = other.columns;
    const named = (names: NameTable, number: number): string | undefined =>
      number ? names.nameOf(number - 1) : undefined;
    for (let row = 0; row < other.size; row++) {
      if (!keep(row)) continue;
      this.put(
        {
          id: named(other.ids, id.get(row)),
          source: named(other.names, source.get(row)),
          target: named(other.names, target.get(row)),
          value: value.get(row),
          order: order.get(row),
        },
        {
          partition: partition.get(row),
          rank: rank.get(row),
          time: time.get(row),
          key: key.get(row),
          matched: !orphan.get(row),
        },
      );
      for (const name of ['sourceNode', 'targetNode'] as const)
        this.columns[name].set(this.size - 1, other.columns[name].get(row));
    }
  }

  /**
   * Visits each row that is its edge's latest in any partition, unless that is a delete. It counts the
   * deletes that found no edge in any, and the rows whose id is in another partition too.
   */
  eachLatest(visit: (row: number) => void): { orphans: number; spread: number } {
    this.sweep();
    const { index } = this;
    const { source, target, id, value, orphan } = this.columns;
    let [orphans, spread] = [0, 0];
    for (let row = 0; row < this.size; row++) {
      let [latest, alone] = [!Number.isNaN(value.get(row)), true];
      const [ownId, from, to] = [id.get(row), source.get(row), target.get(row)];
      for (
        let cell = this.homeOf(ownId, from, to);
        index[cell] !== 0;
        cell = (cell + 1) % index.length
      ) {
        const other = index[cell]! - 1;
        if (other === row || !this.isEdge(other, ownId, from, to)) continue;
        latest &&= this.isLater(row, other);
        alone = false;
      }
      if (latest) visit(row);
      if (alone) orphans += orphan.get(row);
      else if (ownId !== 0) spread++;
    }
    return { orphans, spread };
  }

  private isBuried(row: number): boolean {
    const { key, generation, partition } = this.columns;
    return (
      this.tombstones.count > 0 &&
      generation.get(row) !== this.tombstones.generationOf(key.get(row), partition.get(row))
    );
  }

  /** For a row that is about to go if it is buried: its tombstone has then found an edge. */
  private noteIfBuried(row: number): boolean {
    if (!this.isBuried(row)) return false;
    const { key, generation, partition, orphan } = this.columns;
    if (
      !orphan.get(row) &&
      this.tombstones.match(key.get(row), partition.get(row), generation.get(row))
    )
      this.unmatched--;
    return true;
  }

  /** At equal ranks a delete wins: it cannot have come before the edge that it deletes. */
  private isLater(row: number, other: number): boolean {
    const { rank, order, value, partition } = this.columns;
    const lead =
      (order.get(row) && order.get(other) && order.get(row) - order.get(other)) ||
      rank.get(row) - rank.get(other);
    if (lead !== 0) return lead > 0;
    return !Number.isNaN(value.get(other)) && partition.get(row) > partition.get(other);
  }

  private isEdge(row: number, id: number, source: number, target: number): boolean {
    const { columns } = this;
    if (id !== 0) return columns.id.get(row) === id;
    return (
      columns.source.get(row) === source &&
      columns.target.get(row) === target &&
      columns.id.get(row) === 0
    );
  }

  private homeOf(id: number, source: number, target: number): number {
    const hash = id !== 0 ? scramble(id) : scramble(scramble(source) + target);
    return Math.floor(((hash >>> 0) / 2 ** 32) * this.index.length);
  }

  /** The cell that holds this edge's row in this partition, or the free one where it would go. */
  private cellOf(
    id: number,
    source: number,
    target: number,
    partition: number | undefined,
  ): number {
    const { index } = this;
    for (
      let cell = this.homeOf(id, source, target);
      ;
      cell = cell + 1 === index.length ? 0 : cell + 1
    ) {
      const row = index[cell]! - 1;
      if (
        row < 0 ||
        (this.isEdge(row, id, source, target) &&
          (partition === undefined || this.columns.partition.get(row) === partition))
      )
        return cell;
    }
  }

  private reindex(): void {
    const { source, target, id } = this.columns;
    const index = (this.index = new Uint32Array(Math.ceil((GROWTH * this.size) / FULLEST) + 64));
    for (let row = 0; row < this.size; row++) {
      let cell = this.homeOf(id.get(row), source.get(row), target.get(row));
      while (index[cell] !== 0) cell = cell + 1 === index.length ? 0 : cell + 1;
      index[cell] = row + 1;
    }
  }
}

/** A table of only the names that the columns still use. */
function renumber(names: NameTable, columns: readonly Column[], rows: number): NameTable {
  const used = new NameTable();
  for (const column of columns) {
    for (let row = 0; row < rows; row++) {
      if (column.get(row) !== 0)
        column.set(row, used.intern(names.nameOf(column.get(row) - 1)) + 1);
    }
  }
  return used;
}
