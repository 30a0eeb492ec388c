// Why the graph of a stream may differ from its source, in words.
import { sumOf } from '../core/statistics.js';
import { counted } from '../core/words.js';
import type { Note } from './events.js';
import type { Fold } from './fold.js';
import type { Doubts } from './live-rows.js';
import type { Range } from './log.js';

const SEEDING = 'give the earlier edges with --start-from';

/** `sampled` is set for a sketch that has filled. */
export function caveatsOf(fold: Fold, doubts: Doubts, sampled: boolean): string[] {
  const { settings, seeded, positions } = fold;
  const noted = (name: Note): number => fold.noted(name);
  const events = (name: Note): string => counted(noted(name), 'event');
  // Compaction, a truncate and a window leave deletes without their edges, and rightly so.
  const unmatched =
    fold.retention.compacts ||
    noted('compacted') ||
    fold.highest('truncatedAt') ||
    settings.windowMs
      ? 0
      : (doubts.unmatched ?? 0);
  const caveats: [holds: unknown, text: string][] = [
    [
      lacksHead(fold),
      `The topic no longer starts at its beginning: retention or a deletion has removed its first ${counted(noted('headRemoved'), 'message')}. Edges that only those held are missing; ${seeded ? 'start from a newer snapshot' : SEEDING}.`,
    ],
    [
      unmatched,
      `${counted(unmatched, 'delete')} matched no edge. If the topic holds only what has changed since it began, ${SEEDING}. If deletes name an edge otherwise than its other events do, set --id-field or --key.`,
    ],
    [
      noted('softDeleted'),
      `${events('softDeleted')} had a field such as "deleted" or "deleted_at" set, and still counted as edges. To remove those, name it with --op-field.`,
    ],
    [
      noted('movedUnderKey'),
      `${events('movedUnderKey')} moved an edge to other ends, as message keys were taken for a table's primary key. Confirm that with --key identity; if many edges share a key, give --key ignore.`,
    ],
    [
      noted('keyIsOneEnd'),
      'Message keys hold one end of an edge, and were not taken for its identity. If they are a primary key, give --key identity; if not, --key ignore.',
    ],
    [
      doubts.sharedKeys && settings.key === 'auto',
      `Several edges share a message key, and compaction will keep only the last of them. If a key identifies one edge, give --key identity.`,
    ],
    [
      noted('keyless'),
      'The table has no primary key, so its rows are told apart by their ends: two with the same ends count as one, and a delete removes both.',
    ],
    [
      noted('snapshots') > 1,
      'The connector has taken its snapshot more than once. Rows that were deleted while it was away are still edges here; a new topic would mend that.',
    ],
    [
      doubts.truncateTies,
      `${counted(doubts.truncateTies, 'edge')} had the very timestamp of a truncate and no position in the database's log, and stayed. They may be from before it.`,
    ],
    [
      doubts.strayTombstones && noted('tombstonesForgotten'),
      'Tombstones lie in other partitions than their edges, and only the latest are remembered. Some deleted edges may remain.',
    ],
    [
      sampled && positions.size > 1 && fold.total('blindDeletes'),
      'Some deletes have neither a key nor the ends of their edge. A sketch misses those that land in another partition than the edge.',
    ],
    [
      noted('labelGained') && noted('unlabelled'),
      `A node gained the label ${counted(noted('labelGained'), 'time')}. Relationships that it got while without it were passed over, and are missing.`,
    ],
    [
      noted('renamed'),
      `The id property of a node changed ${counted(noted('renamed'), 'time')}. Its earlier edges keep the earlier name.`,
    ],
    [
      noted('otherIdentity'),
      "The rows of --start-from lack the ids that events have, so they were matched by their ends. A delete or a move that does not name the old ends leaves its row. Add the key's columns to the snapshot, or name them with --id-field.",
    ],
    [
      noted('migrated'),
      "The saved state was begun by an earlier release. Up to the upgrade, it cannot be checked for a recreated topic, a removed head, expired tombstones, or deletes and moves that only a message's key told. Move it away to read the topic anew.",
    ],
  ];
  return caveats.filter(([holds]) => holds).map(([, text]) => text);
}

export function transactionCaveat(ranges: readonly Range[]): string[] {
  const hidden = sumOf(ranges.map((range) => range.hidden ?? 0));
  if (hidden === 0) return [];
  const partition = ranges.findIndex((range) => range.hidden);
  return [
    `An open transaction hides ${counted(hidden, 'later offset')}, first in partition ${partition} from offset ${ranges[partition]!.high}. The graph is as of before it. If that lasts, look for the producer with kafka-transactions find-hanging.`,
  ];
}

/** What was removed does not matter if it is older than the window, or than the rows that the stream started from. */
function lacksHead({ positions, seeded, cutoff }: Fold): boolean {
  const coveredUpTo = Math.max(1000 * cutoff, seeded?.takenAt ?? 0);
  return [...positions.values()].some(
    ({ notes, firstTimestamp }) =>
      notes.headRemoved && (coveredUpTo === 0 || firstTimestamp > coveredUpTo),
  );
}
