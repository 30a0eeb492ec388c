import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export const range = (length, first = 0) => Array.from({ length }, (_, index) => first + index);

export async function adjacencyOf(oracle) {
  return (await oracle.neighbors(range(oracle.slotCount))).map((list) =>
    Array.from(list.neighbors),
  );
}

/** Each vertex's [neighbour, weight] pairs. */
export async function weightedLists(oracle) {
  return (await oracle.neighbors(range(oracle.slotCount))).map(({ neighbors, weights }) =>
    Array.from(neighbors, (other, at) => [other, weights?.[at] ?? 1]),
  );
}

/** Every gap of the walk matrix after the trivial one, from a dense solver. */
export async function denseGaps(oracle) {
  const lists = await weightedLists(oracle);
  const strengths = lists.map((list) => list.reduce((sum, [, weight]) => sum + weight, 0));
  const matrix = Matrix.zeros(lists.length, lists.length);
  lists.forEach((list, a) => {
    for (const [b, weight] of list)
      matrix.set(a, b, weight / Math.sqrt(strengths[a] * strengths[b]));
  });
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues
    .map((value) => 1 - value)
    .sort((a, b) => a - b)
    .slice(1);
}

/** Pearson's statistic against equal expectations, in standard deviations from its mean. */
export function chiSquareScore(counts) {
  const expected = counts.reduce((sum, count) => sum + count, 0) / counts.length;
  const statistic = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  return (statistic - (counts.length - 1)) / Math.sqrt(2 * (counts.length - 1));
}

/** The results of `check(seed)` for the seeds 1 to `count`. */
export async function overSeeds(count, check) {
  const results = [];
  for (const seed of range(count, 1)) results.push(await check(seed));
  return results;
}

export const howMany = (results, holds) => results.filter(holds).length;

/** A result without what legitimately depends on the cache, the batches and the clock. */
export const answerOf = (result) => ({ ...result, cost: null });

/** The modularity of a partition, straight from its definition. */
export function modularityOf(lists, communityOf) {
  const total = lists.reduce((sum, list) => sum + list.length, 0);
  const volumes = new Map();
  let inside = 0;
  lists.forEach((list, vertex) => {
    volumes.set(communityOf(vertex), (volumes.get(communityOf(vertex)) ?? 0) + list.length);
    inside += howMany(list, (other) => communityOf(other) === communityOf(vertex));
  });
  return [...volumes.values()].reduce((sum, volume) => sum - (volume / total) ** 2, inside / total);
}

/** The share of the named vertices' edge ends that lead to other vertices. */
export async function conductanceOf(oracle, names) {
  const members = new Set(await oracle.slotsOf(names));
  const ends = (await oracle.neighbors([...members])).flatMap((list) => Array.from(list.neighbors));
  return howMany(ends, (end) => !members.has(end)) / (ends.length || 1);
}

export function f1Score(found, truth) {
  return (2 * howMany(found, (vertex) => truth.has(vertex))) / (found.length + truth.size);
}

/** What `profile` estimates, counted from every vertex. */
export async function exactProfile(oracle) {
  const lists = await adjacencyOf(oracle);
  const sets = lists.map((list) => new Set(list));
  const small = new Map();
  for (const start of lists.keys()) {
    if (small.has(start)) continue;
    const component = new Set([start]);
    for (const vertex of component) for (const other of lists[vertex]) component.add(other);
    for (const vertex of component)
      small.set(vertex, component.size <= Math.min(50, lists.length / 2));
  }
  const common = (a, b) =>
    lists[a].length < lists[b].length
      ? howMany(lists[a], (one) => sets[b].has(one))
      : howMany(lists[b], (one) => sets[a].has(one));
  const meanOf = (valueOf) =>
    lists.reduce((sum, list, vertex) => sum + valueOf(list, vertex), 0) / lists.length;
  return {
    meanDegree: meanOf((list) => list.length),
    isolatedShare: meanOf((list) => list.length === 0),
    leafShare: meanOf((list) => list.length === 1),
    clustering: meanOf((list, vertex) =>
      list.length < 2
        ? 0
        : list.reduce((sum, other) => sum + common(vertex, other), 0) /
          list.length /
          (list.length - 1),
    ),
    smallComponentShare: meanOf((_, vertex) => small.get(vertex)),
  };
}

export const covers = ({ low, high }, truth) => low - 1e-9 <= truth && truth <= high + 1e-9;
