import { arcBetween, degreeOf, neighborhoodIn, sourceOfArc } from '../adjacency.js';
import type { SimpleGraph } from '../edge-collector.js';
import type {
  Oracle,
  Sign,
  SignDoubt,
  Slot,
  SlotPair,
  SourceDescription,
  WeightDescription,
} from '../types.js';
import { volumeOf } from '../weights.js';
import type { Names } from './names.js';
import type { PropertyTable } from './property-table.js';

export type Origin = Pick<SourceDescription, 'kind'> &
  Partial<SourceDescription> & {
    readonly unsignedCount?: number;
    readonly properties?: Pick<PropertyTable, 'valuesOf'>;
    readonly canExclude?: boolean;
    readonly weights?: WeightDescription;
    readonly signDoubt?: SignDoubt | undefined;
  };

export function memoryOracle(graph: SimpleGraph, names: Names, origin: Origin): Oracle {
  const { offsets, targets, signs } = graph;
  const { unsignedCount = 0, properties } = origin;
  const holds = (slot: Slot): boolean => Number.isInteger(slot) && slot >= 0 && slot < names.count;
  const edgeAt = (arc: number): SlotPair => [sourceOfArc(offsets, arc), targets[arc]!];
  const signOf = ([a, b]: SlotPair): Sign =>
    holds(a) ? ((signs![arcBetween(graph, a, b)] ?? 0) as Sign) : 0;
  const totalWeight = graph.weights && volumeOf(graph) / 2;
  const signDetails = signs && {
    negativeEdges: signs.reduce((count, sign) => count + (sign < 0 ? 0.5 : 0), 0),
    pairsCancelled: graph.cancelled,
    unsignedEdges: unsignedCount,
  };
  return {
    slotCount: names.count,
    vertexCount: names.count,
    ...(origin.canExclude && { canExclude: true }),
    edgeCount: targets.length / 2,
    unsignedCount,
    ...(signDetails && {
      signCounts: { negative: signDetails.negativeEdges, cancelled: graph.cancelled },
    }),
    ...(graph.weights && {
      weights: { name: 'weight', asked: true, ...origin.weights, total: totalWeight },
    }),
    ...(signs && { signDoubt: () => origin.signDoubt }),
    description: {
      kind: origin.kind,
      sampling: 'The graph is in memory, and vertices are drawn uniformly from it.',
      details: {
        ...origin.details,
        loopsDropped: graph.loops,
        repeatsMerged: graph.merged,
        ...signDetails,
        ...(totalWeight && { totalWeight }),
      },
      warnings: origin.warnings ?? [],
      choices: origin.choices,
    },
    edgeSlots: async () => ({
      slotCount: targets.length,
      storedCount: targets.length / 2,
      at: async (arcs) => arcs.map(edgeAt),
    }),
    degreeBounds: async (slots) => slots.map((slot) => (holds(slot) ? degreeOf(graph, slot) : 0)),
    neighbors: async (slots) =>
      slots.map((slot) => (holds(slot) ? neighborhoodIn(graph, slot) : null)),
    ...(signs && { signs: async (pairs) => pairs.map(signOf) }),
    ...(properties && {
      propertiesOf: async (slots, wanted) => properties.valuesOf(slots, wanted),
    }),
    namesOf: async (slots) => slots.map((slot) => (holds(slot) ? names.nameOf(slot) : null)),
    slotsOf: async (wanted) => wanted.map((name) => names.find(name)),
  };
}
