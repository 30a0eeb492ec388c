export interface Message {
  /** In decimal, as are timestamps: most messages are dropped before either is needed as a number. */
  readonly offset: string;
  readonly timestamp: string;
  readonly key: Buffer | null;
  /** Null for a tombstone. */
  readonly value: Buffer | null;
}

export interface Batch {
  /** Committed data only, in order. There may be none. */
  readonly messages: readonly Message[];
  /** Where the next batch starts. Always past where this one did. */
  readonly next: number;
}

/** A partition's offsets from `low` up to, but without, `high`. */
export interface Range {
  readonly low: number;
  readonly high: number;
}

/** A partitioned log of messages: all that streams need of Kafka. */
export interface Log {
  readonly name: string;
  /** For each partition, what can be read now. */
  ranges(signal?: AbortSignal): Promise<Range[]>;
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
