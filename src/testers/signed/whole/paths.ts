import type { Adjacency } from '../../../oracle/adjacency.js';

/** Whether a search may take `arc` out of `vertex`. It must not depend on the direction. */
export type Usable = (vertex: number, arc: number) => boolean;

/** Short paths by breadth-first search from both ends, with scratch space kept between searches. */
export class PathFinder {
  /** Arcs looked at by all searches so far. */
  work = 0;
  /** Which search reached each vertex, and from which side. */
  private readonly marks: Uint32Array;
  private readonly parents: Uint32Array;
  private searches = 0;

  constructor(private readonly graph: Adjacency) {
    this.marks = new Uint32Array(graph.offsets.length - 1);
    this.parents = new Uint32Array(this.marks.length);
  }

  /** The vertices from `from` to `to`, or null if no path of at most `longest` edges exists. */
  find(from: number, to: number, usable: Usable, longest: number = Infinity): number[] | null {
    const { marks, parents } = this;
    const { offsets, targets } = this.graph;
    const base = 2 * ++this.searches;
    const fronts = [from, to].map((vertex, side) => {
      marks[vertex] = base + side;
      parents[vertex] = vertex;
      return { vertices: [vertex], arcs: offsets[vertex + 1]! - offsets[vertex]! };
    });
    for (let length = 1; length <= longest; length++) {
      const side = fronts[0]!.arcs <= fronts[1]!.arcs ? 0 : 1;
      const next = { vertices: [] as number[], arcs: 0 };
      for (const vertex of fronts[side]!.vertices) {
        this.work += offsets[vertex + 1]! - offsets[vertex]!;
        for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
          const other = targets[arc]!;
          if (marks[other] === base + side || !usable(vertex, arc)) continue;
          if (marks[other] === base + 1 - side) {
            const path = [...this.trace(vertex).reverse(), ...this.trace(other)];
            return side === 0 ? path : path.reverse();
          }
          marks[other] = base + side;
          parents[other] = vertex;
          next.vertices.push(other);
          next.arcs += offsets[other + 1]! - offsets[other]!;
        }
      }
      if (next.vertices.length === 0) return null;
      fronts[side] = next;
    }
    return null;
  }

  private trace(vertex: number): number[] {
    const path = [vertex];
    while (this.parents[vertex] !== vertex) path.push((vertex = this.parents[vertex]!));
    return path;
  }
}

/** Visits the connected components under `usable`, each vertex after the one that it was reached from. */
export function traverse(
  { offsets, targets }: Adjacency,
  usable: Usable,
  visit: (vertex: number, parent: number, arc: number) => void,
): void {
  const seen = new Uint8Array(offsets.length - 1);
  const queue = new Uint32Array(seen.length);
  let head = 0;
  let tail = 0;
  for (let root = 0; root < seen.length; root++) {
    if (seen[root]) continue;
    seen[root] = 1;
    queue[tail++] = root;
    visit(root, -1, -1);
    while (head < tail) {
      const vertex = queue[head++]!;
      for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
        const other = targets[arc]!;
        if (seen[other] || !usable(vertex, arc)) continue;
        seen[other] = 1;
        queue[tail++] = other;
        visit(other, vertex, arc);
      }
    }
  }
}

/** Numbers the connected components under `usable` from 0. */
export function componentsOf(graph: Adjacency, usable: Usable): Uint32Array {
  const components = new Uint32Array(graph.offsets.length - 1);
  let count = 0;
  traverse(
    graph,
    usable,
    (vertex, parent) => (components[vertex] = parent < 0 ? count++ : components[parent]!),
  );
  return components;
}
