import type { WeightedAdjacency } from '../../oracle/adjacency.js';
import { PAGE_RANK } from '../tuning.js';
import type { SeenGraph } from './seen-graph.js';

/** The vertices that a search has read, numbered from its seed on, with the edges among them. */
export interface Region extends WeightedAdjacency {
  /** Each one's number in the seen graph. */
  readonly vertices: readonly number[];
  /** In the whole graph, and with weights their sums. */
  readonly degrees: Float64Array;
}

/**
 * Personalised PageRank around one seed, which reads the vertices on which its mass piles up.
 *
 * Source: Andersen, Chung and Lang, "Local Graph Partitioning using PageRank Vectors" (2006). Their
 * pushes read one vertex at a time; here mass is pushed among the vertices read so far, and then many
 * are read at once.
 */
export class LocalPageRank {
  /** The vertices to read next. Empty once the seed's whole component has been read. */
  private wanted: number[];
  private readonly vertices: number[] = [];
  /** For each read vertex, the mass that has passed through it, over its degree. */
  private flow = new Float64Array(0);
  private sorted: Uint32Array | undefined;
  region!: Region;
  /** True once there is nothing left to read. */
  exhausted = false;

  constructor(
    readonly graph: SeenGraph,
    readonly seed: number,
  ) {
    this.wanted = [seed];
  }

  get size(): number {
    return this.vertices.length;
  }

  /** Chooses up to `count` vertices, which the caller reads before it calls `advance`. */
  choose(count: number): readonly number[] {
    if (this.size > 0) {
      const { graph } = this;
      const { scores } = graph.scratch();
      const frontier = this.spill(scores);
      this.wanted = graph.highest(frontier, (vertex) => scores[vertex]!, count);
      for (const vertex of frontier) scores[vertex] = 0;
      this.exhausted = frontier.length === 0;
    }
    return this.wanted;
  }

  advance(): void {
    if (this.wanted.length === 0) return;
    for (const vertex of this.wanted) this.vertices.push(vertex);
    this.wanted = [];
    this.region = regionOf(this.graph, this.vertices);
    const { offsets, targets, weights, degrees } = this.region;
    const flow = new Float64Array(this.size);
    flow.set(this.flow);
    for (let pass = 0; pass < PAGE_RANK.passes; pass++) {
      for (let at = 0; at < flow.length; at++) {
        let incoming = 0;
        for (let arc = offsets[at]!, end = offsets[at + 1]!; arc < end; arc++)
          incoming += weights ? weights[arc]! * flow[targets[arc]!]! : flow[targets[arc]!]!;
        flow[at] = ((at === 0 ? 1 : 0) + (1 - PAGE_RANK.restart) * incoming) / (degrees[at]! || 1);
      }
    }
    this.flow = flow;
    this.sorted = undefined;
  }

  /** The region's vertices by falling PageRank over degree: the order of a sweep. The seed comes first. */
  order(): Uint32Array {
    const { flow, graph, vertices } = this;
    this.sorted ??= Uint32Array.from(
      [...flow.keys()]
        .filter((at) => at === 0 || !graph.incomplete.has(vertices[at]!))
        .sort((a, b) => (a === 0 ? -1 : b === 0 ? 1 : flow[b]! - flow[a]!)),
    );
    return this.sorted;
  }

  /** Adds to `scores` the mass that leaves the region, and gives the vertices on which it lands. */
  private spill(scores: Float64Array): number[] {
    const { graph, vertices, flow } = this;
    const frontier: number[] = [];
    for (const vertex of vertices) scores[vertex] = -Infinity;
    for (let at = 0; at < vertices.length; at++) {
      const neighbors = graph.neighborsOf(vertices[at]!);
      const weights = graph.weightsOf(vertices[at]!);
      const mass = flow[at]!;
      for (let on = 0; on < neighbors.length; on++) {
        const other = neighbors[on]!;
        if (scores[other] === 0) frontier.push(other);
        scores[other]! += (weights ? weights[on]! * mass : mass) || Number.MIN_VALUE;
      }
    }
    for (const vertex of vertices) scores[vertex] = 0;
    return frontier;
  }
}

/** The edges among some vertices that have been read. */
export function regionOf(graph: SeenGraph, vertices: readonly number[]): Region {
  const { marks } = graph.scratch();
  const degrees = new Float64Array(vertices.length);
  let entries = 0;
  for (let at = 0; at < vertices.length; at++) {
    marks[vertices[at]!] = at + 1;
    degrees[at] = graph.strengthOf(vertices[at]!);
    entries += graph.neighborsOf(vertices[at]!).length;
  }
  const offsets = new Uint32Array(vertices.length + 1);
  const targets = new Uint32Array(Math.min(entries, vertices.length ** 2));
  const weights = graph.weighted ? new Float64Array(targets.length) : undefined;
  let arcs = 0;
  for (let at = 0; at < vertices.length; at++) {
    const neighbors = graph.neighborsOf(vertices[at]!);
    const own = graph.weightsOf(vertices[at]!);
    for (let on = 0; on < neighbors.length; on++) {
      const mark = marks[neighbors[on]!]!;
      if (mark === 0) continue;
      if (weights) weights[arcs] = own![on]!;
      targets[arcs++] = mark - 1;
    }
    offsets[at + 1] = arcs;
  }
  for (const vertex of vertices) marks[vertex] = 0;
  return {
    vertices: [...vertices],
    degrees,
    offsets,
    targets: targets.slice(0, arcs),
    weights: weights?.slice(0, arcs),
  };
}

/** Grows searches side by side, each to the next of `sizes` in one round of lookups for all. */
export async function growTogether(
  searches: readonly LocalPageRank[],
  sizes: readonly number[],
): Promise<void> {
  for (const size of sizes) {
    const active = searches.filter((search) => !search.exhausted && search.size < size);
    if (active.length === 0) continue;
    await active[0]!.graph.read(active.flatMap((search) => search.choose(size - search.size)));
    for (const search of active) search.advance();
  }
}

/** Sizes from just above `from` up to `to`, each about `factor` times the last. */
export function growthSteps(from: number, to: number, factor: number): number[] {
  const sizes: number[] = [];
  for (let size = from; size < to; sizes.push(size)) {
    size = size === 0 ? 1 : Math.ceil(factor * size) + 2;
    if (size * Math.sqrt(factor) > to) size = to;
  }
  return sizes;
}
