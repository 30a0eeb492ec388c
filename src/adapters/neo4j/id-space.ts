import { GraphsondeError } from '../../core/errors.js';
import { positionOf } from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';
import type { Catalog } from './catalog.js';
import type { Connection } from './connection.js';
import { allIds, extents, scannedExtent, seek } from './cypher.js';
import { MOST_TOKENS, readExtents, seekExtents, spanOf, type Extent } from './extents.js';

/** The map between slots and node ids. Both ascend together. */
export interface IdSpace {
  readonly slotCount: number;
  readonly vertexCount: number;
  readonly sampling: string;
  /** Why a scan was needed, if one was. */
  readonly warnings: readonly string[];
  idOf(slot: Slot): number;
  /** -1 for an id that is not part of the graph. */
  slotOf(id: number): Slot;
}

/** With fewer live ids than this in their range, rejection costs more than listing them. */
const LEAST_DENSITY = 0.01;
/** The most ids that the fallback will hold: 80 MB. */
const MOST_LISTED = 10_000_000;
const PROBES_BEYOND = 512;

export async function findIdSpace(
  connection: Connection,
  catalog: Catalog,
  label: string | undefined,
  signal: AbortSignal | undefined,
): Promise<IdSpace> {
  const found = await seekExtent(connection, catalog, label, signal);
  const warnings: string[] = [];
  let extent: Extent;
  if (typeof found === 'string') {
    warnings.push(`${found}, so the id range took one id-only scan.`);
    extent = (await readExtents(connection, scannedExtent(label), signal))[0]!;
  } else {
    extent = found;
  }
  const { count, low, high } = extent;
  const slotCount = count === 0 ? 0 : high - low + 1;
  if (count >= LEAST_DENSITY * slotCount) {
    return {
      slotCount,
      vertexCount: count,
      sampling: `Node ids from ${low} to ${high} are drawn at random, and unused ones are rejected.`,
      warnings,
      idOf: (slot) => low + slot,
      slotOf: (id) => (id >= low && id <= high ? id - low : -1),
    };
  }

  if (count > MOST_LISTED) {
    throw new GraphsondeError(
      'LIMIT_EXCEEDED',
      `The ${count} nodes are too thinly spread over their ids to draw, and more than the ${MOST_LISTED} that can be listed. Choose a commoner or a rarer label.`,
    );
  }
  const listed = await connection.read(
    { text: allIds(label), signal },
    (row) => row.get(0) as number,
  );
  const ids = Float64Array.from(listed).sort();
  warnings.push(
    `The nodes fill under ${100 * LEAST_DENSITY} % of their id range, too few to draw at random, so their ${ids.length} ids were listed by one id-only scan.`,
  );
  return {
    slotCount: ids.length,
    vertexCount: ids.length,
    sampling: 'Nodes are drawn from a list of their ids, made by one id-only scan.',
    warnings,
    idOf: (slot) => ids[slot]!,
    slotOf: (id) => positionOf(ids, id),
  };
}

/** The extent from the label lookup index, or the reason why that cannot give it. */
async function seekExtent(
  connection: Connection,
  catalog: Catalog,
  label: string | undefined,
  signal: AbortSignal | undefined,
): Promise<Extent | string> {
  const unlabelled = 'Some nodes have no label';
  const labels = label === undefined ? catalog.labels : [label];
  if (labels.length === 0) return unlabelled;
  if (labels.length > MOST_TOKENS)
    return `There are over ${MOST_TOKENS} labels and none was chosen`;
  const each = await seekExtents(connection, extents(labels), signal);
  if (!each) return 'The label lookup index is missing';
  const counts = each.map(({ count }) => count);
  const count = label === undefined ? catalog.nodes : (counts[0] ?? 0);
  const { count: labelled, low, high } = spanOf(each);
  if (label !== undefined || Math.max(...counts) >= count) return { count, low, high };
  if (labelled < count || high + 1 < count) return unlabelled;

  // Nodes with several labels can hide unlabelled ones in that sum: look for any past the range.
  const ids = Array.from(
    { length: PROBES_BEYOND },
    (_, index) => high + 1 + index + Math.floor(count * (index / PROBES_BEYOND) ** 2),
  );
  const beyond = await connection.read(
    { text: `${seek(undefined)} RETURN 1 LIMIT 1`, parameters: { ids }, signal },
    () => true,
  );
  return beyond.length > 0 ? unlabelled : { count, low: 0, high };
}
