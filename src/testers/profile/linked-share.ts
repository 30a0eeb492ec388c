import type { SeenGraph } from '../local/seen-graph.js';

/** The share of a vertex's other `neighbors` that the `chosen` one is linked to. It must have been read. */
export function linkedShare(
  graph: SeenGraph,
  neighbors: readonly number[],
  chosen: number,
): number {
  const own = new Set(neighbors);
  return (
    graph.neighborsOf(chosen).filter((other) => own.has(other)).length / (neighbors.length - 1)
  );
}
