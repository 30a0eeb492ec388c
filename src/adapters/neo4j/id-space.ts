import { GraphsondeError } from '../../core/errors.js';
import { randomBelow, streamsOf } from '../../core/random.js';
import { positionOf } from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';
import type { Catalog } from './catalog.js';
import type { Connection } from './connection.js';
import {
  ALL_NODES,
  allIds,
  extents,
  nodeTests,
  parametersOf,
  probe,
  scannedExtent,
  seek,
} from './cypher.js';
import { MOST_TOKENS, readExtents, seekExtents, spanOf, type Extent } from './extents.js';
import { readById, type Selection } from './graph.js';
import type { HubFinder } from './hubs.js';

/** The map between slots and node ids. Both ascend together. */
export interface IdSpace {
  readonly slotCount: number;
  readonly vertexCount: number;
  readonly estimated: boolean;
  /** Set if it holds exactly the graph's nodes, without its hubs where those are dropped. */
  readonly exact: boolean;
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

/** A range of up to this many ids is tried one by one, so that a filter's count is exact. */
const MOST_TRIED = 20_000;
/** In a larger one, ids are drawn in rounds until enough have passed for an error of about 2 %. */
const PROBES_PER_ROUND = 5000;
const MOST_ROUNDS = 8;
const ENOUGH_PASSED = 2000;

/** `findHubs` is given where hubs are dropped. */
export async function findIdSpace(
  selection: Selection,
  catalog: Catalog,
  findHubs: HubFinder | undefined,
  signal: AbortSignal | undefined,
): Promise<IdSpace> {
  const { connection } = selection;
  const { nodes } = selection.filter;
  const found = await seekExtent(connection, catalog, nodes.labels, signal);
  const scanned = typeof found === 'string';
  const warnings = scanned ? [`${found}, so the id range took one id-only scan.`] : [];
  const { count, low, high } = scanned
    ? (await readExtents(connection, scannedExtent(nodes.labels), signal))[0]!
    : found;
  const slotCount = count === 0 ? 0 : high - low + 1;
  const filtered = nodes.labels.length > 1 || nodeTests('n', { ...nodes, labels: [] }).length > 0;

  if ((filtered || findHubs) && slotCount <= MOST_TRIED) {
    const tried = await tryIds(
      selection,
      Array.from({ length: slotCount }, (_, slot) => low + slot),
      signal,
    );
    const ids = [...tried].filter(([, { passes }]) => passes).map(([id]) => id);
    const hubs = await findHubs?.(ids, signal);
    const sampling = `Node ids from ${low} to ${high} were each tried once, and nodes are drawn from those that pass.`;
    return { ...listed(ids.filter((id) => !hubs?.has(id))), exact: true, sampling, warnings };
  }
  const vertexCount = filtered
    ? await estimateCount(selection, { count, low, high }, !scanned, signal)
    : count;
  if (vertexCount >= LEAST_DENSITY * slotCount) {
    return {
      slotCount,
      vertexCount,
      estimated: filtered || findHubs !== undefined,
      exact: false,
      sampling: `Node ids from ${low} to ${high} are drawn at random, and ${filtered ? 'those that are unused or filtered out' : 'unused ones'} are rejected.`,
      warnings,
      idOf: (slot) => low + slot,
      slotOf: (id) => (id >= low && id <= high ? id - low : -1),
    };
  }
  const { ids, indexed } = await listIds(selection, vertexCount, signal);
  const how = indexed ? 'an index' : 'one id-only scan';
  if (!indexed)
    warnings.push(
      `The nodes fill under ${100 * LEAST_DENSITY} % of their id range, too few to draw at random, so their ${ids.length} ids were listed by ${how}.`,
    );
  return {
    ...listed(ids),
    estimated: findHubs !== undefined,
    exact: false,
    sampling: `Nodes are drawn from a list of their ids, made by ${how}.`,
    warnings,
  };
}

function listed(unsorted: readonly number[]): Omit<IdSpace, 'exact' | 'sampling' | 'warnings'> {
  const ids = Float64Array.from(unsorted).sort();
  return {
    slotCount: ids.length,
    vertexCount: ids.length,
    estimated: false,
    idOf: (slot) => ids[slot]!,
    slotOf: (id) => positionOf(ids, id),
  };
}

function tryIds(
  selection: Selection,
  ids: readonly number[],
  signal: AbortSignal | undefined,
): Promise<Map<number, { labels: number; passes: boolean }>> {
  return readById(selection, ids, { text: probe(selection.filter.nodes), signal }, (row) => ({
    labels: row.get(1) as number,
    passes: row.get(2) as boolean,
  }));
}

/**
 * The count store's figure, times the share of the drawn nodes that pass. With `byLabel`, that figure
 * counts a node once for each of its labels. The draws are always the same, and so is the estimate of an unchanged graph.
 */
async function estimateCount(
  selection: Selection,
  { count, low, high }: Extent,
  byLabel: boolean,
  signal: AbortSignal | undefined,
): Promise<number> {
  const random = streamsOf('count')();
  let [counted, passed] = [0, 0];
  for (let round = 0; round < MOST_ROUNDS && passed < ENOUGH_PASSED; round++) {
    const ids = Array.from(
      { length: PROBES_PER_ROUND },
      () => low + randomBelow(random, high - low + 1),
    );
    for (const { labels, passes } of (await tryIds(selection, ids, signal)).values()) {
      counted += byLabel ? labels : 1;
      passed += Number(passes);
    }
  }
  return Math.round((count * passed) / Math.max(1, counted));
}

async function listIds(
  { connection, filter }: Selection,
  expected: number,
  signal: AbortSignal | undefined,
): Promise<{ ids: number[]; indexed: boolean }> {
  const query = {
    text: allIds(filter.nodes),
    parameters: { ...parametersOf(filter), most: BigInt(MOST_LISTED + 1) },
    signal,
  };
  const indexed =
    filter.nodes.conditions.length > 0 &&
    !(await connection.operators(query)).some((name) => /Scan/.test(name));
  const ids =
    expected > MOST_LISTED ? null : await connection.read(query, (row) => row.get(0) as number);
  if (ids && ids.length <= MOST_LISTED) return { ids, indexed };
  throw new GraphsondeError(
    'LIMIT_EXCEEDED',
    `The nodes are too thinly spread over their ids to draw, and more than the ${MOST_LISTED} that can be listed. Choose a commoner or a rarer label.`,
  );
}

/** The extent from the label lookup index, or the reason why that cannot give it. */
async function seekExtent(
  connection: Connection,
  catalog: Catalog,
  chosen: readonly string[],
  signal: AbortSignal | undefined,
): Promise<Extent | string> {
  const unlabelled = 'Some nodes have no label';
  const labels = chosen.length === 0 ? catalog.labels : chosen;
  if (labels.length === 0) return unlabelled;
  if (labels.length > MOST_TOKENS) return `There are over ${MOST_TOKENS} labels`;
  const each = await seekExtents(connection, extents(labels), signal);
  if (!each) return 'The label lookup index is missing';
  const counts = each.map(({ count }) => count);
  if (chosen.length > 0) return spanOf(each);
  const count = catalog.nodes;
  const { count: labelled, low, high } = spanOf(each);
  if (Math.max(...counts) >= count) return { count, low, high };
  if (labelled < count || high + 1 < count) return unlabelled;

  // Nodes with several labels can hide unlabelled ones in that sum: look for any past the range.
  const ids = Array.from(
    { length: PROBES_BEYOND },
    (_, index) => high + 1 + index + Math.floor(count * (index / PROBES_BEYOND) ** 2),
  );
  const beyond = await connection.read(
    { text: `${seek(ALL_NODES)} RETURN 1 LIMIT 1`, parameters: { ids }, signal },
    () => true,
  );
  return beyond.length > 0 ? unlabelled : { count, low: 0, high };
}
