import { GraphsondeError } from '../core/errors.js';
import { sumOf } from '../core/statistics.js';
import type { Decoder } from './decode/decoder.js';
import { BadMessage } from './events.js';
import { batchesOf, type Batch, type Log, type Message, type Range } from './log.js';
import type { StreamSettings } from './options.js';
import type { Store } from './state/store.js';
import { hashKey } from './state/tombstones.js';

/** How far one partition has been read, and what was met on the way. */
interface Position {
  /** The next offset to read. */
  offset: number;
  messages: number;
  skipped: number;
  bad: number;
  /** The first few bad messages, and the last. */
  examples: string[];
  /** The numbers, counted in `messages`, of the bad ones among the last `RECENT`. */
  recentBad: number[];
  /** The newest message's timestamp, in milliseconds. */
  lastTimestamp: number;
  /** Deletes that name neither their edge's ends nor a key. */
  blindDeletes: number;
  /** The newest event's time, in seconds. */
  newest: number;
  /** Edges of a lower rank were removed by a truncate. */
  truncatedAt: number;
}

export interface SavedFold {
  readonly positions: readonly (readonly [number, Position])[];
  readonly store: unknown;
}

const MOST_EXAMPLES = 3;
/** The messages, over all partitions, that count as recent. */
const RECENT = 1000;

/** Applies a log's messages to a store. State and offsets only ever change together. */
export class Fold {
  readonly positions = new Map<number, Position>();

  constructor(
    readonly store: Store,
    private readonly decoder: Decoder,
    readonly settings: StreamSettings,
  ) {}

  /** Edges from before this time, in seconds, are outside the window; 0 without one. */
  get cutoff(): number {
    return Math.max(0, this.highest('newest') - (this.settings.windowMs ?? Infinity) / 1000);
  }

  total(count: 'messages' | 'skipped' | 'bad' | 'blindDeletes'): number {
    return [...this.positions.values()].reduce((sum, position) => sum + position[count], 0);
  }

  highest(field: 'newest' | 'truncatedAt' | 'lastTimestamp'): number {
    return Math.max(0, ...[...this.positions.values()].map((position) => position[field]));
  }

  /** The last messages of each partition. */
  get recent(): { messages: number; bad: number } {
    const used = [...this.positions.values()].filter(({ messages }) => messages > 0);
    const each = Math.ceil(RECENT / used.length);
    return {
      messages: sumOf(used.map(({ messages }) => Math.min(messages, each))),
      bad: sumOf(
        used.map(
          ({ messages, recentBad }) =>
            recentBad.filter((number) => number > messages - each).length,
        ),
      ),
    };
  }

  /** What is left to read of a partition. Offsets that have gone would leave a silent hole. */
  unread(partition: number, { low, high }: Range): Range {
    const offset = this.positions.get(partition)?.offset ?? low;
    if (offset >= low) return { low: Math.min(offset, high), high };
    throw offsetGone(partition, offset);
  }

  /** State that is ahead of its topic belongs to another one of the same name. */
  checkWithin(ranges: readonly Range[]): void {
    for (const [partition, { offset }] of this.positions) {
      if (offset > (ranges[partition]?.high ?? 0)) throw offsetGone(partition, offset);
    }
  }

  async readAll(
    log: Log,
    ranges: readonly Range[],
    signal?: AbortSignal,
    onBatch?: () => void,
  ): Promise<this> {
    for (const [partition, range] of ranges.entries()) {
      for await (const batch of batchesOf(log, partition, this.unread(partition, range), signal)) {
        await this.apply(partition, batch);
        onBatch?.();
      }
    }
    return this;
  }

  async apply(partition: number, { messages, next }: Batch): Promise<void> {
    await this.decoder.prepare(messages);
    const position = this.positionOf(partition);
    // Another process's newer state may have been loaded while the batch was on its way.
    const seen = Number(messages[0]?.offset) < position.offset;
    const now = Date.now();
    for (const message of seen
      ? messages.filter(({ offset }) => Number(offset) >= position.offset)
      : messages) {
      position.messages++;
      try {
        this.applyOne(partition, message, position, now);
      } catch (error) {
        if (!(error instanceof BadMessage)) throw error;
        position.recentBad.push(position.messages);
        if (position.bad++ >= MOST_EXAMPLES) position.examples.pop();

        position.examples.push(`partition ${partition}, offset ${message.offset} ${error.reason}`);
      }
    }
    position.recentBad = position.recentBad.filter((number) => number > position.messages - RECENT);
    position.lastTimestamp = Math.max(
      position.lastTimestamp,
      Number(messages.at(-1)?.timestamp ?? 0),
    );
    position.offset = Math.max(position.offset, next);
    this.store.tidy(this.cutoff);
  }

  save(partition?: number): SavedFold {
    const positions = [...this.positions].filter(([number]) => (partition ?? number) === number);
    return { positions: structuredClone(positions), store: this.store.save(partition) };
  }

  load({ positions, store }: SavedFold): void {
    this.store.load(store);
    for (const [partition, position] of positions)
      this.positions.set(partition, { ...unread(), ...position });
  }

  private applyOne(partition: number, message: Message, position: Position, now: number): void {
    const { store } = this;
    if (message.value === null) {
      if (!message.key) throw new BadMessage('has neither a key nor a value');
      store.tableOf(partition).bury(hashKey(partition, message.key));
      return;
    }
    const event = this.decoder.decode(message.value);
    if (event === 'skip') {
      position.skipped++;
    } else if (event === 'truncate') {
      const table = store.tableOf(partition);
      table.filter((row) => table.columns.partition.get(row) !== partition);
      position.truncatedAt = Number(message.timestamp);
    } else {
      // One event from the far future must not push all others out of the window.
      const time = this.settings.windowMs
        ? Math.floor(Math.min(now, event.time ?? Number(message.timestamp)) / 1000)
        : 0;
      if (time > position.newest) position.newest = time;
      if (event.source === undefined && !message.key) position.blindDeletes++;
      store.add(partition, event, message, time);
    }
  }

  private positionOf(partition: number): Position {
    if (!this.positions.has(partition)) this.positions.set(partition, unread());
    return this.positions.get(partition)!;
  }
}

export function offsetGone(partition: number, offset: number): GraphsondeError {
  return new GraphsondeError(
    'KAFKA_OFFSET_GONE',
    `Partition ${partition} no longer holds offset ${offset}: retention removed it, or the topic was made anew. Start again, without any saved state.`,
  );
}

function unread(): Position {
  return {
    offset: 0,
    messages: 0,
    skipped: 0,
    bad: 0,
    examples: [],
    recentBad: [],
    lastTimestamp: 0,
    blindDeletes: 0,
    newest: 0,
    truncatedAt: 0,
  };
}
