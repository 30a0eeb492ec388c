import type { RowKey } from './decode/keys.js';
import { BadMessage, note, type EdgeEvent, type Truncate } from './events.js';
import type { Fold, Seeded } from './fold.js';
import type { Message } from './log.js';
import type { Position } from './position.js';
import { SEED_PARTITION } from './state/edge-table.js';
import { formerKeyHash, hashName } from './state/tombstones.js';

/** Applies the messages of one batch to a fold's store. */
export class Applier {
  private readonly now = Date.now();

  constructor(
    private readonly fold: Fold,
    private readonly partition: number,
    private readonly position: Position,
  ) {}

  /** It throws a `BadMessage` before it has changed any edge. */
  apply(message: Message): void {
    const { position } = this;
    const { decoder } = this.fold;
    const key = decoder.keyOf(message);
    const decoded = decoder.decode(message, key, position.notes);
    if (decoded === 'skip') position.skipped++;
    else if (decoded === 'tombstone') this.erase(message, hashOf(message, key));
    else if (decoded.kind === 'edge') this.change(decoded, message, key);
    else if (decoded.kind === 'truncate') this.truncate(decoded, message);
    else
      position.labels[hashName(decoded.node)] = [
        decoded.rank ?? Number(message.timestamp),
        decoded.labelled,
      ];
  }

  private change(event: EdgeEvent, message: Message, rowKey: RowKey | undefined): void {
    const { fold, partition, position } = this;
    // One event from the far future must not push all others out of the window.
    const time = fold.settings.windowMs
      ? Math.floor(Math.min(this.now, event.time ?? Number(message.timestamp)) / 1000)
      : 0;
    if (time > position.newest) position.newest = time;
    if (event.source === undefined && !message.key) position.blindDeletes++;
    if (position.notes.migrated && event.identity.startsWith('key')) this.eraseMigrated(message);
    const matched =
      (fold.seeded !== null && this.retireSeed(event, fold.seeded)) || event.outside === true;
    const { former } = event;
    if (!former && fold.store.passesOver?.(event, partition, time)) return;
    const key = hashOf(message, rowKey);
    const stamp = { partition, rank: event.rank ?? Number(message.timestamp), time, key, matched };
    if (
      former &&
      event.id === undefined &&
      (former[0] !== event.source || former[1] !== event.target)
    )
      fold.store.add(
        { ...event, source: former[0], target: former[1], value: NaN },
        { ...stamp, matched: true },
      );
    if (fold.store.add(event, stamp) && event.guessed) note(position.notes, 'movedUnderKey');
  }

  /** The first event about an edge takes the place of the row that the stream started from. */
  private retireSeed({ id, identity, source, target, former }: EdgeEvent, seeded: Seeded): boolean {
    const table = this.fold.store.tableOf(SEED_PARTITION);
    if (identity !== seeded.identity && id !== undefined)
      note(this.position.notes, 'otherIdentity');
    if (id !== undefined && table.retireSeed(id)) return true;
    return (
      (!!former && table.retireSeed(undefined, former)) ||
      (source !== undefined && table.retireSeed(undefined, [source, target]))
    );
  }

  private erase(message: Message, key: number): void {
    const { fold, partition, position } = this;
    const { store } = fold;
    if (!message.key) throw new BadMessage('has neither a key nor a value');
    store.tableOf(partition).bury(key, partition, true);
    if (fold.seeded) store.tableOf(SEED_PARTITION).bury(key, SEED_PARTITION, false);
    if (position.notes.migrated) this.eraseMigrated(message);
    if (position.tombstones.push(key, Number(message.timestamp)) > 4 * store.mostTombstones) {
      position.tombstones = position.tombstones.slice(-2 * store.mostTombstones);
      note(position.notes, 'tombstonesForgotten');
    }
  }

  /** Rows from state of format 1 have another hash of their key, and did not take it for their identity. */
  private eraseMigrated({ key }: Message): void {
    const { partition } = this;
    this.fold.store.tableOf(partition).bury(formerKeyHash(partition, key!), partition, false);
  }

  /** Rows of other partitions are judged when the graph is made, as those may not have been read this far. */
  private truncate({ order = 0 }: Truncate, { timestamp }: Message): void {
    const { partition, position } = this;
    const table = this.fold.store.tableOf(partition);
    const { columns } = table;
    table.filter(
      (row) =>
        columns.partition.get(row) !== partition || (order > 0 && columns.order.get(row) > order),
    );
    position.truncatedAt = Number(timestamp);
    position.truncatedOrder = Math.max(order, position.truncatedOrder);
  }
}

function hashOf({ key }: Message, decoded: RowKey | undefined): number {
  return key ? hashName(decoded?.id ?? key.toString('latin1')) : 0;
}
