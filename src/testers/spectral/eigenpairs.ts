import { EigenvalueDecomposition } from 'ml-matrix';
import type { Random } from '../../core/random.js';
import { addCombination, dots, orthonormalize, randomVector } from './vectors.js';

/** A symmetric matrix with eigenvalues in [-1, 1], given by its product with a vector. */
export interface Operator {
  readonly size: number;
  apply(vector: Float64Array, result: Float64Array): void;
  /**
   * Optional, for speed: `other = scale * (matrix - shift) * panel - other`. A panel holds `PANEL`
   * vectors, with their entries for each row side by side.
   */
  stepPanel?(panel: Float64Array, other: Float64Array, scale: number, shift: number): void;
}

export const PANEL = 8;

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

interface EigenpairSearch {
  readonly count: number;
  /** Eigenpairs from an earlier search, to start from. */
  readonly from?: readonly Eigenpair[];
  /** The filter damps the eigenvalues from `floor` to `ceiling` and lifts those above. */
  readonly floor: number;
  readonly ceiling: number;
  /** The filter's degree: products with the operator for each vector. */
  readonly degree: number;
  readonly random: Random;
  /** Awaited between panels of vectors, so that a long search can be interrupted. */
  readonly yieldToEvents?: () => Promise<void>;
}

/**
 * One round of Chebyshev-filtered subspace iteration (Zhou, Saad, Tiago and Chelikowsky, 2006): the
 * leading eigenpairs, in descending order. It
 * only shrinks the problem; ml-matrix solves it. Each value is at most the true eigenvalue.
 */
export async function refineEigenpairs(
  operator: Operator,
  search: EigenpairSearch,
): Promise<Eigenpair[]> {
  const starts = Array.from(
    { length: Math.min(search.count, operator.size) },
    (_, index) => search.from?.[index]?.vector ?? randomVector(operator.size, search.random),
  );
  const basis: Float64Array[] = [];
  while (basis.length < starts.length) {
    basis.push(...filter(operator, starts.slice(basis.length, basis.length + PANEL), search));
    await search.yieldToEvents?.();
  }
  orthonormalize(basis, search.random);
  return solve(project(operator, basis)).map(({ value, weights }) => ({
    value,
    vector: combine(basis, weights),
  }));
}

/** The operator as a small dense matrix on an orthonormal basis. */
export function project(operator: Operator, basis: readonly Float64Array[]): number[][] {
  const matrix = basis.map(() => Array<number>(basis.length).fill(0));
  for (let first = 0; first < basis.length; first += PANEL) {
    // The filter of degree 1 on this interval is the operator itself.
    const images = filter(operator, basis.slice(first, first + PANEL), {
      floor: -1,
      ceiling: 1,
      degree: 1,
    });
    images.forEach((image, at) => {
      const row = first + at;
      dots(image, basis, row + 1).forEach(
        (product, column) => (matrix[row]![column] = matrix[column]![row] = product),
      );
    });
  }
  return matrix;
}

/** The eigenpairs of a small symmetric matrix, in descending order. */
export function solve(matrix: number[][]): { value: number; weights: number[] }[] {
  const solved = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const vectors = solved.eigenvectorMatrix;
  return solved.realEigenvalues
    .map((value, index) => ({ value, weights: vectors.getColumn(index) }))
    .sort((a, b) => b.value - a.value);
}

export function combine(basis: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(basis[0]!.length);
  addCombination(sum, weights, basis);
  return sum;
}

/** The degree at which the filter lifts eigenvalue 1 by `gain` over the damped interval. */
export function degreeForGain(floor: number, ceiling: number, gain: number): number {
  return Math.ceil(Math.acosh(gain) / Math.acosh((2 - ceiling - floor) / (ceiling - floor)));
}

type Filter = Pick<EigenpairSearch, 'floor' | 'ceiling' | 'degree'>;
type Step = NonNullable<Operator['stepPanel']>;

/** Applies a Chebyshev polynomial of the operator to at most `PANEL` vectors. */
function filter(
  operator: Operator,
  vectors: readonly Float64Array[],
  shape: Filter,
): Float64Array[] {
  const { size } = operator;
  if (!operator.stepPanel || vectors.length === 1) {
    const image = new Float64Array(size);
    const step: Step = (vector, other, scale, shift) => {
      operator.apply(vector, image);
      for (let row = 0; row < size; row++)
        other[row] = scale * (image[row]! - shift * vector[row]!) - other[row]!;
    };
    return vectors.map((vector) => recur(step, vector.slice(), shape));
  }
  const panel = new Float64Array(PANEL * size);
  vectors.forEach((vector, column) => {
    for (let row = 0; row < size; row++) panel[PANEL * row + column] = vector[row]!;
  });
  const filtered = recur(operator.stepPanel.bind(operator), panel, shape);
  return vectors.map((_, column) => {
    const vector = new Float64Array(size);
    for (let row = 0; row < size; row++) vector[row] = filtered[PANEL * row + column]!;
    return vector;
  });
}

/** Chebyshev's recurrence. It overwrites `start`. */
function recur(step: Step, start: Float64Array, { floor, ceiling, degree }: Filter): Float64Array {
  const radius = (ceiling - floor) / 2;
  let previous: Float64Array = new Float64Array(start.length);
  let current = start;
  for (let done = 0; done < degree; done++) {
    step(current, previous, (done === 0 ? 1 : 2) / radius, (ceiling + floor) / 2);
    [previous, current] = [current, previous];
  }
  return current;
}
