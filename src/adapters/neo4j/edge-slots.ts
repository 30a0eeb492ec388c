import type { EdgeSlots, SlotPair } from '../../oracle/types.js';
import type { Catalog } from './catalog.js';
import { parametersOf, relationshipEnds, relationshipExtents } from './cypher.js';
import { MOST_TOKENS, seekExtents, spanOf } from './extents.js';
import type { Neo4jGraph } from './graph.js';

/** Relationship ids as edge slots, or nothing where their range would take a scan. */
export async function findEdgeSlots(
  { connection, filter, space }: Neo4jGraph,
  catalog: Catalog,
  signal: AbortSignal | undefined,
): Promise<EdgeSlots | undefined> {
  const types = filter.types.length > 0 ? filter.types : catalog.types;
  if (types.length > MOST_TOKENS) return undefined;
  const extents = await seekExtents(connection, relationshipExtents(types), signal);
  if (!extents?.length) return undefined;
  const { count, low, high } = spanOf(extents);
  const text = relationshipEnds(filter);
  return {
    slotCount: high - low + 1,
    storedCount: count,
    at: async (slots, context) => {
      const parameters = { ...parametersOf(filter), ids: slots.map((slot) => low + slot) };
      const rows = await connection.read(
        { text, parameters, ...context },
        (row): [number, SlotPair] => [
          (row.get(0) as number) - low,
          [space.slotOf(row.get(1) as number), space.slotOf(row.get(2) as number)],
        ],
      );
      const found = new Map(rows.filter(([, pair]) => !pair.includes(-1)));
      return slots.map((slot) => found.get(slot) ?? null);
    },
  };
}
