import type { Tree } from '../../core/sections.js';
import { solve } from '../spectral/eigenpairs.js';

/** The clusters as vertices: their sizes, and the edges between each two. */
export interface Contracted {
  readonly sizes: readonly number[];
  readonly links: readonly (readonly number[])[];
}

/** Trying every tree takes 3^k steps. */
const MOST_EXACT = 12;

export function leavesOf(tree: Tree<number>): number[] {
  return typeof tree === 'number' ? [tree] : tree.flatMap(leavesOf);
}

/** The binary tree of least Dasgupta cost; beyond `MOST_EXACT` clusters, by recursive sparsest cuts. */
export function bestTree(graph: Contracted, clusters: readonly number[]): Tree<number> {
  if (clusters.length <= MOST_EXACT) return exactTree(graph, clusters);
  return sparsestCut(graph, clusters).map((side) => bestTree(graph, side));
}

function exactTree({ sizes, links }: Contracted, clusters: readonly number[]): Tree<number> {
  const sets = 2 ** clusters.length;
  const [size, inside, cost, split] = [0, 1, 2, 3].map(() => new Float64Array(sets)) as [
    Float64Array,
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  const lowest = (set: number): number => clusters[31 - Math.clz32(set & -set)]!;
  for (let set = 1; set < sets; set++) {
    const rest = set & (set - 1);
    size[set] = size[rest]! + sizes[lowest(set)]!;
    inside[set] = clusters.reduce(
      (sum, other, bit) => sum + ((rest >> bit) & 1) * links[lowest(set)]![other]!,
      inside[rest]!,
    );
    cost[set] = rest === 0 ? 0 : Infinity;
    for (let part = rest; part > 0; part = (part - 1) & rest) {
      const total =
        cost[part]! +
        cost[set ^ part]! +
        size[set]! * (inside[set]! - inside[part]! - inside[set ^ part]!);
      if (total < cost[set]!) [cost[set], split[set]] = [total, part];
    }
  }
  const build = (set: number): Tree<number> =>
    split[set] === 0 ? lowest(set) : [build(set ^ split[set]!), build(split[set]!)];
  return build(sets - 1);
}

/** The best of the cuts along the Fiedler vector (Fiedler, 1973). */
function sparsestCut({ sizes, links }: Contracted, clusters: readonly number[]): number[][] {
  const root = (cluster: number): number => Math.sqrt(Math.max(1, sizes[cluster]!));
  const between = (from: readonly number[], to: readonly number[]): number =>
    from.reduce((sum, a) => to.reduce((more, b) => more + (a === b ? 0 : links[a]![b]!), sum), 0);
  const laplacian = clusters.map((a) =>
    clusters.map((b) => (a === b ? between([a], clusters) : -links[a]![b]!) / (root(a) * root(b))),
  );
  const { weights } = solve(laplacian).at(-2)!;
  const place = (cluster: number): number => weights[clusters.indexOf(cluster)]! / root(cluster);
  const order = clusters.toSorted((a, b) => place(a) - place(b));
  const sizeOf = (side: readonly number[]): number =>
    side.reduce((sum, cluster) => sum + root(cluster) ** 2, 0);
  const cuts = order
    .slice(1)
    .map((_, index) => [order.slice(0, index + 1), order.slice(index + 1)] as [number[], number[]]);
  const sparsity = cuts.map(
    ([left, right]) => between(left, right) / (sizeOf(left) * sizeOf(right)),
  );
  return cuts[sparsity.indexOf(Math.min(...sparsity))]!;
}

/** Turns subtrees over so that linked clusters stand next to each other: a line reads in its order. */
export function arranged({ links }: Contracted, tree: Tree<number>): Tree<number> {
  if (typeof tree === 'number') return tree;
  const mirror = (subtree: Tree<number>): Tree<number> =>
    typeof subtree === 'number' ? subtree : subtree.map(mirror).reverse();
  const [left, right] = tree.map((subtree) => arranged({ sizes: [], links }, subtree)) as [
    Tree<number>,
    Tree<number>,
  ];
  const choices = [left, mirror(left)].flatMap((first) =>
    [right, mirror(right)].map((second) => [first, second]),
  );
  const stretch = choices.map((choice) =>
    leavesOf(choice).reduce(
      (sum, a, at, order) =>
        order.reduce((more, b, on) => more + Math.abs(at - on) * links[a]![b]!, sum),
      0,
    ),
  );
  return choices[stretch.indexOf(Math.min(...stretch))]!;
}

/** For each two clusters, the vertices under their lowest common ancestor. */
export function ancestorSizes(tree: Tree<number>, sizes: readonly number[]): number[][] {
  const ancestors = sizes.map(() => sizes.map(() => 0));
  const visit = (subtree: Tree<number>): void => {
    const leaves = leavesOf(subtree);
    const size = leaves.reduce((sum, leaf) => sum + sizes[leaf]!, 0);
    for (const a of leaves) for (const b of leaves) ancestors[a]![b] = size;
    if (typeof subtree !== 'number') subtree.forEach(visit);
  };
  visit(tree);
  return ancestors;
}

export function toNewick(tree: Tree<number>, names: readonly string[]): string {
  const write = (subtree: Tree<number>): string => {
    if (typeof subtree !== 'number') return `(${subtree.map(write).join(',')})`;
    const name = names[subtree]!;
    return /^[\p{L}\p{N}.-]+$/u.test(name) ? name : `'${name.replaceAll("'", "''")}'`;
  };
  return `${write(tree)};`;
}
