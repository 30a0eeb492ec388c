import { arcBetween, type SignedAdjacency } from '../../../oracle/adjacency.js';
import { cycleWitness, type SignedEdge, type SlotWitness } from '../findings.js';
import { componentsOf, PathFinder, traverse, type Usable } from './paths.js';

/** The camp of each vertex. */
export type Partition = Uint32Array;

export function satisfiedBy({ targets, signs }: SignedAdjacency, camps: Partition): Usable {
  return (vertex, arc) => (camps[vertex] === camps[targets[arc]!]) === signs[arc]! > 0;
}

/** Each edge that passes `test`, once. */
export function* edgesWhere(
  { offsets, targets, signs }: SignedAdjacency,
  test: Usable,
): Generator<SignedEdge> {
  for (let vertex = 0; vertex + 1 < offsets.length; vertex++) {
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
      if (vertex < targets[arc]! && test(vertex, arc)) yield [vertex, targets[arc]!, signs[arc]!];
    }
  }
}

export function keepArcs(
  graph: SignedAdjacency,
  keep: (vertex: number, arc: number) => boolean,
): SignedAdjacency {
  const offsets = new Uint32Array(graph.offsets.length);
  const targets = new Uint32Array(graph.targets.length);
  const signs = new Int8Array(graph.targets.length);
  let kept = 0;
  for (let vertex = 0; vertex + 1 < offsets.length; vertex++) {
    for (let arc = graph.offsets[vertex]!; arc < graph.offsets[vertex + 1]!; arc++) {
      if (!keep(vertex, arc)) continue;
      targets[kept] = graph.targets[arc]!;
      signs[kept++] = graph.signs[arc]!;
    }
    offsets[vertex + 1] = kept;
  }
  return { offsets, targets: targets.subarray(0, kept), signs: signs.subarray(0, kept) };
}

export function frustratedEdges(graph: SignedAdjacency, camps: Partition): Generator<SignedEdge> {
  const satisfied = satisfiedBy(graph, camps);
  return edgesWhere(graph, (vertex, arc) => !satisfied(vertex, arc));
}

/**
 * The only partition that can work, up to renaming: one camp; two, by the signs along a spanning
 * forest; or as many as there are positively connected sets.
 */
export function forcedPartition(graph: SignedAdjacency, mostCamps: number): Partition {
  if (mostCamps > 2) return componentsOf(graph, (_, arc) => graph.signs[arc]! > 0);
  const camps = new Uint32Array(graph.offsets.length - 1);
  if (mostCamps === 1) return camps;
  traverse(
    graph,
    () => true,
    (vertex, parent, arc) => {
      if (parent >= 0) camps[vertex] = camps[parent]! ^ (graph.signs[arc]! < 0 ? 1 : 0);
    },
  );
  return camps;
}

/**
 * A witness that the forced partition fails, if it does: a negative edge (one camp), a cycle with an odd
 * number of negative edges (two), or a cycle with exactly one (more).
 */
export function findContradiction(
  graph: SignedAdjacency,
  mostCamps: number,
): SlotWitness | undefined {
  const camps = forcedPartition(graph, mostCamps);
  const [edge] = frustratedEdges(graph, camps);
  if (!edge) return undefined;
  if (mostCamps === 1) return { kind: 'edges', edges: [edge] };
  const usable: Usable =
    mostCamps === 2 ? satisfiedBy(graph, camps) : (_, arc) => graph.signs[arc]! > 0;
  const path = new PathFinder(graph).find(edge[0], edge[1], usable)!;
  const signs = path.map(
    (vertex, index) => graph.signs[arcBetween(graph, vertex, path[(index + 1) % path.length]!)]!,
  );
  return cycleWitness(path, signs);
}

/** The same witness about other names for the vertices. */
export function renamed({ kind, edges }: SlotWitness, names: ArrayLike<number>): SlotWitness {
  return { kind, edges: edges.map(([a, b, sign]) => [names[a]!, names[b]!, sign]) };
}
