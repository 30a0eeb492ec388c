import { GrowingArray, type Adjacency } from './adjacency.js';
import { GraphsondeError } from './errors.js';

/** Keeps every offset within 32 bits and the build within a few gigabytes. */
export const MAX_EDGES = 250_000_000;

export interface SimpleGraph extends Adjacency {
  readonly loops: number;
  /** Edges that repeated a pair, in either direction. */
  readonly merged: number;
}

/** Turns a list of edges between numbered vertices into a simple, undirected graph. */
export class EdgeCollector {
  private readonly ends = new GrowingArray(Uint32Array);
  private loops = 0;

  add(source: number, target: number): void {
    if (source === target) {
      this.loops++;
      return;
    }
    if (this.ends.length === 2 * MAX_EDGES) {
      throw new GraphsondeError(
        'LIMIT_EXCEEDED',
        `A graph in memory holds at most ${MAX_EDGES} edges. Load it into Neo4j and check it there.`,
      );
    }
    this.ends.push(source);
    this.ends.push(target);
  }

  build(vertexCount: number): SimpleGraph {
    const ends = this.ends.view();
    const offsets = new Uint32Array(vertexCount + 1);
    for (let end = 0; end < ends.length; end++) offsets[ends[end]! + 1]!++;
    for (let vertex = 0; vertex < vertexCount; vertex++) offsets[vertex + 1]! += offsets[vertex]!;
    const targets = new Uint32Array(ends.length);
    const next = offsets.slice(0, vertexCount);
    for (let end = 0; end < ends.length; end++) targets[next[ends[end]!]!++] = ends[end ^ 1]!;

    let kept = 0;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const row = targets.subarray(offsets[vertex], next[vertex]).sort();
      offsets[vertex] = kept;
      let previous = -1;
      for (let index = 0; index < row.length; index++) {
        if (row[index] !== previous) targets[kept++] = previous = row[index]!;
      }
    }
    offsets[vertexCount] = kept;
    const merged = (ends.length - kept) / 2;
    return { offsets, targets: targets.subarray(0, kept), loops: this.loops, merged };
  }
}
