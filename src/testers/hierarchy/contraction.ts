import { firstAtLeast } from '../../oracle/adjacency.js';
import { meetingSizes, type Contracted, type Tree } from './tree.js';

/** One end of an edge. Group k, after the k clusters, holds the outliers. */
export interface End {
  readonly group: number;
  readonly degree: number;
  /** In [0, 1), fixed for each vertex. It orders vertices of equal degree. */
  readonly tie: number;
}

export interface ObservedEdge {
  readonly ends: readonly [End, End];
  readonly weight: number;
}

/** Sizes, links and costs from a weighted sample of the edges. From all edges they are exact. */
export class Contraction implements Contracted {
  readonly sizes: number[];
  /** Symmetric, with the edges inside a group on the diagonal. */
  readonly links: number[][];
  /** Edges of the graph for each unit of weight. */
  private readonly scale: number;
  /** For each group its ends' keys, ascending, and the vertices that come before each. */
  private readonly ranks: { keys: Float64Array; before: Float64Array }[];

  /** `vertices` counts those that have an edge. An end of degree d stands for 1 / d of a vertex. */
  constructor(
    private readonly edges: readonly ObservedEdge[],
    groups: number,
    vertices: number,
  ) {
    const members = Array.from({ length: groups }, (): [number, number][] => []);
    this.links = members.map(() => members.map(() => 0));
    let total = 0;
    for (const { ends, weight } of edges) {
      for (const end of ends) members[end.group]!.push([keyOf(end), weight / end.degree]);
      total += weight / ends[0].degree + weight / ends[1].degree;
    }
    const scale = (this.scale = vertices / total);
    for (const {
      ends: [a, b],
      weight,
    } of edges)
      this.links[b.group]![a.group] = this.links[a.group]![b.group]! += scale * weight;
    this.ranks = members.map((ends) => {
      ends.sort((a, b) => a[0] - b[0]);
      const before = new Float64Array(ends.length + 1);
      ends.forEach(([, share], index) => (before[index + 1] = before[index]! + scale * share));
      return { keys: Float64Array.from(ends, ([key]) => key), before };
    });
    this.sizes = this.ranks.map(({ before }) => before.at(-1)!);
  }

  /** The Dasgupta cost of `tree` with each group's degree-ordered tree in place of its leaf. */
  costOf(tree: Tree<number>): number {
    const meetings = meetingSizes(tree, this.sizes);
    const cost = this.edges.reduce((sum, { ends: [a, b], weight }) => {
      const inside = a.group === b.group;
      return (
        sum +
        weight *
          (inside
            ? sizeAtSplit(Math.round(this.sizes[a.group]!), this.rankOf(a), this.rankOf(b))
            : meetings[a.group]![b.group]!)
      );
    }, 0);
    return this.scale * cost;
  }

  /** The paper's estimate for an expander: over classes of degree d to 2d, d times size times rank. */
  degreeClassCost(): number {
    const classes: number[] = Array<number>(54).fill(0);
    for (const { ends, weight } of this.edges) {
      for (const { degree } of ends)
        classes[Math.floor(Math.log2(degree))]! += (this.scale * weight) / degree;
    }
    let rank = 0;
    return classes.reduceRight((sum, size, power) => sum + 2 ** power * size * (rank += size), 0);
  }

  private rankOf(end: End): number {
    const { keys, before } = this.ranks[end.group]!;
    return Math.round(before[firstAtLeast(keys, keyOf(end), 0, keys.length)]!);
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
    [size, a, b] = a < left ? [left, a, b] : [size - left, a - left, b - left];
  }
  return size;
}
