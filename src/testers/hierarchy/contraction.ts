import type { Tree } from '../../core/sections.js';
import { ancestorSizes, type Contracted } from './tree.js';

/** One end of an edge. Group k, after the k clusters, holds the outliers. */
export interface End {
  readonly group: number;
  readonly degree: number;
  /** In [0, 1), fixed for each vertex. It orders vertices of equal degree. */
  readonly tie: number;
}

export interface ObservedEdge<Vertex extends End = End> {
  readonly ends: readonly [Vertex, Vertex];
  readonly weight: number;
  /** It seems to leave its cluster, but one of its ends was placed by a close vote. */
  readonly doubtful?: boolean;
}

/** Observed edges, with their ends in the order of the degree-ordered tree. End 2e + i is edge e's i-th. */
export class RankedEdges {
  readonly order: Uint32Array;

  /** `vertices` counts those that have an edge. */
  constructor(
    readonly edges: readonly ObservedEdge[],
    readonly groups: number,
    readonly vertices: number,
  ) {
    const keys = new Float64Array(2 * edges.length).map((_, end) => keyOf(this.endAt(end)));
    this.order = new Uint32Array(keys.length)
      .map((_, end) => end)
      .sort((a, b) => keys[a]! - keys[b]!);
  }

  endAt(end: number): End {
    return this.edges[end >>> 1]!.ends[end & 1]!;
  }
}

/** Sizes, links and costs from a weighted sample of the edges. From all edges they are exact. */
export class Contraction implements Contracted {
  readonly sizes: number[];
  /** Symmetric, with the edges inside a group on the diagonal. */
  readonly links: number[][];
  private readonly edges: readonly ObservedEdge[];
  /** How many edges of the graph each observed one stands for. */
  private readonly weights: Float64Array;
  /** For each end, the vertices that come before it in its group. */
  private readonly ranks: Float64Array;

  /** An end of degree d stands for 1 / d of a vertex. `omits` leaves edges out, to see what rests on them. */
  constructor(ranked: RankedEdges, omits: (edge: number) => boolean = () => false) {
    const { edges, groups, vertices, order } = ranked;
    const weights = new Float64Array(edges.length).map((_, edge) =>
      omits(edge) ? 0 : edges[edge]!.weight,
    );
    const total = edges.reduce(
      (sum, { ends }, edge) =>
        sum + weights[edge]! / ends[0].degree + weights[edge]! / ends[1].degree,
      0,
    );
    this.edges = edges;
    this.weights = weights.map((weight) => (weight * vertices) / total);
    this.sizes = Array<number>(groups).fill(0);
    this.links = this.sizes.map(() => [...this.sizes]);
    edges.forEach(({ ends: [a, b] }, edge) => {
      this.links[b.group]![a.group] = this.links[a.group]![b.group]! += this.weights[edge]!;
    });
    this.ranks = new Float64Array(order.length);
    const latest = this.sizes.map(() => ({ key: NaN, rank: 0 }));
    order.forEach((position) => {
      const end = ranked.endAt(position);
      const vertex = latest[end.group]!;
      // The ends of one vertex share its key, and so its rank.
      if (vertex.key !== keyOf(end)) {
        vertex.key = keyOf(end);
        vertex.rank = Math.round(this.sizes[end.group]!);
      }
      this.ranks[position] = vertex.rank;
      this.sizes[end.group]! += this.weights[position >>> 1]! / end.degree;
    });
  }

  /** The Dasgupta cost of `tree` with each group's degree-ordered tree in place of its leaf. */
  costOf(tree: Tree<number>): number {
    const { sizes, ranks, weights } = this;
    const ancestors = ancestorSizes(tree, sizes);
    return this.edges.reduce((sum, { ends: [a, b] }, edge) => {
      const size =
        a.group === b.group
          ? sizeAtSplit(Math.round(sizes[a.group]!), ranks[2 * edge]!, ranks[2 * edge + 1]!)
          : ancestors[a.group]![b.group]!;
      return sum + weights[edge]! * size;
    }, 0);
  }

  /** The estimate of Kapralov and others (2025) for an expander: the sum, over classes of degree d to 2d, of d × size × rank. */
  degreeClassCost(): number {
    const classes: number[] = Array<number>(54).fill(0);
    this.edges.forEach(({ ends }, edge) => {
      for (const { degree } of ends)
        classes[Math.floor(Math.log2(degree))]! += this.weights[edge]! / degree;
    });
    let rank = 0;
    return classes.reduceRight((sum, size, power) => sum + 2 ** power * size * (rank += size), 0);
  }
}

/** Ascending keys are descending degrees. */
function keyOf({ degree, tie }: End): number {
  return tie - degree;
}

/** In the degree-ordered tree, the largest power of two below a node's size goes to the left. */
function sizeAtSplit(size: number, a: number, b: number): number {
  while (size > 2) {
    const left = 2 ** Math.floor(Math.log2(size - 1));
    if (a < left !== b < left) break;
    const skipped = a < left ? 0 : left;
    size = a < left ? left : size - left;
    a -= skipped;
    b -= skipped;
  }
  return size;
}
