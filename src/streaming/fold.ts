import { sumOf } from '../core/statistics.js';
import { durationText } from '../core/words.js';
import { Applier } from './applier.js';
import type { Decoder } from './decode/decoder.js';
import { BadMessage, note, type Note } from './events.js';
import {
  batchesOf,
  USUAL_RETENTION,
  type Batch,
  type Log,
  type Range,
  type Retention,
} from './log.js';
import type { StreamSettings } from './options.js';
import { lostTrack, offsetGone, positionAt, type Position } from './position.js';
import type { Store } from './state/store.js';

export interface SavedFold {
  readonly positions: readonly (readonly [number, Position])[];
  readonly store: unknown;
  readonly seeded?: Seeded | null;
}

/** Of the rows that a stream started from. */
export interface Seeded {
  /** As in `EdgeEvent`. */
  readonly identity: string;
  readonly rows: number;
  /** When they were read from their source, at the latest, in milliseconds. */
  readonly takenAt: number;
}

type Count = {
  [Name in keyof Position]: Position[Name] extends number ? Name : never;
}[keyof Position];

const MOST_EXAMPLES = 3;
/** The messages, over all partitions, that count as recent. */
const RECENT = 1000;

/** Applies a log's messages to a store. State and offsets only ever change together. */
export class Fold {
  readonly positions = new Map<number, Position>();
  seeded: Seeded | null = null;

  constructor(
    readonly store: Store,
    readonly decoder: Decoder,
    readonly settings: StreamSettings,
    readonly retention: Retention = USUAL_RETENTION,
  ) {}

  /** Edges from before this time, in seconds, are outside the window; 0 without one. */
  get cutoff(): number {
    return Math.max(0, this.highest('newest') - (this.settings.windowMs ?? Infinity) / 1000);
  }

  total(count: Count): number {
    return sumOf([...this.positions.values()].map((position) => position[count]));
  }

  highest(count: Count): number {
    return Math.max(0, ...[...this.positions.values()].map((position) => position[count]));
  }

  noted(name: Note): number {
    return sumOf([...this.positions.values()].map(({ notes }) => notes[name] ?? 0));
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

  /** State that is ahead of its topic belongs to another one of the same name. */
  checkWithin(ranges: readonly Range[]): void {
    this.checkSameTopic(ranges);
    for (const [partition, { offset }] of this.positions) {
      if (offset > (ranges[partition]?.high ?? 0)) throw offsetGone(partition, offset);
    }
  }

  checkSameTopic([first]: readonly Range[]): void {
    if (
      first?.topicId &&
      [...this.positions.values()].some(({ topicId }) => topicId && topicId !== first.topicId)
    )
      throw lostTrack('The topic was recreated since it was read: its id is another now.');
  }

  /** Reads what is left of a partition's range. `afterBatch` may end that early by giving false. */
  async read(
    log: Log,
    partition: number,
    range: Range,
    signal?: AbortSignal,
    afterBatch?: () => unknown,
  ): Promise<void> {
    const startedAt = Date.now();
    const position = this.begin(partition, range);
    // Offsets that have gone would leave a silent hole.
    if (position.offset < range.low) throw offsetGone(partition, position.offset);
    const stale =
      position.messages > 0 && startedAt - position.currentAt > this.retention.tombstoneMs;
    for await (const batch of batchesOf(
      log,
      partition,
      { low: position.offset, high: range.high },
      signal,
    )) {
      if (batch.gaps && stale) this.missedTombstones(partition, position);
      await this.apply(partition, batch);
      if ((await afterBatch?.()) === false) return;
    }
    this.positions.get(partition)!.currentAt = startedAt;
  }

  save(partition?: number): SavedFold {
    const positions = [...this.positions].filter(([number]) => (partition ?? number) === number);
    return {
      positions: structuredClone(positions),
      store: this.store.save(partition),
      seeded: this.seeded,
    };
  }

  load({ positions, store, seeded }: SavedFold): void {
    this.store.load(store);
    this.seeded = seeded ?? null;
    for (const [partition, position] of positions) this.positions.set(partition, position);
  }

  private begin(partition: number, { low, topicId }: Range): Position {
    const position = this.positions.get(partition) ?? positionAt(low);
    if (!this.positions.has(partition) && low > 0 && this.retention.expires)
      note(position.notes, 'headRemoved', low);
    position.topicId ??= topicId ?? null;
    this.positions.set(partition, position);
    return position;
  }

  private missedTombstones(partition: number, { currentAt }: Position): void {
    // State of format 1 may be of any age. It still opens, and its warning says what cannot be checked.
    if (currentAt === 0) return;
    throw lostTrack(
      `Partition ${partition} has been compacted since it was last read, ${durationText(Date.now() - currentAt)} ago. That is longer than the topic keeps tombstones (delete.retention.ms), so deletes may have been missed.`,
    );
  }

  private async apply(partition: number, { messages, next, gaps }: Batch): Promise<void> {
    await this.decoder.prepare(messages);
    const position = this.positions.get(partition)!;
    // Another process's newer state may have been loaded while the batch was on its way.
    const seen = Number(messages[0]?.offset) < position.offset;
    const applier = new Applier(this, partition, position);
    for (const message of seen
      ? messages.filter(({ offset }) => Number(offset) >= position.offset)
      : messages) {
      position.messages++;
      try {
        applier.apply(message);
      } catch (error) {
        if (!(error instanceof BadMessage)) throw error;
        position.recentBad.push(position.messages);
        if (position.bad++ >= MOST_EXAMPLES) position.examples.pop();
        position.examples.push(`partition ${partition}, offset ${message.offset} ${error.reason}`);
      }
    }
    if (gaps) position.notes.compacted = 1;
    position.recentBad = position.recentBad.filter((number) => number > position.messages - RECENT);
    position.firstTimestamp ||= Number(messages[0]?.timestamp ?? 0);
    position.lastTimestamp = Math.max(
      position.lastTimestamp,
      Number(messages.at(-1)?.timestamp ?? 0),
    );
    position.offset = Math.max(position.offset, next);
    this.store.tidy(this.cutoff);
  }
}
