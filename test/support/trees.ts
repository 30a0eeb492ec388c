import { adjacencyOf, range } from './exact.js';

/** The paper's degree-ordered tree over vertices that are sorted by falling degree. */
function degreeTree(sorted) {
  if (sorted.length === 1) return sorted[0];
  const left = 2 ** Math.floor(Math.log2(sorted.length - 1));
  return [degreeTree(sorted.slice(0, left)), degreeTree(sorted.slice(left))];
}

/** The whole tree that a hierarchy describes, given the cluster of each numbered vertex. */
export async function describedTree(graph, tree, clusters) {
  const lists = await adjacencyOf(graph);
  const tie = (vertex) => Math.imul(vertex + 1, 0x9e3779b1) % 1_000_003;
  const below = (cluster) => {
    const members = range(lists.length).filter(
      (vertex) => clusters[vertex] === cluster && lists[vertex].length > 0,
    );
    members.sort((a, b) => lists[b].length - lists[a].length || tie(a) - tie(b));
    return members.length > 0 ? degreeTree(members) : [];
  };
  const expand = (subtree) => (typeof subtree === 'number' ? below(subtree) : subtree.map(expand));
  return [expand(tree), below(null)];
}

/** Whether a hierarchy's strong links form a path: each end has one, and the others two. */
export function looksLikeLine({ links }) {
  const strongest = Math.max(...links.flatMap((row, a) => row.slice(0, a)));
  return (
    links.flatMap((row, a) => row.slice(0, a)).filter((count) => count > strongest / 8).length ===
    links.length - 1
  );
}

/** Whether the tree's leaves stand in the planted order, one way or the other. */
export function inPlantedOrder(tree, plantedClusters) {
  const leaves = [tree].flat(Infinity).join();
  return [plantedClusters.join(), plantedClusters.toReversed().join()].includes(leaves);
}
