import { GraphsondeError } from '../../core/errors.js';
import { plainInteger } from '../../oracle/memory/names.js';
import type { VertexSet } from '../../oracle/types.js';
import type { Catalog } from './catalog.js';
import { node, quote, seek } from './cypher.js';
import { readBySlot, type Neo4jGraph } from './graph.js';

type Naming = Pick<VertexSet, 'namesOf' | 'slotsOf'>;

/** Vertices are named by their node ids. */
export function namingById(graph: Neo4jGraph): Naming {
  const { space, filter } = graph;
  const text = `${seek(filter.label)} RETURN toFloat(i)`;
  return {
    namesOf: (slots, context) =>
      readBySlot(graph, slots, { text, ...context }, (_, slot) => String(space.idOf(slot))),
    slotsOf: (names, context) => {
      const slots = names.map((name) => space.slotOf(plainInteger(name, 2 ** 53) ?? -1));
      return readBySlot(graph, slots, { text, ...context }, (_, slot) => slot);
    },
  };
}

/** Vertices are named by a string or integer property. */
export function namingByProperty(graph: Neo4jGraph, property: string, catalog: Catalog): Naming {
  const { connection, space, filter } = graph;
  const value = `n.${quote(property)}`;
  const fault = (what: string): GraphsondeError =>
    new GraphsondeError(
      'NEO4J_ID_PROPERTY',
      `${what}. The id property must be a string or an integer that every node has and no two share.`,
    );
  return {
    namesOf: async (slots, context) => {
      const text = `${seek(filter.label)} RETURN toFloat(i), toStringOrNull(${value})`;
      const rows = await readBySlot(graph, slots, { text, ...context }, (row) => [
        row.get(1) as string | null,
      ]);
      return rows.map((row, index) => {
        if (row?.[0] !== null) return row?.[0] ?? null;
        const id = space.idOf(slots[index]!);
        if (context?.forDisplay && catalog.properties.includes(property)) return `(node ${id})`;
        throw fault(`Node ${id} has no ${JSON.stringify(property)}`);
      });
    },
    slotsOf: async (names, context) => {
      // One IN list is an index seek where there is an index, and a single scan where there is none.
      const text = `MATCH ${node('n', filter.label)} WHERE ${value} IN $values RETURN toString(${value}), toFloat(id(n))`;
      const integers = names.filter((name) => /^(0|-?[1-9]\d{0,18})$/.test(name)).map(BigInt);
      const values = [
        ...names,
        ...integers.filter((integer) => BigInt.asIntN(64, integer) === integer),
      ];
      const rows = await connection.read(
        { text, parameters: { values }, ...context },
        (row) => [row.get(0) as string, space.slotOf(row.get(1) as number)] as const,
      );
      const found = new Map<string, number>();
      for (const [name, slot] of rows.filter((row) => row[1] >= 0)) {
        if (found.has(name))
          throw fault(
            `Two nodes have ${JSON.stringify(name)} as their ${JSON.stringify(property)}`,
          );
        found.set(name, slot);
      }
      return names.map((name) => found.get(name) ?? null);
    },
  };
}
