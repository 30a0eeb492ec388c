import type { Neighborhood } from './types.js';

/** A whole graph in compressed rows: v's neighbours are `targets[offsets[v] .. offsets[v + 1]]`. */
export interface Adjacency {
  readonly offsets: Uint32Array;
  readonly targets: Uint32Array;
}

export interface WeightedAdjacency extends Adjacency {
  /** One for each entry of `targets`. All 1 if absent. */
  readonly weights?: Float64Array | Uint32Array | undefined;
}

export interface SignedAdjacency extends Adjacency {
  /** 1 or -1 for each entry of `targets`. */
  readonly signs: Int8Array;
}

/** A typed array that grows as it is filled. */
export class GrowingArray<T extends Int8Array | Uint32Array | Float64Array> {
  length = 0;
  private data: T;

  constructor(private readonly Type: new (length: number) => T) {
    this.data = new Type(1024);
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  /** The filled part. It shares memory with the array until the next `push`. */
  view(): T {
    return this.data.subarray(0, this.length) as T;
  }
}

/** The position of `value` in the ascending `sorted[from .. to]`, or -1. */
export function positionOf(
  sorted: ArrayLike<number>,
  value: number,
  from: number = 0,
  to: number = sorted.length,
): number {
  const position = firstAtLeast(sorted, value, from, to);
  return position < to && sorted[position] === value ? position : -1;
}

export function firstAtLeast(
  sorted: ArrayLike<number>,
  value: number,
  from: number,
  to: number,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle]! < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Where `target` stands in the row of `source`, or -1. */
export function arcBetween(
  { offsets, targets }: Adjacency,
  source: number,
  target: number,
): number {
  return positionOf(targets, target, offsets[source], offsets[source + 1]);
}

export function rowOf({ offsets, targets }: Adjacency, vertex: number): Uint32Array {
  return targets.subarray(offsets[vertex], offsets[vertex + 1]);
}

export function neighborhoodIn(
  graph: WeightedAdjacency & Partial<SignedAdjacency>,
  vertex: number,
): Neighborhood {
  const { offsets, signs } = graph;
  const neighbors = rowOf(graph, vertex);
  if (graph.weights)
    return { neighbors, weights: graph.weights.subarray(offsets[vertex], offsets[vertex + 1]) };
  return signs
    ? { neighbors, signs: signs.subarray(offsets[vertex], offsets[vertex + 1]) }
    : { neighbors };
}

export function degreeOf({ offsets }: Adjacency, vertex: number): number {
  return offsets[vertex + 1]! - offsets[vertex]!;
}

/** The vertex in whose row position `arc` lies. */
export function sourceOfArc(offsets: ArrayLike<number>, arc: number): number {
  return firstAtLeast(offsets, arc + 1, 0, offsets.length) - 1;
}
