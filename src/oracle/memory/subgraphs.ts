import { rowOf } from '../adjacency.js';
import { EdgeCollector, type SimpleGraph } from '../edge-collector.js';

/** A graph on some of another's vertices. `origins` has each one's number in that other. */
export interface Part {
  readonly graph: SimpleGraph;
  readonly origins: Uint32Array;
}

/** The vertices that `keeps` passes, and those of the edges among them that `links` does. */
export function induced(
  graph: SimpleGraph,
  keeps: (vertex: number) => boolean,
  links: (a: number, b: number) => boolean = () => true,
): Part {
  const { signs, weights } = graph;
  const { origins, numbers } = renumber(graph, keeps);
  const edges = new EdgeCollector(signs ? 'sum' : weights && 'total');
  for (const vertex of origins) {
    for (let arc = graph.offsets[vertex]!; arc < graph.offsets[vertex + 1]!; arc++) {
      const other = graph.targets[arc]!;
      if (vertex < other && numbers[other]! >= 0 && links(vertex, other))
        edges.add(numbers[vertex]!, numbers[other]!, (signs ?? weights)?.[arc]);
    }
  }
  const { loops, merged, cancelled } = graph;
  return { graph: { ...edges.build(origins.length), loops, merged, cancelled }, origins };
}

/** The one-mode projection: the vertices that `keeps` passes, linked by how many neighbours they share that `joins` does. */
export function projected(
  graph: SimpleGraph,
  keeps: (vertex: number) => boolean,
  joins: (vertex: number) => boolean,
): Part {
  const { origins, numbers } = renumber(graph, keeps);
  const edges = new EdgeCollector('total');
  const shared = new Uint32Array(origins.length);
  origins.forEach((vertex, own) => {
    const reached: number[] = [];
    for (const middle of rowOf(graph, vertex)) {
      if (!joins(middle)) continue;
      for (const other of rowOf(graph, middle))
        if (numbers[other]! > own && shared[numbers[other]!]!++ === 0)
          reached.push(numbers[other]!);
    }
    for (const other of reached) {
      edges.add(own, other, shared[other]);
      shared[other] = 0;
    }
  });
  return { graph: edges.build(origins.length), origins };
}

function renumber(
  graph: SimpleGraph,
  keeps: (vertex: number) => boolean,
): { origins: Uint32Array; numbers: Int32Array } {
  const numbers = new Int32Array(graph.offsets.length - 1).fill(-1);
  const origins = Uint32Array.from(numbers.keys()).filter((vertex) => keeps(vertex));
  origins.forEach((vertex, number) => (numbers[vertex] = number));
  return { origins, numbers };
}
