import { GraphsondeError } from '../../core/errors.js';
import {
  arcBetween,
  degreeOf,
  GrowingArray,
  positionOf,
  rowOf,
  type Adjacency,
  type WeightedAdjacency,
} from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';

/** Six entries for each triangle: a gigabyte, and minutes of solving. */
const MOST_ENTRIES = 240_000_000;

/** The common entries of two ascending lists. */
export function commonOf(a: ArrayLike<Slot>, b: ArrayLike<Slot>): Slot[] {
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  const common: Slot[] = [];
  if (long.length > 8 * short.length) {
    for (let at = 0; at < short.length; at++)
      if (positionOf(long, short[at]!) >= 0) common.push(short[at]!);
    return common;
  }
  for (let at = 0, on = 0; at < short.length; at++) {
    while (on < long.length && long[on]! < short[at]!) on++;
    if (long[on] === short[at]) common.push(short[at]!);
  }
  return common;
}

/** Builds rows one after another. `addRows` adds entries and ends each row. */
function rowsFrom(addRows: (add: (entry: number) => void, end: () => void) => void): Adjacency {
  const offsets = new GrowingArray(Uint32Array);
  const targets = new GrowingArray(Uint32Array);
  offsets.push(0);
  addRows(
    (entry) => targets.push(entry),
    () => {
      offsets.push(targets.length);
      if (targets.length > MOST_ENTRIES) {
        throw new GraphsondeError(
          'LIMIT_EXCEEDED',
          `Exhaustive mode takes at most ${MOST_ENTRIES / 6} triangles. Use sampled mode.`,
        );
      }
    },
  );
  return { offsets: offsets.view(), targets: targets.view() };
}

/** The edges that lie in a triangle, each weighted by the number of them. */
export function vertexTriangleGraph(graph: Adjacency): WeightedAdjacency {
  const { offsets, targets } = graph;
  const size = offsets.length - 1;
  const counts = new Uint32Array(targets.length);
  const marks = new Uint32Array(size);
  // Each edge is counted from its end of higher degree, so that no hub's list is read once for each neighbour.
  for (let vertex = 0; vertex < size; vertex++) {
    for (const other of rowOf(graph, vertex)) marks[other] = vertex + 1;
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
      const other = targets[arc]!;
      if ((degreeOf(graph, other) - degreeOf(graph, vertex) || other - vertex) > 0) continue;
      let common = 0;
      for (let on = offsets[other]!, end = offsets[other + 1]!; on < end; on++)
        if (marks[targets[on]!] === vertex + 1) common++;
      counts[arc] = counts[arcBetween(graph, other, vertex)] = common;
    }
  }
  const rows = rowsFrom((add, end) => {
    for (let vertex = 0; vertex < size; vertex++) {
      for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++)
        if (counts[arc]! > 0) add(targets[arc]!);
      end();
    }
  });
  return { ...rows, weights: counts.filter((count) => count > 0) };
}

/** The edges as vertices, joined where they share a triangle. */
export function edgeTriangleGraph(graph: Adjacency): Adjacency {
  const numbers = new Uint32Array(graph.targets.length);
  const edges: [number, number][] = [];
  for (let a = 0; a + 1 < graph.offsets.length; a++) {
    for (const b of rowOf(graph, a).filter((other) => other > a)) {
      numbers[arcBetween(graph, a, b)] = numbers[arcBetween(graph, b, a)] = edges.push([a, b]) - 1;
    }
  }
  return rowsFrom((add, end) => {
    for (const ends of edges) {
      for (const third of commonOf(rowOf(graph, ends[0]), rowOf(graph, ends[1]))) {
        for (const vertex of ends) add(numbers[arcBetween(graph, vertex, third)]!);
      }
      end();
    }
  });
}
