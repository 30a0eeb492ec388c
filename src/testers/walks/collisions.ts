import { COLLISIONS } from '../tuning.js';
import { sharedVerticesOf, type VisitDistributions } from './visits.js';

/**
 * The collision mass of every two different starts, as a dense symmetric matrix by rows.
 *
 * A collision on v should weigh 1 / degree(v), which would take a lookup. The total mass on v stands
 * in for it. Alone, that undervalues ordinary vertices, where most visits meet nobody, against hubs,
 * where all do. The Good-Turing ratio (Good, 1953) of how many vertices were reached by r - 1 and by r starts
 * restores the balance.
 */
export function countCollisions(
  batches: readonly VisitDistributions[],
  size: number,
): Float64Array {
  const { ends, starts, masses, reachedBy } = sharedVerticesOf(batches, size);
  const boost = Float64Array.from(reachedBy, (count, reach) => {
    const fewer = reachedBy[reach - 1] ?? 0;
    const reliable = reach === 2 || Math.min(count, fewer) >= COLLISIONS.reliableCount;
    return Math.max(1, reliable ? fewer / count : reach / (reach - 1));
  });

  const matrix = new Float64Array(size * size);
  for (let vertex = 0, from = 0; vertex < ends.length; from = ends[vertex++]!) {
    const length = ends[vertex]! - from;
    let total = 0;
    for (let a = from; a < from + length; a++) total += masses[a]!;
    for (let a = from + 1; a < from + length; a++) {
      const row = starts[a]! * size;
      const weight = (masses[a]! * boost[length]!) / total;
      for (let b = from; b < a; b++) matrix[row + starts[b]!]! += weight * masses[b]!;
    }
  }
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < a; b++) {
      matrix[a * size + b] = matrix[b * size + a] = matrix[a * size + b]! + matrix[b * size + a]!;
    }
  }
  return matrix;
}
