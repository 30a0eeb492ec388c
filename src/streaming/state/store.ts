import type { SketchDescription } from '../../oracle/types.js';
import type { EdgeEvent } from '../events.js';
import type { Message } from '../log.js';
import type { EdgeTable, Stamp } from './edge-table.js';
import { hashKey } from './tombstones.js';

/** What a stream is folded into: a snapshot, or a sketch. */
export interface Store {
  /** `time` is in seconds, and 0 without a window. */
  add(partition: number, event: EdgeEvent, message: Message, time: number): void;
  tableOf(partition: number): EdgeTable;
  /** Called after each batch. Rows from before `cutoff`, in seconds, may be dropped. */
  tidy(cutoff: number): void;
  /** All partitions together. */
  whole(): { table: EdgeTable; sketch?: SketchDescription };
  /** Plain data for one partition, where they can be saved apart, or for all. */
  save(partition?: number): unknown;
  load(saved: unknown): void;
}

export function stampOf(
  partition: number,
  event: EdgeEvent,
  message: Message,
  time: number,
  level: number,
): Stamp {
  return {
    partition,
    rank: event.rank ?? Number(message.timestamp),
    time,
    key: hashKey(partition, message.key),
    level,
  };
}
