import type { AbstractGraph } from 'graphology-types';
import { GraphsondeError } from '../oracle/errors.js';
import type { NeighborOracle } from '../oracle/types.js';
import { NameTable } from './memory/names.js';

/**
 * An oracle over a graphology graph of any kind: directed, undirected, mixed or multi. It lists the
 * nodes once and reads edges only when asked, so later changes to edges are seen, a dropped node
 * becomes an empty slot, and nodes added later are ignored.
 */
export function fromGraphology(graph: AbstractGraph): NeighborOracle {
  if (typeof graph?.forEachNeighbor !== 'function') {
    throw new GraphsondeError(
      'INVALID_GRAPH',
      'fromGraphology needs a graphology instance. For serialised data, call Graph.from(data) first.',
    );
  }
  const names = new NameTable();
  graph.forEachNode((node) => void names.intern(node));
  const nodeAt = (slot: number): string | null =>
    slot >= 0 && slot < names.count && graph.hasNode(names.nameOf(slot))
      ? names.nameOf(slot)
      : null;
  const simple = graph.type === 'undirected' && !graph.multi;

  return {
    slotCount: names.count,
    vertexCount: names.count,
    edgeCount: simple ? graph.size - graph.selfLoopCount : null,
    description: {
      kind: 'graphology',
      sampling:
        'Vertices are drawn uniformly from the nodes that the graph had when it was opened.',
      details: { type: graph.type, multi: graph.multi, storedEdges: graph.size },
      warnings: [],
    },
    neighbors: async (slots) =>
      slots.map((slot) => {
        const node = nodeAt(slot);
        if (node === null) return null;
        const found = new Set<number>();
        graph.forEachEdge(node, (_edge, _attributes, source, target) => {
          const other = names.find(source === node ? target : source);
          if (other !== null && other !== slot) found.add(other);
        });
        return { neighbors: Uint32Array.from(found).sort() };
      }),
    namesOf: async (slots) => slots.map(nodeAt),
    slotsOf: async (wanted) =>
      wanted.map((name) => (graph.hasNode(name) ? names.find(name) : null)),
  };
}
