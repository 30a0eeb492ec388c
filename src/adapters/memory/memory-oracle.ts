import { GraphsondeError } from '../../oracle/errors.js';
import type { NeighborOracle, Slot, SourceDescription } from '../../oracle/types.js';
import { EdgeCollector, type SimpleGraph } from '../../oracle/edge-collector.js';
import { NameTable, type Names } from './names.js';

type Origin = Pick<SourceDescription, 'kind'> & Partial<SourceDescription>;

export function memoryOracle(graph: SimpleGraph, names: Names, origin: Origin): NeighborOracle {
  const { offsets, targets, loops, merged } = graph;
  const holds = (slot: Slot): boolean => Number.isInteger(slot) && slot >= 0 && slot < names.count;
  return {
    slotCount: names.count,
    vertexCount: names.count,
    edgeCount: targets.length / 2,
    description: {
      kind: origin.kind,
      sampling: 'The graph is in memory, and vertices are drawn uniformly from it.',
      details: { ...origin.details, loopsDropped: loops, repeatsMerged: merged },
      warnings: origin.warnings ?? [],
    },
    neighbors: async (slots) =>
      slots.map((slot) =>
        holds(slot) ? { neighbors: targets.subarray(offsets[slot], offsets[slot + 1]) } : null,
      ),
    namesOf: async (slots) => slots.map((slot) => (holds(slot) ? names.nameOf(slot) : null)),
    slotsOf: async (wanted) => wanted.map((name) => names.find(name)),
  };
}

export type VertexName = string | number | bigint;

/**
 * An oracle over edges that are already in memory. Direction, loops and repeats are dropped.
 * `vertices` adds those that have no edge.
 */
export function fromEdges(
  edges: Iterable<readonly [VertexName, VertexName]>,
  vertices: Iterable<VertexName> = [],
): NeighborOracle {
  const names = new NameTable();
  const collector = new EdgeCollector();
  const intern = (name: unknown): number => {
    if (['string', 'number', 'bigint'].includes(typeof name)) return names.intern(String(name));
    throw new GraphsondeError(
      'INVALID_GRAPH',
      `fromEdges got ${String(name)} as a vertex. Give each edge as [source, target], both strings or numbers.`,
    );
  };
  for (const vertex of vertices) intern(vertex);
  for (const edge of edges) {
    const [source, target] = Array.isArray(edge) ? edge : [];
    collector.add(intern(source), intern(target));
  }
  return memoryOracle(collector.build(names.count), names, { kind: 'memory' });
}
