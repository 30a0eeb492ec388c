import type { Neighborhood, NeighborOracle, Slot } from '../../oracle/types.js';
import { neighborLists } from './cypher.js';
import { readBySlot, type Neo4jGraph } from './graph.js';

export function neighborReader(graph: Neo4jGraph, maxDegree: number): NeighborOracle['neighbors'] {
  const { space } = graph;
  const text = neighborLists(graph.filter);
  // One more than the cap shows whether anything was left unread.
  const parameters = { limit: BigInt(maxDegree + 1) };
  const toNeighborhood = (ends: readonly number[], own: Slot): Neighborhood => {
    const slots = ends
      .slice(0, maxDegree)
      .map(space.slotOf)
      .sort((a, b) => a - b);
    const neighbors = slots.filter(
      (slot, at) => slot >= 0 && slot !== own && slot !== slots[at - 1],
    );
    return ends.length > maxDegree ? { neighbors, truncated: true } : { neighbors };
  };
  return (slots, context) =>
    readBySlot(graph, slots, { text, parameters, ...context }, (row, slot) =>
      toNeighborhood(row.get(1) as number[], slot),
    );
}
