/** A graph to be written somewhere. Its vertices are numbered from 0. */
export interface EdgeList {
  readonly vertexCount: number;
  readonly edgeCount: number;
  /** The planted cluster of a vertex. */
  clusterOf(vertex: number): number;
  /** Each edge once, at most `size` at a time. */
  batches(size: number): Iterable<EdgeBatch>;
}

export interface EdgeBatch {
  readonly sources: readonly number[];
  readonly targets: readonly number[];
}
