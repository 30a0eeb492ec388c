/**
 * A vertex's position in an oracle: an integer from 0 up to `slotCount`. A slot may be empty, as
 * the id space of a database has holes.
 */
export type Slot = number;

/** Positive, negative, or 0 where the pair has no edge. */
export type Sign = 1 | -1 | 0;

export type SlotPair = readonly [Slot, Slot];

/** One vertex's neighbours in the simple, undirected view of the graph. */
export interface Neighborhood {
  /** Ascending, without repeats and without the vertex itself. */
  readonly neighbors: ArrayLike<Slot>;
  /** 1 or -1 for each neighbour, where the graph has signs. */
  readonly signs?: ArrayLike<number>;
  /** Above 0 for each neighbour, where the graph has `weights`. */
  readonly weights?: ArrayLike<number>;
  /** Set when the adapter stopped reading at its per-vertex cap. */
  readonly truncated?: boolean;
}

export interface RequestContext {
  /** Fires when nobody waits for the answer any more. */
  readonly signal?: AbortSignal;
  /** To be called for each edge that is left out for having no sign, with a key that identifies it. */
  readonly onUnsigned?: (edge: string) => void;
  /** The names are only to be shown, so a vertex that lacks one gets a stand-in instead of an error. */
  readonly forDisplay?: boolean;
}

/** What an adapter knows about its source, for `info` and for results' warnings. */
export interface SourceDescription {
  readonly kind: string;
  /** How vertices are drawn, in one sentence. */
  readonly sampling: string;
  readonly details: Readonly<Record<string, string | number | boolean | null>>;
  readonly warnings: readonly string[];
  /** The options that chose this graph within the source. A baseline is only compared under the same ones. */
  readonly choices?: Readonly<Record<string, string>>;
  /** Set where a name may later belong to another vertex, as a Neo4j node id does. */
  readonly temporaryNames?: boolean;
}

/**
 * `edges`: each edge is kept with probability `share`, and each triangle with one probability too.
 * `vertices`: each vertex is kept with that probability, with all edges among those kept.
 */
export interface SketchDescription {
  readonly kind: 'edges' | 'vertices';
  readonly share: number;
}

/** One value of one of a vertex's properties. A list gives several, and a label has the property "label". */
export type PropertyValue = readonly [property: string, value: string];

export interface WeightDescription {
  /** What the weights are, such as the name of a property. */
  readonly name: string;
  /** False for weights that come with the graph, which a check that cannot use them may ignore. */
  readonly asked: boolean;
  /** Of all edges, where that is known. */
  readonly total?: number;
}

/** Values that may be ratings rather than signs: only 0 and 1, or of several sizes and none negative. */
export type SignDoubt = 'zero-one' | 'all-positive';

/** What there is to choose from in a property graph. */
export interface GraphSchema {
  /** `properties` are those of a sample. */
  readonly labels: readonly {
    readonly name: string;
    readonly count: number;
    readonly properties: readonly string[];
  }[];
  /** `from` and `to` count the relationships by each label of their start and of their end. */
  readonly types: readonly {
    readonly name: string;
    readonly count: number;
    readonly from: Readonly<Record<string, number>>;
    readonly to: Readonly<Record<string, number>>;
    readonly properties: readonly string[];
  }[];
  readonly suggestions: readonly { readonly command: string; readonly purpose: string }[];
}

/** The vertices of a graph, and the translation between slots and users' names. */
export interface VertexSet {
  readonly slotCount: number;
  readonly vertexCount: number;
  /** Set where `vertexCount` comes from a sample. */
  readonly vertexCountIsEstimate?: boolean;
  /** Where the adapter has left out vertices that can have no edge: the count with them. */
  readonly storedVertexCount?: number;
  /** Set if its adapter can leave vertices out by name, label or degree. */
  readonly canExclude?: boolean;
  /** Set if its lists of neighbours have weights. */
  readonly weights?: WeightDescription;
  /** Distinct undirected pairs, or null where counting them would take a scan. */
  readonly edgeCount: number | null;
  /** Edges that were left out for having no sign, where the adapter has counted them all. */
  readonly unsignedCount?: number;
  /** Where the adapter has counted them all: the negative edges, and the pairs whose signs cancelled. */
  readonly signCounts?: { readonly negative: number; readonly cancelled: number };
  /** The default batch size, for a store at which a larger request costs no more. */
  readonly batchSize?: number;
  /** Set when this oracle holds only a sample of the graph that is asked about. */
  readonly sketch?: SketchDescription;
  readonly description?: SourceDescription;
  /** Optional. What the adapter has met since it was opened, and a reader of results should know. */
  laterWarnings?(): readonly string[];
  /** Optional. Judges the signs that have been read so far. */
  signDoubt?(): SignDoubt | undefined;
  /** Optional. The labels and types of the whole store, whatever part of it this graph is. */
  schema?(context?: RequestContext): Promise<GraphSchema>;
  /** The name of each slot in order, or null for an empty one. */
  namesOf(slots: readonly Slot[], context?: RequestContext): Promise<(string | null)[]>;
  /** The slot of each name in order, or null for an unknown one. */
  slotsOf(names: readonly string[], context?: RequestContext): Promise<(Slot | null)[]>;
  /**
   * Optional. For each slot in order, its labels and its values of `properties`; none for an empty
   * slot. A property that no vertex has is an error, also where `slots` is empty.
   */
  propertiesOf?(
    slots: readonly Slot[],
    properties: readonly string[],
    context?: RequestContext,
  ): Promise<(readonly PropertyValue[])[]>;
}

/**
 * Edges in numbered slots, so that they can be drawn uniformly. Every edge fills equally many slots.
 * A slot may be empty, or hold a pair that turns out to be no edge because its signs cancel.
 */
export interface EdgeSlots {
  readonly slotCount: number;
  /** The edges as stored, before any are merged or filtered out. */
  readonly storedCount: number;
  at(slots: readonly number[], context?: RequestContext): Promise<(SlotPair | null)[]>;
}

export interface NeighborOracle extends VertexSet {
  /** Optional. Without it, edges are reached through vertices, which needs larger samples. */
  edgeSlots?(context?: RequestContext): Promise<EdgeSlots | undefined>;
  /**
   * Optional. For each slot, at least the length of its list of neighbours, found without reading
   * that. It lets an edge budget be kept exactly.
   */
  degreeBounds?(slots: readonly Slot[], context?: RequestContext): Promise<number[]>;
  /** One answer for each slot, in the same order; null for an empty slot. One round trip. */
  neighbors(slots: readonly Slot[], context?: RequestContext): Promise<(Neighborhood | null)[]>;
}

export interface SignedMatrixOracle extends VertexSet {
  /** One sign for each pair, in the same order. Symmetric. One round trip. */
  signs(pairs: readonly SlotPair[], context?: RequestContext): Promise<Sign[]>;
}

/** What the built-in adapters give. It has `signs` when it was opened with the `signs` option. */
export type Oracle = NeighborOracle & Partial<Pick<SignedMatrixOracle, 'signs'>>;
