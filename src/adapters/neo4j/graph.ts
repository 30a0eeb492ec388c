import type { Record as Row } from 'neo4j-driver';
import type { Slot } from '../../oracle/types.js';
import type { Connection, Query } from './connection.js';
import type { Filter } from './cypher.js';
import type { IdSpace } from './id-space.js';

/** An opened graph: where it is, which part of the database it is, and how it is numbered. */
export interface Neo4jGraph {
  readonly connection: Connection;
  readonly filter: Filter;
  readonly space: IdSpace;
}

/**
 * Runs a query over the nodes of `slots`, which it receives as `$ids`, and whose rows start with the
 * id. Rows come in any order and not for every id; the answers follow `slots`, with null for those.
 */
export async function readBySlot<T>(
  { connection, space }: Neo4jGraph,
  slots: readonly Slot[],
  query: Query,
  convert: (row: Row, slot: Slot) => T,
): Promise<(T | null)[]> {
  const valid = slots.filter((slot) => slot >= 0 && slot < space.slotCount);
  if (valid.length === 0) return slots.map(() => null);
  const ids = valid.map(space.idOf);
  const rows = await connection.read(
    { ...query, parameters: { ...query.parameters, ids } },
    (row) => {
      const slot = space.slotOf(row.get(0) as number);
      return [slot, convert(row, slot)] as const;
    },
  );
  const found = new Map(rows);
  return slots.map((slot) => found.get(slot) ?? null);
}
