/**
 * A change to one edge. Its identity is `id` if it has one, and otherwise (source, target). A delete
 * by id need not name the ends.
 */
export interface EdgeEvent {
  readonly id: string | undefined;
  readonly source: string | undefined;
  readonly target: string | undefined;
  /** The sign's value; 0 for an edge without one; NaN for a delete. */
  readonly value: number;
  /** Milliseconds, where the event says when it happened and a window needs to know. */
  readonly time: number | undefined;
  /** The producer's own order of events, which holds across partitions. */
  readonly rank: number | undefined;
}

/** What a message means. `skip` is for one that is in order but about no edge of this graph. */
export type Decoded = EdgeEvent | 'skip' | 'truncate';

/** A message that cannot be understood. Not an Error: a stack trace for each would be slow. */
export class BadMessage {
  constructor(readonly reason: string) {}
}
