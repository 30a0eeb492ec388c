import type { SketchDescription } from '../../oracle/types.js';
import type { EdgeEvent } from '../events.js';
import type { Change, EdgeTable, Stamp } from './edge-table.js';

/** What a stream is folded into: a snapshot, or a sketch. */
export interface Store {
  /** How many of each partition's latest tombstones are remembered, for rows in other partitions. */
  readonly mostTombstones: number;
  /** Tells whether it has moved an edge to other ends. */
  add(event: EdgeEvent, stamp: Stamp): boolean;
  /** Where it is true, `add` would do nothing more, and the event's stamp need not be made. */
  passesOver?(event: EdgeEvent, partition: number, time: number): boolean;
  tableOf(partition: number): EdgeTable;
  /** Called after each batch. Rows from before `cutoff`, in seconds, may be dropped. */
  tidy(cutoff: number): void;
  /** All partitions together. `partial` is set unless that is every edge. */
  whole(): { table: EdgeTable; sketch?: SketchDescription; partial: boolean };
  /** Plain data for one partition, where they can be saved apart, or for all. */
  save(partition?: number): unknown;
  load(saved: unknown): void;
}

/** For an edge that was deleted by its id, or has moved to ends that a store does not keep. */
export function deletionOf({ id, order }: EdgeEvent): Change {
  return { id, order, source: undefined, target: undefined, value: NaN };
}
