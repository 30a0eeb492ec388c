import type { Random } from '../../oracle/random.js';

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index]! * b[index]!;
  return sum;
}

/** target += factor * source */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index]! += factor * source[index]!;
}

export function randomVector(size: number, random: Random): Float64Array {
  const vector = new Float64Array(size);
  for (let index = 0; index < size; index++) vector[index] = random() - 0.5;
  return vector;
}

/** Below this share of its length, what is left of a vector after projection is rounding error. */
const DEPENDENT = 1e-10;

/**
 * Gram-Schmidt in place and in order, so each prefix keeps its span. A vector that depends on
 * those before it is replaced by a random one. There must be no more vectors than dimensions.
 */
export function orthonormalize(vectors: Float64Array[], random: Random): void {
  vectors.forEach((vector, position) => {
    for (;;) {
      const before = Math.sqrt(dot(vector, vector));
      for (let earlier = 0; earlier < position; earlier++) {
        addScaled(vector, -dot(vector, vectors[earlier]!), vectors[earlier]!);
      }
      const after = Math.sqrt(dot(vector, vector));
      if (after > DEPENDENT * before) {
        for (let index = 0; index < vector.length; index++) vector[index]! /= after;
        // Heavy cancellation leaves rounding error along the earlier vectors: project again.
        if (after > 1e-4 * before) return;
      } else {
        vector.set(randomVector(vector.length, random));
      }
    }
  });
}
