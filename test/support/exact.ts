import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export const range = (length, first = 0) => Array.from({ length }, (_, index) => first + index);

export async function adjacencyOf(oracle) {
  return (await oracle.neighbors(range(oracle.slotCount))).map((list) =>
    Array.from(list.neighbors),
  );
}

/** Every gap of the walk matrix after the trivial one, from a dense solver. */
export async function denseGaps(oracle) {
  const lists = await adjacencyOf(oracle);
  const matrix = Matrix.zeros(lists.length, lists.length);
  lists.forEach((list, a) => {
    for (const b of list) matrix.set(a, b, 1 / Math.sqrt(list.length * lists[b].length));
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
