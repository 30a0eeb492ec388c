import type { Random } from '../../core/random.js';

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index]! * b[index]!;
  return sum;
}

// The two functions below take four vectors at a time, which saves most of the passes through memory.

/** The products of `vector` with the first `count` of `others`. */
export function dots(
  vector: Float64Array,
  others: readonly Float64Array[],
  count: number,
): number[] {
  const products: number[] = [];
  while (products.length + 4 <= count) {
    const [a, b, c, d] = others.slice(products.length) as [
      Float64Array,
      Float64Array,
      Float64Array,
      Float64Array,
    ];
    products.push(...fourDots(vector, a, b, c, d));
  }
  while (products.length < count) products.push(dot(vector, others[products.length]!));
  return products;
}

function fourDots(
  vector: Float64Array,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
): number[] {
  let withA = 0;
  let withB = 0;
  let withC = 0;
  let withD = 0;
  for (let index = 0; index < vector.length; index++) {
    const entry = vector[index]!;
    withA += entry * a[index]!;
    withB += entry * b[index]!;
    withC += entry * c[index]!;
    withD += entry * d[index]!;
  }
  return [withA, withB, withC, withD];
}

/** Adds each of `sources`, times its factor, to `target`. There may be fewer factors than sources. */
export function addCombination(
  target: Float64Array,
  factors: readonly number[],
  sources: readonly Float64Array[],
): void {
  for (let first = 0; first < factors.length; first += 4) {
    const a = sources[first]!;
    const [b = a, c = a, d = a] = sources.slice(first + 1, factors.length);
    const [p = 0, q = 0, r = 0, s = 0] = factors.slice(first);
    addFour(target, a, b, c, d, p, q, r, s);
  }
}

function addFour(
  target: Float64Array,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
  p: number,
  q: number,
  r: number,
  s: number,
): void {
  for (let index = 0; index < target.length; index++)
    target[index]! += p * a[index]! + q * b[index]! + r * c[index]! + s * d[index]!;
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
      addCombination(
        vector,
        dots(vector, vectors, position).map((product) => -product),
        vectors,
      );
      const after = Math.sqrt(dot(vector, vector));
      if (after > DEPENDENT * before) {
        for (let index = 0; index < vector.length; index++) vector[index]! /= after;
        // Heavy cancellation leaves rounding error along the earlier vectors: project again.
        if (after > 1e-3 * before) return;
      } else {
        vector.set(randomVector(vector.length, random));
      }
    }
  });
}
