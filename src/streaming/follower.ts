import { aborted, codeOf, GraphsondeError, isUnwritten, messageOf } from '../core/errors.js';
import { pause, TaskQueue } from '../core/waiting.js';
import type { Oracle } from '../oracle/types.js';
import { transactionCaveat } from './caveats.js';
import type { Checkpointer } from './checkpointer.js';
import type { Fold } from './fold.js';
import { settledRanges, TRANSACTION_PATIENCE_MS, type Log, type Range } from './log.js';
import { oracleOf } from './resolve.js';

export interface FollowerStatus {
  /** Offsets that the state does not cover yet, as of the last look at the topic. */
  readonly lag: number;
  readonly messages: number;
  readonly badMessages: number;
  /** Among about the last 1,000 messages. */
  readonly recentBadShare: number;
  /** The newest message's timestamp in milliseconds, or null before there is one. */
  readonly newestEventMs: number | null;
  /** How often the state could not be saved. */
  readonly failedSaves: number;
  /** The partitions that this process reads. */
  readonly partitions: readonly number[];
  /** Why it is not consuming or saving at the moment, or null. */
  readonly error: GraphsondeError | null;
}

/** Keeps consuming a topic, and gives its graph at any moment. */
export interface Follower {
  /** The graph as of now, for any check. Later events do not change it. */
  graph(): Oracle;
  /** Waits until the state covers all that the topic holds now. Rejects if Kafka cannot be reached. */
  caughtUp(signal?: AbortSignal): Promise<void>;
  status(): FollowerStatus;
  /** Saves the state now. That also happens at intervals, and on closing. */
  checkpoint(): Promise<void>;
  close(): Promise<void>;
}

const POLL_MS = 250;
const RETRY_MS = 1000;
/** Failures that pass by themselves. After any other, the state cannot go on. */
const PASSING = /^(KAFKA_(UNREACHABLE|AUTH|REQUEST|UNKNOWN_TOPIC)|SCHEMA_REGISTRY)$/;

interface FollowerParts {
  readonly log: Log;
  readonly fold: Fold;
  readonly checkpointer: Checkpointer;
  readonly read: 'sketch' | 'snapshot';
  readonly saveEveryMs: number;
  /** Kept up to date with the topic's partitions. */
  readonly topic: { ranges: readonly Range[] };
  readonly disconnect: () => Promise<void>;
}

export class LogFollower implements Follower {
  private readonly stop = new AbortController();
  private readonly running: Promise<void>;
  private readonly saving = new TaskQueue();
  private savedAt = performance.now();
  private error: GraphsondeError | null = null;
  /** The partitions that end at an open transaction, and since when. */
  private readonly hiding = new Map<number, Range & { since: number }>();
  private failedSaves = 0;
  /** Why the last save failed. Reading goes on, and it stays until a save succeeds. */
  private unsaved: GraphsondeError | null = null;

  constructor(private readonly parts: FollowerParts) {
    parts.fold.checkWithin(parts.topic.ranges);
    this.running = this.run();
  }

  graph(): Oracle {
    this.throwIfBroken();
    const { fold, log, read, topic } = this.parts;
    const lag = this.lagBehind(topic.ranges);
    const warnings =
      lag > 0 ? [`The newest ${lag} offsets of the topic had not been read yet.`] : [];
    if (this.error) warnings.push(`The graph may be out of date. ${this.error.message}`);
    const stuck = (range: Range, partition: number): Range =>
      performance.now() - (this.hiding.get(partition)?.since ?? Infinity) >= TRANSACTION_PATIENCE_MS
        ? { ...range, ...this.hiding.get(partition) }
        : { ...range, hidden: 0 };
    warnings.push(...transactionCaveat(topic.ranges.map(stuck)));
    if (this.unsaved) warnings.push(`The state is not being saved. ${this.unsaved.message}`);
    return oracleOf(fold, log.name, read, warnings);
  }

  async caughtUp(signal?: AbortSignal): Promise<void> {
    const { log, fold } = this.parts;
    this.throwIfBroken();
    const ends = await settledRanges(log, signal);
    fold.checkSameTopic(ends);
    this.noteTransactions(ends, TRANSACTION_PATIENCE_MS);
    for (let looks = 1; this.lagBehind(ends) > 0; looks++) {
      if (signal?.aborted || this.stop.signal.aborted) throw aborted(signal ?? this.stop.signal);
      this.throwIfBroken();
      if (this.error?.code === 'SCHEMA_REGISTRY') throw this.error;
      if (this.error && looks % 50 === 0) await log.ranges(signal);
      await pause(20, undefined);
    }
    this.throwIfBroken();
  }

  status(): FollowerStatus {
    const { fold, checkpointer, topic } = this.parts;
    return {
      lag: this.lagBehind(topic.ranges),
      messages: fold.total('messages'),
      badMessages: fold.total('bad'),
      recentBadShare: fold.recent.bad / (fold.recent.messages || 1),
      newestEventMs: fold.highest('lastTimestamp') || null,
      failedSaves: this.failedSaves,
      partitions: [...topic.ranges.keys()].filter((partition) => checkpointer.owns(partition)),
      error: this.error ?? this.unsaved,
    };
  }

  async checkpoint(): Promise<void> {
    this.savedAt = performance.now();
    try {
      await this.saving.run(() => this.parts.checkpointer.save());
      this.unsaved = null;
    } catch (error) {
      this.failedSaves++;
      if (isUnwritten(codeOf(error))) this.unsaved = error as GraphsondeError;
      throw error;
    }
  }

  async close(): Promise<void> {
    if (this.stop.signal.aborted) return;
    this.stop.abort();
    await this.running;
    try {
      if (!this.broken) await this.checkpoint();
    } finally {
      await this.parts.checkpointer.close();
      await this.parts.disconnect();
    }
  }

  private get broken(): boolean {
    return this.error !== null && !PASSING.test(this.error.code);
  }

  private throwIfBroken(): void {
    if (this.broken) throw this.error;
  }

  private async run(): Promise<void> {
    const { signal } = this.stop;
    while (!signal.aborted && !this.broken) {
      try {
        await this.readRound(signal);
        this.error = null;
      } catch (error) {
        if (signal.aborted) return;
        this.error =
          error instanceof GraphsondeError
            ? error
            : new GraphsondeError('KAFKA_REQUEST', messageOf(error), { cause: error });
      }
      await pause(this.error ? RETRY_MS : POLL_MS, signal).catch(() => undefined);
    }
  }

  private async readRound(signal: AbortSignal): Promise<void> {
    const { log, fold, checkpointer, topic } = this.parts;
    // Saved state first: it cannot then be ahead of the ranges, unless the topic has lost messages.
    await checkpointer.refresh(signal);
    topic.ranges = await log.ranges(signal);
    fold.checkWithin(topic.ranges);
    this.noteTransactions(topic.ranges);
    for (const [partition, range] of topic.ranges.entries()) {
      if (!checkpointer.owns(partition)) continue;
      await fold.read(log, partition, range, signal, () =>
        this.saveIfDue().then(() => checkpointer.owns(partition)),
      );
    }
    await this.saveIfDue();
  }

  /** `waitedMs` is how long those that hide anything are known to have been open. */
  private noteTransactions(ranges: readonly Range[], waitedMs: number = 0): void {
    for (const [partition, range] of ranges.entries()) {
      const known = this.hiding.get(partition);
      const since = Math.min(
        performance.now() - waitedMs,
        known?.high === range.high ? known.since : Infinity,
      );
      if (range.hidden) this.hiding.set(partition, { ...range, since });
      else if (known && range.high > known.high) this.hiding.delete(partition);
    }
  }

  private async saveIfDue(): Promise<void> {
    const everyMs = this.unsaved ? RETRY_MS : this.parts.saveEveryMs;
    if (performance.now() - this.savedAt < everyMs) return;
    await this.checkpoint().catch(
      (error: unknown) => error === this.unsaved || Promise.reject(error),
    );
  }

  private lagBehind(ranges: readonly Range[]): number {
    const { positions } = this.parts.fold;
    return ranges.reduce(
      (lag, { low, high }, partition) =>
        lag + Math.max(0, high - (positions.get(partition)?.offset ?? low)),
      0,
    );
  }
}
