import { LABEL, propertyValues, unknownProperty } from '../../oracle/properties.js';
import type { VertexSet } from '../../oracle/types.js';
import type { Catalog } from './catalog.js';
import { nodeProperties } from './cypher.js';
import { readBySlot, type Neo4jGraph } from './graph.js';

/** Reads nodes' labels, and the properties that are asked for. */
export function propertyReader(graph: Neo4jGraph, catalog: Catalog): VertexSet['propertiesOf'] {
  const text = nodeProperties(graph.filter);
  return async (slots, properties, context) => {
    const unknown = properties.find((name) => !catalog.properties.includes(name));
    if (unknown !== undefined) throw unknownProperty(unknown, catalog.properties);
    // One label alone cannot set a community apart.
    if (properties.length === 0 && catalog.labels.length < 2) return slots.map(() => []);
    const query = { text, parameters: { properties }, ...context };
    const rows = await readBySlot(graph, slots, query, (row) => [
      ...propertyValues(LABEL, row.get(1)),
      ...(row.get(2) as unknown[]).flatMap((stored, at) => propertyValues(properties[at]!, stored)),
    ]);
    return rows.map((row) => row ?? []);
  };
}
