import { pause } from '../core/waiting.js';

export interface Message {
  /** Like the timestamp, it is in decimal where kafkajs has decoded the message. */
  readonly offset: number | string;
  readonly timestamp: number | string;
  readonly key: Buffer | null;
  /** Null for a tombstone. */
  readonly value: Buffer | null;
  readonly headers?: Readonly<Record<string, unknown>> | undefined;
}

export interface Batch {
  /** Committed data only, in order. There may be none. */
  readonly messages: readonly Message[];
  /** Where the next batch starts. Always past where this one did. */
  readonly next: number;
  /** Set if compaction has removed messages from among these. */
  readonly gaps?: boolean;
}

/** A partition's offsets from `low` up to, but without, `high`. */
export interface Range {
  readonly low: number;
  readonly high: number;
  /** Offsets from `high` on that cannot be read while a transaction is open. */
  readonly hidden?: number;
  /** It differs for a topic that was deleted and made again. Brokers before Kafka 2.8 have none. */
  readonly topicId?: string | undefined;
}

/** How a log is cleaned. */
export interface Retention {
  readonly compacts: boolean;
  /** Whether old messages are removed whatever their keys. */
  readonly expires: boolean;
  /** How long compaction keeps a tombstone. */
  readonly tombstoneMs: number;
}

/** Kafka's defaults, for a log that does not tell. */
export const USUAL_RETENTION: Retention = {
  compacts: false,
  expires: true,
  tombstoneMs: 86_400_000,
};

/** A partitioned log of messages: all that streams need of Kafka. */
export interface Log {
  readonly name: string;
  /** For each partition, what can be read now. */
  ranges(signal?: AbortSignal): Promise<Range[]>;
  retention?(signal?: AbortSignal): Promise<Retention>;
  /** The first batch of a range that is not empty. */
  fetch(partition: number, range: Range, signal?: AbortSignal): Promise<Batch>;
}

/** The batches of a range. Each is fetched while the one before it is being used. */
export async function* batchesOf(
  log: Log,
  partition: number,
  { low, high }: Range,
  signal?: AbortSignal,
): AsyncGenerator<Batch> {
  const fetchFrom = (from: number): Promise<Batch> | null =>
    from < high ? log.fetch(partition, { low: from, high }, signal) : null;
  for (let pending = fetchFrom(low); pending;) {
    const batch: Batch = await pending;
    pending = fetchFrom(batch.next);
    // A reader that stops early never awaits it.
    pending?.catch(() => undefined);
    yield batch;
  }
}

/** A transaction that is still open after this long is reported. Most commit much sooner. */
export const TRANSACTION_PATIENCE_MS = 2000;

/** The ranges, once the transactions that are open now have ended or have had their time. Only those that have not still hide anything. */
export async function settledRanges(log: Log, signal?: AbortSignal): Promise<Range[]> {
  const first = await log.ranges(signal);
  const deadline = performance.now() + TRANSACTION_PATIENCE_MS;
  for (let ranges = first; ; ranges = await log.ranges(signal)) {
    const settled = ranges.map((range, partition) => {
      const { high = 0, hidden = 0 } = first[partition] ?? {};
      return { ...range, hidden: Math.max(0, high + hidden - range.high) };
    });
    if (settled.every(({ hidden }) => hidden === 0) || performance.now() > deadline) return settled;
    await pause(100, signal);
  }
}
