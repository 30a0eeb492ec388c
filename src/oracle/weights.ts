// Arithmetic on weighted graphs. Without weights, every edge has a weight of 1.
import { sumOf } from '../core/statistics.js';
import { positionOf, type WeightedAdjacency } from './adjacency.js';
import type { Neighborhood, Slot } from './types.js';

/** A vertex's weighted degree. */
export function strengthOf({ neighbors, weights }: Neighborhood): number {
  return weights ? sumOf(weights) : neighbors.length;
}

/** The sum of all vertices' strengths. */
export function volumeOf({ targets, weights }: WeightedAdjacency): number {
  return weights ? sumOf(weights) : targets.length;
}

/** 0 if the list lacks that neighbour. */
export function weightTo({ neighbors, weights }: Neighborhood, slot: Slot): number {
  return weights ? (weights[positionOf(neighbors, slot)] ?? 0) : 1;
}

/** How many edges of equal weight would spread a walk as widely (Kish, 1965). */
export function effectiveDegree({ neighbors, weights }: Neighborhood): number {
  if (!weights?.length) return neighbors.length;
  const total = sumOf(weights);
  let squares = 0;
  for (let at = 0; at < weights.length; at++) squares += (weights[at]! / total) ** 2;
  return Math.round(1 / squares);
}

/** The neighbours on edges of at least half the vertex's mean weight: those that say where it belongs. */
export function strongNeighbors({ neighbors, weights }: Neighborhood): ArrayLike<Slot> {
  if (!weights) return neighbors;
  const least = sumOf(weights) / weights.length / 2;
  return Array.from(neighbors).filter((_, at) => weights[at]! >= least);
}

/** The same graph with a mean weight of 1, for an algorithm whose constants assume that. */
export function withUnitMean<Graph extends WeightedAdjacency>(graph: Graph): Graph {
  const mean = volumeOf(graph) / graph.targets.length;
  return graph.weights
    ? { ...graph, weights: Float64Array.from(graph.weights, (one) => one / mean) }
    : graph;
}
