import { GraphsondeError } from '../core/errors.js';
import type { Notes } from './events.js';

/** How far one partition has been read, and what was met on the way. It is saved as it is. */
export interface Position {
  /** The next offset to read. */
  offset: number;
  topicId: string | null;
  /** When the partition was last read to its end, in milliseconds. */
  currentAt: number;
  messages: number;
  skipped: number;
  bad: number;
  /** The first few bad messages, and the last. */
  examples: string[];
  /** The numbers, counted in `messages`, of the recent bad ones. */
  recentBad: number[];
  notes: Notes;
  /** The timestamps of the oldest and the newest message that was read, in milliseconds. */
  firstTimestamp: number;
  lastTimestamp: number;
  /** Deletes that name neither their edge's ends nor a key. */
  blindDeletes: number;
  /** The newest event's time, in seconds. */
  newest: number;
  /** The last truncate's timestamp, and its position in the database's log. */
  truncatedAt: number;
  truncatedOrder: number;
  /** The latest tombstones, each as its key's hash and its timestamp. */
  tombstones: number[];
  /** By a node's hash: the rank of its last change of label, and whether it is in the graph since. */
  labels: Record<string, [rank: number, labelled: boolean]>;
}

export function positionAt(offset: number): Position {
  return {
    offset,
    topicId: null,
    currentAt: Date.now(),
    messages: 0,
    skipped: 0,
    bad: 0,
    examples: [],
    recentBad: [],
    notes: {},
    firstTimestamp: 0,
    lastTimestamp: 0,
    blindDeletes: 0,
    newest: 0,
    truncatedAt: 0,
    truncatedOrder: 0,
    tombstones: [],
    labels: {},
  };
}

/** Format 1 tells neither which topic it read nor when, so it may be of any age. */
export function migrated(position: Partial<Position>): Position {
  return { ...positionAt(0), currentAt: 0, ...position, notes: { migrated: 1 } };
}

export function offsetGone(partition: number, offset: number): GraphsondeError {
  return lostTrack(
    `Partition ${partition} no longer holds offset ${offset}: retention removed it, or the topic was recreated.`,
  );
}

export function lostTrack(why: string): GraphsondeError {
  return new GraphsondeError('KAFKA_OFFSET_GONE', `${why} Start again, without any saved state.`);
}
