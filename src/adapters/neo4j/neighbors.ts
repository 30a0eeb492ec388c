import { neighborhoodOf, signedNeighborhoodOf } from '../../oracle/neighborhood.js';
import type { SignReader } from '../../oracle/sign-reader.js';
import type { NeighborOracle, SignedMatrixOracle, Slot } from '../../oracle/types.js';
import {
  neighborLists,
  pairValues,
  relationshipCounts,
  signParameters,
  type Filter,
} from './cypher.js';
import { readBySlot, type Neo4jGraph } from './graph.js';

export function neighborReader(
  graph: Neo4jGraph,
  maxDegree: number,
  reader: SignReader | undefined,
): NeighborOracle['neighbors'] {
  const { space, filter } = graph;
  const text = neighborLists(filter);
  // One more than the cap shows whether anything was left unread.
  const parameters = { limit: BigInt(maxDegree + 1), ...signParameters(filter) };
  return (slots, context) =>
    readBySlot(graph, slots, { text, parameters, ...context }, (row, slot) => {
      const ends = row.get(1) as unknown[];
      const kept = ends.length > maxDegree ? ends.slice(0, maxDegree) : ends;
      const list = reader
        ? signedNeighborhoodOf(
            slot,
            (kept as [number, unknown][]).map(([id, value]) => [space.slotOf(id), value]),
            reader,
            context,
          )
        : neighborhoodOf(slot, (kept as number[]).map(space.slotOf));
      return ends.length > maxDegree ? { ...list, truncated: true } : list;
    });
}

export function degreeReader(graph: Neo4jGraph, maxDegree: number): NeighborOracle['degreeBounds'] {
  const text = relationshipCounts(graph.filter);
  return async (slots, context) => {
    const counts = await readBySlot(
      graph,
      slots,
      { text, ...context },
      (row) => row.get(1) as number,
    );
    return counts.map((count) => Math.min(count ?? 0, maxDegree));
  };
}

export function pairReader(
  { connection, space, filter }: Neo4jGraph & { readonly filter: Required<Filter> },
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
      ...signParameters(filter),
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
