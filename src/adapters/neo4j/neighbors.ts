import {
  neighborhoodOf,
  signedNeighborhoodOf,
  weightedNeighborhoodOf,
} from '../../oracle/neighborhood.js';
import { SignReader } from '../../oracle/sign-reader.js';
import type {
  Neighborhood,
  NeighborOracle,
  RequestContext,
  SignedMatrixOracle,
  Slot,
} from '../../oracle/types.js';
import type { ValueReader } from '../../oracle/weight-reader.js';
import { neighborLists, pairValues, parametersOf, relationshipCounts } from './cypher.js';
import { idsOf, readById, readBySlot, type Neo4jGraph, type Selection } from './graph.js';

export function neighborReader(
  graph: Neo4jGraph,
  maxDegree: number,
  reader: ValueReader | undefined,
  onUnweighted: (edge: string) => void,
): NeighborOracle['neighbors'] {
  const { space, filter } = graph;
  const text = neighborLists(filter);
  // One more than the cap shows whether anything was left unread.
  const parameters = { limit: BigInt(maxDegree + 1) };
  const listOf = (
    slot: Slot,
    ends: unknown[],
    context: RequestContext | undefined,
  ): Neighborhood => {
    if (!reader) return neighborhoodOf(slot, (ends as number[]).map(space.slotOf));
    const edges = (ends as [number, unknown][]).map(
      ([id, value]) => [space.slotOf(id), value] as const,
    );
    if (reader instanceof SignReader) return signedNeighborhoodOf(slot, edges, reader, context);
    const weighted = edges
      .filter(([end]) => end >= 0 && end !== slot)
      .map(([end, value]) => [end, reader.valueOf(value)] as const);
    for (const [end, weight] of weighted)
      if (Object.is(weight, 0)) onUnweighted(`${Math.min(slot, end)} ${Math.max(slot, end)}`);
    return weightedNeighborhoodOf(slot, weighted);
  };
  return (slots, context) =>
    readBySlot(graph, slots, { text, parameters, ...context }, (row, slot) => {
      const ends = row.get(1) as unknown[];
      return ends.length > maxDegree
        ? { ...listOf(slot, ends.slice(0, maxDegree), context), truncated: true }
        : listOf(slot, ends, context);
    });
}

/**
 * The ids of each node's different neighbours, and whether it has more relationships than were read. With a
 * `reader`, relationships that have no sign or weight do not count.
 */
export function readNeighborIds(
  { connection, filter }: Selection,
  ids: readonly number[],
  maxDegree: number,
  signal: AbortSignal | undefined,
  reader?: ValueReader,
): Promise<Map<number, { ids: number[]; truncated: boolean }>> {
  const query = {
    text: neighborLists({ ...filter, value: reader && filter.value }),
    parameters: { limit: BigInt(maxDegree + 1) },
    signal,
  };
  return readById({ connection, filter }, ids, query, (row, own) => {
    const ends = reader
      ? (row.get(1) as [number, unknown][]).map(([id, value]) =>
          id >= 0 && reader.valueOf(value) !== 0 ? id : -1,
        )
      : (row.get(1) as number[]);
    return {
      ids: [...new Set(ends)].filter((id) => id >= 0 && id !== own),
      truncated: ends.length > maxDegree,
    };
  });
}

/** Each node's relationships of the chosen types, before any other filter. */
export function readRelationshipCounts(
  selection: Selection,
  ids: readonly number[],
  signal: AbortSignal | undefined,
): Promise<Map<number, number>> {
  return readById(
    selection,
    ids,
    { text: relationshipCounts(selection.filter), signal },
    (row) => row.get(1) as number,
  );
}

export function degreeReader(graph: Neo4jGraph, maxDegree: number): NeighborOracle['degreeBounds'] {
  return async (slots, context) => {
    const counts = await readRelationshipCounts(graph, idsOf(graph.space, slots), context?.signal);
    return slots.map((slot) => Math.min(counts.get(graph.space.idOf(slot)) ?? 0, maxDegree));
  };
}

export function pairReader(
  { connection, space, filter }: Neo4jGraph,
  maxDegree: number,
  reader: SignReader,
): SignedMatrixOracle['signs'] {
  const text = pairValues(filter);
  const idOf = (slot: Slot): bigint =>
    BigInt(slot >= 0 && slot < space.slotCount ? space.idOf(slot) : -1);
  return async (pairs, context) => {
    const parameters = {
      sources: pairs.map(([source]) => idOf(source)),
      targets: pairs.map(([, target]) => idOf(target)),
      limit: BigInt(maxDegree),
      ...parametersOf(filter),
    };
    const rows = await connection.read(
      { text, parameters, ...context },
      (row) => [row.get(0) as number, (row.get(1) as [unknown][]).map(([value]) => value)] as const,
    );
    const stored = new Map(rows);
    return pairs.map(([a, b], row) =>
      a === b ? 0 : reader.signOf(a, b, stored.get(row) ?? [], context),
    );
  };
}
