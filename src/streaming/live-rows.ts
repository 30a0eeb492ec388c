import { GrowingArray } from '../oracle/adjacency.js';
import type { Fold } from './fold.js';
import type { Column } from './state/column.js';
import type { EdgeTable } from './state/edge-table.js';
import { hashName } from './state/tombstones.js';

/** What showed while the partitions were settled against each other. */
export interface Doubts {
  /** Deletes and tombstones that found no edge. Undefined where only a part of the edges is held. */
  readonly unmatched: number | undefined;
  /** Keys whose tombstone lies in another partition than their edge. */
  readonly strayTombstones: number;
  /** Rows whose id is in several partitions. */
  readonly spread: number;
  /** Edges that cannot be told to be older or newer than a truncate. */
  readonly truncateTies: number;
  /** On a compacted topic, edges that share their key with another. */
  readonly sharedKeys: number;
}

/** The rows that are edges now: the latest of each, unless something in any partition has removed it since. */
export function liveRows(
  fold: Fold,
  table: EdgeTable,
  partial: boolean,
): { rows: Uint32Array; doubts: Doubts } {
  const { time, rank, order, key, partition } = table.columns;
  const { cutoff, positions } = fold;
  const [truncatedAt, truncatedOrder] = [
    fold.highest('truncatedAt'),
    fold.highest('truncatedOrder'),
  ];
  const tombstones = latestTombstones(fold);
  const isUnlabelled = unlabelledIn(fold, table);
  const strays = new Set<number>();
  const live = new GrowingArray(Uint32Array);
  let truncateTies = 0;
  const { orphans, spread } = table.eachLatest((row) => {
    const ordered = truncatedOrder > 0 && order.get(row) > 0;
    if (
      time.get(row) < cutoff ||
      (ordered ? order.get(row) <= truncatedOrder : rank.get(row) < truncatedAt)
    )
      return;
    const tombstone = tombstones.size > 0 ? tombstones.get(key.get(row)) : undefined;
    if (
      tombstone &&
      tombstone.partition !== partition.get(row) &&
      tombstone.timestamp >= rank.get(row)
    ) {
      strays.add(key.get(row));
    } else if (!isUnlabelled?.(row)) {
      const tied = !ordered && truncatedAt > 0 && rank.get(row) === truncatedAt;
      if (tied && positions.get(partition.get(row))?.truncatedAt !== truncatedAt) truncateTies++;
      live.push(row);
    }
  });
  const rows = live.view();
  const keys = fold.retention.compacts
    ? Float64Array.from(rows, (row) => key.get(row)).sort()
    : new Float64Array();
  return {
    rows,
    doubts: {
      unmatched: partial ? undefined : Math.max(0, table.unmatched + orphans - strays.size),
      strayTombstones: strays.size,
      spread,
      truncateTies,
      sharedKeys: keys.filter((one, at) => one !== 0 && one === keys[at - 1]).length,
    },
  };
}

/** None where rows are ranked by their producer, since a tombstone has only its timestamp. */
function latestTombstones(fold: Fold): Map<number, { partition: number; timestamp: number }> {
  const latest = new Map<number, { partition: number; timestamp: number }>();
  for (const [partition, { tombstones }] of fold.positions.size > 1 && fold.noted('ranked') === 0
    ? fold.positions
    : []) {
    for (let at = 0; at < tombstones.length; at += 2) {
      const timestamp = tombstones[at + 1]!;
      if (timestamp >= (latest.get(tombstones[at]!)?.timestamp ?? 0))
        latest.set(tombstones[at]!, { partition, timestamp });
    }
  }
  return latest;
}

/** Whether an end of a row has lost its label since. Undefined where no node has. */
function unlabelledIn(
  { positions }: Fold,
  { columns, names }: EdgeTable,
): ((row: number) => boolean) | undefined {
  const changes = [...positions.values()]
    .flatMap(({ labels }) => Object.entries(labels))
    .sort(([, [a]], [, [b]]) => a - b);
  const latest = new Map(changes.map(([node, change]) => [Number(node), change]));
  if (latest.size === 0) return undefined;
  const isOut = (row: number, node: Column, name: Column): boolean => {
    const [rank, labelled] = latest.get(
      node.get(row) || hashName(names.nameOf(name.get(row) - 1)),
    ) ?? [0, true];
    return !labelled && rank >= columns.rank.get(row);
  };
  return (row) =>
    isOut(row, columns.sourceNode, columns.source) ||
    isOut(row, columns.targetNode, columns.target);
}
