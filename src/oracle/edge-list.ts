/** A graph to be written somewhere. Its vertices are numbered from 0. */
export interface EdgeList {
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly signed: boolean;
  /** The planted cluster of a vertex. */
  clusterOf(vertex: number): number;
  /** Each edge once, about `size` at a time. */
  batches(size: number): Iterable<EdgeBatch>;
}

interface EdgeBatch {
  readonly sources: readonly number[];
  readonly targets: readonly number[];
  /** Empty unless the graph is signed. */
  readonly signs: readonly number[];
}

/** Batches the edges that `eachEdge` adds for one source after another. */
export function* inBatches(
  vertexCount: number,
  size: number,
  eachEdge: (source: number, add: (target: number, sign?: number) => void) => void,
): Generator<EdgeBatch> {
  for (let source = 0; source < vertexCount;) {
    const batch = { sources: [] as number[], targets: [] as number[], signs: [] as number[] };
    const add = (target: number, sign?: number): void => {
      batch.sources.push(source);
      batch.targets.push(target);
      if (sign !== undefined) batch.signs.push(sign);
    };
    for (; source < vertexCount && batch.sources.length < size; source++) eachEdge(source, add);
    if (batch.sources.length > 0) yield batch;
  }
}
