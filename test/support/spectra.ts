import { EigenvalueDecomposition } from 'ml-matrix';
import { streamsOf } from '../../src/core/random.js';
import { range } from './exact.js';

/**
 * The smallest non-trivial gaps of a connected graph, whiskers included, by plain Lanczos with full
 * reorthogonalisation. It shares nothing with the product's solver. Repeats in a list are weights.
 */
export function lanczosGaps(lists, count, steps = 150) {
  const roots = lists.map((list) => Math.sqrt(list.length));
  const dot = (a, b) => a.reduce((sum, entry, at) => sum + entry * b[at], 0);
  const random = streamsOf('lanczos')();
  const basis = [];
  const matrix = range(steps).map(() => Array(steps).fill(0));
  let vector = Float64Array.from(lists, random);
  for (const step of range(steps)) {
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(vector, earlier);
      for (let at = 0; at < vector.length; at++) vector[at] -= overlap * earlier[at];
    }
    const length = Math.sqrt(dot(vector, vector));
    const unit = vector.map((entry) => entry / length);
    basis.push(unit);
    vector = Float64Array.from(
      lists,
      (list, at) => list.reduce((sum, other) => sum + unit[other] / roots[other], 0) / roots[at],
    );
    matrix[step][step] = dot(vector, unit);
    if (step > 0) matrix[step][step - 1] = matrix[step - 1][step] = length;
  }
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues
    .map((value) => 1 - value)
    .sort((a, b) => a - b)
    .slice(1, count + 1);
}
