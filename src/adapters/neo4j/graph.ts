import type { Record as Row } from 'neo4j-driver';
import type { Slot } from '../../oracle/types.js';
import type { Connection, Query } from './connection.js';
import { parametersOf, type Filter } from './cypher.js';
import type { IdSpace } from './id-space.js';

/** Where a graph is, and which part of the database it is. */
export interface Selection {
  readonly connection: Connection;
  readonly filter: Filter;
}

/** The same once its nodes are numbered. */
export interface Neo4jGraph extends Selection {
  readonly space: IdSpace;
}

/** Runs a query over some nodes, which it receives as `$ids`, and whose rows start with the id. */
export async function readById<T>(
  { connection, filter }: Selection,
  ids: readonly number[],
  query: Query,
  convert: (row: Row, id: number) => T,
): Promise<Map<number, T>> {
  if (ids.length === 0) return new Map();
  // In order, the server meets each page of its store once.
  const ordered = Array.from(Float64Array.from(ids).sort());
  const parameters = { ...parametersOf(filter), ...query.parameters, ids: ordered };
  return new Map(
    await connection.read({ ...query, parameters }, (row) => {
      const id = row.get(0) as number;
      return [id, convert(row, id)] as const;
    }),
  );
}

/** Likewise by slot. Rows come in any order and not for every id; the answers follow `slots`, with null for those. */
export async function readBySlot<T>(
  graph: Neo4jGraph,
  slots: readonly Slot[],
  query: Query,
  convert: (row: Row, slot: Slot) => T,
): Promise<(T | null)[]> {
  const { space } = graph;
  const found = await readById(graph, idsOf(space, slots), query, (row, id) =>
    convert(row, space.slotOf(id)),
  );
  return slots.map((slot) => found.get(space.idOf(slot)) ?? null);
}

export function idsOf(space: IdSpace, slots: readonly Slot[]): number[] {
  return slots.filter((slot) => slot >= 0 && slot < space.slotCount).map(space.idOf);
}

/** Follow-up queries go in batches of their own, so that none is far larger than the request that led to it. */
export function batches<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}
