/**
 * A change to one edge. Its identity is `id` if it has one, and otherwise (source, target). A delete
 * by id need not name the ends.
 */
export interface EdgeEvent {
  readonly kind: 'edge';
  readonly id: string | undefined;
  /** Where the identity came from: "ends", "id", "neo4j", "neo4j-streams", or "key" with the key's columns, as in "key:a,b". */
  readonly identity: string;
  readonly source: string | undefined;
  readonly target: string | undefined;
  /** The sign's value; 0 for an edge without one; NaN for a delete. */
  readonly value: number;
  /** Milliseconds, where the event says when it happened and a window needs to know. */
  readonly time?: number | undefined;
  /** The producer's own order of events. It stands in for the message's timestamp across partitions. */
  readonly rank?: number | undefined;
  /** Its position in the source database's log. Unlike `rank`, tombstones and some rows lack it. */
  readonly order?: number | undefined;
  /** The ends that the edge had before, where the event tells. */
  readonly former?: readonly [string, string] | undefined;
  /** The ids of its end nodes, where those can lose a label and are named otherwise. */
  readonly nodes?: readonly [string, string] | undefined;
  /** Set where the message key was taken for the identity without proof. */
  readonly guessed?: boolean;
  /** Set on a delete that may well be about an edge outside the graph. */
  readonly outside?: boolean;
}

export interface Truncate {
  readonly kind: 'truncate';
  readonly order: number | undefined;
}

/** A node has gained or lost the label that puts it into the graph. */
export interface LabelChange {
  readonly kind: 'label';
  readonly node: string;
  readonly labelled: boolean;
  readonly rank: number | undefined;
}

/** What a message means. `skip` is for one that is in order but about no edge of this graph. */
export type Decoded = EdgeEvent | Truncate | LabelChange | 'tombstone' | 'skip';

/** Things that a stream has done which may make its graph differ from its source. `caveats.ts` words them. */
export type Note =
  | 'compacted'
  | 'flattened'
  | 'headRemoved'
  | 'keyIsOneEnd'
  | 'keyless'
  | 'labelGained'
  | 'migrated'
  | 'movedUnderKey'
  | 'otherIdentity'
  | 'ranked'
  | 'renamed'
  | 'snapshots'
  | 'softDeleted'
  | 'tombstonesForgotten'
  | 'unlabelled';

/** How often each has happened. */
export type Notes = { [Name in Note]?: number };

export function note(notes: Notes, name: Note, count: number = 1): void {
  notes[name] = (notes[name] ?? 0) + count;
}

/** A message that cannot be understood. Not an Error: a stack trace for each would be slow. */
export class BadMessage {
  constructor(readonly reason: string) {}
}
