import { EigenvalueDecomposition } from 'ml-matrix';
import type { Random } from '../../oracle/random.js';
import { addScaled, dot, orthonormalize, randomVector } from './vectors.js';

/** A symmetric matrix with eigenvalues in [-1, 1], given by its product with a vector. */
export interface Operator {
  readonly size: number;
  apply(vector: Float64Array, result: Float64Array): void;
}

export interface Mode {
  readonly value: number;
  readonly vector: Float64Array;
}

interface ModeSearch {
  readonly count: number;
  /** Modes from an earlier search, to start from. */
  readonly from?: readonly Mode[];
  /** The filter damps the eigenvalues from `floor` to `ceiling` and lifts those above. */
  readonly floor: number;
  readonly ceiling: number;
  /** The filter's degree: products with the operator for each vector. */
  readonly degree: number;
  readonly random: Random;
  /** Awaited between vectors, so that a long search can be interrupted. */
  readonly breathe?: () => Promise<void>;
}

/**
 * One round of Chebyshev-filtered subspace iteration: the leading modes, in descending order. It
 * only shrinks the problem; ml-matrix solves it. Each value is at most the true eigenvalue.
 */
export async function refineModes(operator: Operator, search: ModeSearch): Promise<Mode[]> {
  const basis: Float64Array[] = [];
  for (let index = 0; index < Math.min(search.count, operator.size); index++) {
    const vector = search.from?.[index]?.vector ?? randomVector(operator.size, search.random);
    basis.push(filter(operator, vector, search));
    await search.breathe?.();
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
  const image = new Float64Array(operator.size);
  basis.forEach((vector, row) => {
    operator.apply(vector, image);
    for (let column = 0; column <= row; column++) {
      matrix[row]![column] = matrix[column]![row] = dot(image, basis[column]!);
    }
  });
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
  weights.forEach((weight, index) => addScaled(sum, weight, basis[index]!));
  return sum;
}

/** The degree at which the filter lifts eigenvalue 1 by `gain` over the damped interval. */
export function degreeForGain(floor: number, ceiling: number, gain: number): number {
  return Math.ceil(Math.acosh(gain) / Math.acosh((2 - ceiling - floor) / (ceiling - floor)));
}

function filter(operator: Operator, start: Float64Array, search: ModeSearch): Float64Array {
  const middle = (search.ceiling + search.floor) / 2;
  const radius = (search.ceiling - search.floor) / 2;
  const image = new Float64Array(operator.size);
  let previous = new Float64Array(operator.size);
  let current = start.slice();
  for (let step = 0; step < search.degree; step++) {
    operator.apply(current, image);
    const scale = (step === 0 ? 1 : 2) / radius;
    for (let index = 0; index < image.length; index++) {
      previous[index] = scale * (image[index]! - middle * current[index]!) - previous[index]!;
    }
    [previous, current] = [current, previous];
  }
  return current;
}
