import type { Batch, Message, Range } from '../../streaming/log.js';

export interface FetchedRecord extends Message {
  readonly isControlRecord?: boolean;
  readonly batchContext?: { readonly producerId: string; readonly inTransaction: boolean };
}

export interface Fetched {
  readonly messages: readonly FetchedRecord[];
  readonly abortedTransactions?:
    readonly { readonly producerId: string; readonly firstOffset: string }[] | null;
}

/**
 * The committed messages of a fetch that lie in `range`. kafkajs's own filter takes any record keyed
 * with four zero bytes for the end of an aborted transaction; only a control record can be that.
 */
export function committedIn(
  { messages, abortedTransactions }: Fetched,
  { low, high }: Range,
): Batch {
  // Compaction can leave batches without records. Where they end is not told, so step past them.
  const last = Number(messages.at(-1)?.offset ?? -1);
  const next = Math.min(high, Math.max(low, last) + 1);
  const waiting = (abortedTransactions ?? []).toSorted(
    (a, b) => Number(b.firstOffset) - Number(a.firstOffset),
  );
  const aborting = new Set<string>();
  const whole = waiting.length === 0 && Number(messages[0]?.offset) >= low && last < high;
  const committed = messages.filter(({ offset, isControlRecord, batchContext }) => {
    if (whole) return !isControlRecord;
    const at = Number(offset);
    while (waiting.length > 0 && Number(waiting.at(-1)!.firstOffset) <= at)
      aborting.add(waiting.pop()!.producerId);
    if (isControlRecord) aborting.delete(batchContext!.producerId);
    const undone = batchContext?.inTransaction && aborting.has(batchContext.producerId);
    return !isControlRecord && !undone && at >= low && at < high;
  });
  const first = whole ? 0 : messages.findIndex(({ offset }) => Number(offset) >= low);
  const gaps = first < 0 || last - low + 1 > messages.length - first;
  return { messages: committed, next, gaps };
}

export const READ_COMMITTED = 1;

export type FetchedPartition = Fetched & { readonly lastStableOffset: string };
