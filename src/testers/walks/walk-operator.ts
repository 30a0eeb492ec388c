import { degreeOf, GrowingArray, rowOf, type Adjacency } from '../../oracle/adjacency.js';
import type { Operator } from '../spectral/modes.js';

/** The walk matrix in symmetric form, on a graph without isolated vertices. */
export class WalkOperator implements Operator {
  readonly size: number;
  private readonly inverseRoots: Float64Array;
  private readonly scaled: Float64Array;

  constructor(readonly graph: Adjacency) {
    this.size = graph.offsets.length - 1;
    this.scaled = new Float64Array(this.size);
    this.inverseRoots = this.scaled.map((_, vertex) => this.degree(vertex) ** -0.5);
  }

  degree(vertex: number): number {
    return degreeOf(this.graph, vertex);
  }

  apply(vector: Float64Array, result: Float64Array): void {
    const { scaled, inverseRoots, size } = this;
    for (let vertex = 0; vertex < size; vertex++)
      scaled[vertex] = vector[vertex]! * inverseRoots[vertex]!;
    this.sumOverNeighbors(scaled, result);
    for (let vertex = 0; vertex < size; vertex++) result[vertex]! *= inverseRoots[vertex]!;
  }

  /** The mean degree around each vertex: the harmonic mean of the degrees that short walks meet. */
  localDegrees(): Float64Array {
    let inverse = this.inverseRoots.map((root) => root * root);
    const sums = new Float64Array(this.size);
    for (let step = 0; step < 4; step++) {
      this.sumOverNeighbors(inverse, sums);
      inverse = inverse.map((own, vertex) => (own + sums[vertex]! / this.degree(vertex)) / 2);
    }
    return inverse.map((value) => 1 / value);
  }

  private sumOverNeighbors(values: Float64Array, sums: Float64Array): void {
    const { offsets, targets } = this.graph;
    for (let vertex = 0; vertex < this.size; vertex++) {
      let sum = 0;
      for (let at = offsets[vertex]!, end = offsets[vertex + 1]!; at < end; at++) {
        sum += values[targets[at]!]!;
      }
      sums[vertex] = sum;
    }
  }
}

export interface Subgraph extends Adjacency {
  /** Each vertex's number in the graph that this was cut from. */
  readonly origins: Uint32Array;
}

/** The subgraph on the vertices that pass `keep` and have a neighbour that does too. */
export function subgraph(graph: Adjacency, keep: (vertex: number) => boolean): Subgraph {
  const size = graph.offsets.length - 1;
  const numbers = new Int32Array(size);
  let next = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    numbers[vertex] = keep(vertex) && rowOf(graph, vertex).some(keep) ? next++ : -1;
  }
  const offsets = new Uint32Array(next + 1);
  const origins = new Uint32Array(next);
  const targets = new GrowingArray(Uint32Array);
  numbers.forEach((number, vertex) => {
    if (number < 0) return;
    for (const other of rowOf(graph, vertex))
      if (numbers[other]! >= 0) targets.push(numbers[other]!);
    origins[number] = vertex;
    offsets[number + 1] = targets.length;
  });
  return { offsets, targets: targets.view(), origins };
}
