import type { WeightedAdjacency } from '../../oracle/adjacency.js';
import type { Operator } from '../spectral/eigenpairs.js';
import { stepSparsePanel } from '../spectral/panel.js';

/** The walk matrix in symmetric form, on a graph without isolated vertices. */
export class WalkOperator implements Operator {
  readonly size: number;
  /** Each vertex's total weight. */
  readonly degrees: Float64Array;
  /** The matrix's entry for each arc. */
  private readonly entries: Float64Array;

  constructor(readonly graph: WeightedAdjacency) {
    const { offsets, targets, weights } = graph;
    this.size = offsets.length - 1;
    const degrees = (this.degrees = new Float64Array(this.size));
    const entries = (this.entries = new Float64Array(targets.length));
    for (let vertex = 0; vertex < this.size; vertex++) {
      for (let at = offsets[vertex]!; at < offsets[vertex + 1]!; at++)
        degrees[vertex]! += entries[at] = weights ? weights[at]! : 1;
    }
    for (let vertex = 0; vertex < this.size; vertex++) {
      for (let at = offsets[vertex]!; at < offsets[vertex + 1]!; at++)
        entries[at]! /= Math.sqrt(degrees[vertex]! * degrees[targets[at]!]!);
    }
  }

  apply(vector: Float64Array, result: Float64Array): void {
    const { entries, size } = this;
    const { offsets, targets } = this.graph;
    for (let vertex = 0; vertex < size; vertex++) {
      let sum = 0;
      for (let at = offsets[vertex]!, end = offsets[vertex + 1]!; at < end; at++)
        sum += entries[at]! * vector[targets[at]!]!;
      result[vertex] = sum;
    }
  }

  stepPanel(panel: Float64Array, other: Float64Array, scale: number, shift: number): void {
    stepSparsePanel(this.graph, this.entries, panel, other, scale, shift);
  }

  /** The mean degree around each vertex: the harmonic mean of the degrees that short walks meet. */
  localDegrees(): Float64Array {
    // In symmetric form, a mean over neighbours is a product with values scaled by the degree's root.
    const scaled = this.degrees.map((degree) => degree ** -0.5);
    const image = new Float64Array(this.size);
    for (let step = 0; step < 4; step++) {
      this.apply(scaled, image);
      for (let at = 0; at < image.length; at++) scaled[at] = (scaled[at]! + image[at]!) / 2;
    }
    return scaled.map((value, vertex) => Math.sqrt(this.degrees[vertex]!) / value);
  }
}

export interface Subgraph extends WeightedAdjacency {
  /** Each vertex's number in the graph that this was cut from. */
  readonly origins: Uint32Array;
}

/** The subgraph on the vertices that are not `dropped` and have a neighbour that is not either. */
export function subgraph(graph: WeightedAdjacency, dropped?: Uint8Array): Subgraph {
  const size = graph.offsets.length - 1;
  const numbers = new Int32Array(size).fill(-1);
  let next = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    if (dropped?.[vertex]) continue;
    let at = graph.offsets[vertex]!;
    while (at < graph.offsets[vertex + 1]! && dropped?.[graph.targets[at]!]) at++;
    if (at < graph.offsets[vertex + 1]!) numbers[vertex] = next++;
  }
  const offsets = new Uint32Array(next + 1);
  const origins = new Uint32Array(next);
  const targets = new Uint32Array(graph.targets.length);
  const weights = graph.weights && new Float64Array(targets.length);
  let arcs = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    if (numbers[vertex]! < 0) continue;
    for (let at = graph.offsets[vertex]!; at < graph.offsets[vertex + 1]!; at++) {
      if (numbers[graph.targets[at]!]! < 0) continue;
      if (weights) weights[arcs] = graph.weights![at]!;
      targets[arcs++] = numbers[graph.targets[at]!]!;
    }
    origins[numbers[vertex]!] = vertex;
    offsets[numbers[vertex]! + 1] = arcs;
  }
  return {
    offsets,
    targets: targets.subarray(0, arcs),
    weights: weights?.subarray(0, arcs),
    origins,
  };
}
