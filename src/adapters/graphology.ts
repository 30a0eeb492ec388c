import type { AbstractGraph, Attributes } from 'graphology-types';
import { GraphsondeError } from '../core/errors.js';
import { group, text } from '../core/option-types.js';
import { resolveOptions, type OptionsOf } from '../core/options.js';
import { GraphBuilder, typeIn } from '../oracle/memory/graph-builder.js';
import { NameTable } from '../oracle/memory/names.js';
import { neighborhoodOf, signedNeighborhoodOf } from '../oracle/neighborhood.js';
import { propertyValues, unknownProperty } from '../oracle/properties.js';
import { isShaped, SHAPING_OPTIONS } from '../oracle/shaping.js';
import { SIGN_OPTIONS, SignReader, type SignOptions } from '../oracle/sign-reader.js';
import type { EdgeSlots, Oracle, Slot, SlotPair } from '../oracle/types.js';

const GRAPHOLOGY_OPTIONS = {
  /** Reads signs too, from an edge attribute: "sign" by default. */
  signs: group<SignOptions & { readonly attribute?: string }>({
    ...SIGN_OPTIONS,
    attribute: text(),
  }),
  ...SHAPING_OPTIONS,
};

export interface GraphologyOptions extends OptionsOf<typeof GRAPHOLOGY_OPTIONS> {}

/**
 * An oracle over a graphology graph of any kind: directed, undirected, mixed or multi. It lists the
 * nodes once and reads edges only when asked. A node that is dropped later becomes an empty slot;
 * wrap the graph again after adding to it. With a weight, or with anything left out, it copies the graph instead.
 */
export function fromGraphology(graph: AbstractGraph, options: GraphologyOptions = {}): Oracle {
  if (typeof graph?.forEachNeighbor !== 'function') {
    throw new GraphsondeError(
      'INVALID_GRAPH',
      'fromGraphology needs a graphology instance. For serialised data, call Graph.from(data) first.',
    );
  }
  const { signs } = resolveOptions('fromGraphology', GRAPHOLOGY_OPTIONS, options);
  const reader = signs && new SignReader(signs);
  const attribute = signs?.attribute ?? 'sign';
  const signIn = (attributes: Attributes): unknown => attributes[attribute];
  if (
    reader &&
    graph.size > 0 &&
    !graph.someEdge((_, attributes) => signIn(attributes) !== undefined)
  ) {
    throw new GraphsondeError(
      'NO_SIGNS',
      `No edge has the attribute "${attribute}". Name the one that holds the signs in signs.attribute.`,
    );
  }
  if (isShaped(options)) return copyOf(graph, options, options.weight ?? attribute);
  const names = new NameTable();
  graph.forEachNode((node) => void names.intern(node));
  const nodeAt = (slot: Slot): string | null =>
    slot >= 0 && slot < names.count && graph.hasNode(names.nameOf(slot))
      ? names.nameOf(slot)
      : null;
  const edgesOf = (node: string): [Slot, unknown][] =>
    graph.mapEdges(node, (_, attributes, source, target) => [
      names.find(source === node ? target : source) ?? -1,
      signIn(attributes),
    ]);
  const storedBetween = (pair: SlotPair): unknown[] => {
    const [a, b] = pair.map(nodeAt);
    return a === null || b === null || a === b
      ? []
      : graph.mapEdges(a, b, (_, attributes) => signIn(attributes));
  };
  const simple = graph.type === 'undirected' && !graph.multi && !reader;

  return {
    slotCount: names.count,
    vertexCount: names.count,
    canExclude: true,
    edgeCount: simple ? graph.size - graph.selfLoopCount : null,
    description: {
      kind: 'graphology',
      sampling:
        'Vertices are drawn uniformly from the nodes that the graph had when it was opened.',
      details: { type: graph.type, multi: graph.multi, storedEdges: graph.size },
      warnings: [],
    },
    edgeSlots: async () => edgeSlotsOf(graph, names),
    degreeBounds: async (slots) =>
      slots.map(nodeAt).map((node) => (node === null ? 0 : graph.degree(node))),
    neighbors: async (slots, context) =>
      slots.map((slot) => {
        const node = nodeAt(slot);
        if (node === null) return null;
        const edges = edgesOf(node);
        return reader
          ? signedNeighborhoodOf(slot, edges, reader, context)
          : neighborhoodOf(
              slot,
              edges.map(([end]) => end),
            );
      }),
    ...(reader && {
      signDoubt: () => reader.doubt,
      signs: async (pairs, context) =>
        pairs.map((pair) => reader.signOf(...pair, storedBetween(pair), context)),
    }),
    propertiesOf: async (slots, properties) => {
      checkAttributes(graph, properties);
      return slots
        .map(nodeAt)
        .map((node) =>
          node === null
            ? []
            : properties.flatMap((name) =>
                propertyValues(name, graph.getNodeAttribute(node, name)),
              ),
        );
    },
    namesOf: async (slots) => slots.map(nodeAt),
    slotsOf: async (wanted) =>
      wanted.map((name) => (graph.hasNode(name) ? names.find(name) : null)),
  };
}

function copyOf(graph: AbstractGraph, options: GraphologyOptions, valueAttribute: string): Oracle {
  const builder = new GraphBuilder(options);
  graph.forEachNode((node, attributes) => void builder.addVertex(node, attributes));
  graph.forEachEdge((_, attributes, source, target) =>
    builder.addEdge(
      source,
      target,
      attributes[valueAttribute],
      builder.needsTypes ? typeIn(attributes) : undefined,
    ),
  );
  return builder.finish({
    kind: 'graphology',
    details: { type: graph.type, multi: graph.multi, storedEdges: graph.size },
  });
}

function checkAttributes(graph: AbstractGraph, wanted: readonly string[]): void {
  const unknown = wanted.find((name) => !graph.someNode((_, own) => Object.hasOwn(own, name)));
  if (unknown === undefined) return;
  const known = new Set<string>();
  graph.forEachNode((_, own) => Object.keys(own).forEach((name) => known.add(name)));
  throw unknownProperty(unknown, [...known]);
}

/** Of the edges between two nodes, only the one with the least key fills its slot. */
function edgeSlotsOf(graph: AbstractGraph, names: NameTable): EdgeSlots {
  const keys = graph.edges();
  const pairAt = (slot: number): SlotPair | null => {
    const key = keys[slot];
    if (key === undefined || !graph.hasEdge(key)) return null;
    const ends = graph.extremities(key);
    const [a = null, b = null] = ends.map((node) => names.find(node));
    return a === null || b === null || a === b || graph.someEdge(...ends, (other) => other < key)
      ? null
      : [a, b];
  };
  return { slotCount: graph.size, storedCount: graph.size, at: async (slots) => slots.map(pairAt) };
}
