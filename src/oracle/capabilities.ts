// What an opened oracle can do, as type guards.
import type { NeighborOracle, SignedMatrixOracle, VertexSet } from './types.js';

export function hasNeighbors(source: VertexSet): source is NeighborOracle {
  return 'neighbors' in source && source.neighbors !== undefined;
}

export function hasSigns(source: VertexSet): source is SignedMatrixOracle {
  return 'signs' in source && source.signs !== undefined;
}

/** Whether every slot is known to hold a vertex. */
export function hasNoEmptySlots({
  slotCount,
  vertexCount,
  vertexCountIsEstimate,
}: VertexSet): boolean {
  return slotCount === vertexCount && !vertexCountIsEstimate;
}
