import { GrowingArray } from '../../oracle/adjacency.js';
import type { Operator } from '../spectral/eigenpairs.js';
import { stepSparsePanel } from '../spectral/panel.js';

/**
 * The collision matrix, normalised by its row sums and stored sparsely. No entry exceeds `clip`, so
 * a large eigenvalue takes several starts: two or three outliers that lie together cannot make one.
 */
export class CollisionMatrix implements Operator {
  /** The square root of each start's total collision mass. */
  readonly roots: Float64Array;
  /** The sum of the squared entries, which is the sum of the squared eigenvalues. */
  readonly squaredNorm: number;
  /** The share of the collision mass that the clip removed. */
  readonly clipped: number;
  private readonly offsets: Uint32Array;
  private readonly columns: Uint32Array;
  private readonly values: Float64Array;

  constructor(
    collisions: Float64Array,
    readonly size: number,
    clip: number,
  ) {
    const roots = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      let sum = 0;
      for (let column = 0; column < size; column++) sum += collisions[row * size + column]!;
      roots[row] = Math.sqrt(sum);
    }
    const columns = new GrowingArray(Uint32Array);
    const values = new GrowingArray(Float64Array);
    this.offsets = new Uint32Array(size + 1);
    let squaredNorm = 0;
    let removed = 0;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const mass = collisions[row * size + column]!;
        if (mass === 0) continue;
        const share = mass / (roots[row]! * roots[column]!);
        const value = Math.min(share, clip);
        columns.push(column);
        values.push(value);
        squaredNorm += value * value;
        removed += (share - value) * (roots[column]! / roots[row]!);
      }
      this.offsets[row + 1] = columns.length;
    }
    this.roots = roots;
    this.squaredNorm = squaredNorm;
    this.clipped = removed / size;
    this.columns = columns.view();
    this.values = values.view();
  }

  apply(vector: Float64Array, result: Float64Array): void {
    const { offsets, columns, values } = this;
    for (let row = 0; row < this.size; row++) {
      let sum = 0;
      for (let at = offsets[row]!, end = offsets[row + 1]!; at < end; at++) {
        sum += values[at]! * vector[columns[at]!]!;
      }
      result[row] = sum;
    }
  }

  stepPanel(panel: Float64Array, other: Float64Array, scale: number, shift: number): void {
    const { offsets, columns: targets, values } = this;
    stepSparsePanel({ offsets, targets }, values, panel, other, scale, shift);
  }

  /**
   * The jackknife standard error of `value`, the quadratic form of a unit vector. Leaving out one
   * start at a time measures the noise of the walks and of the choice of starts together.
   */
  standardError(vector: Float64Array, value: number): number {
    const { offsets, columns, values, roots } = this;
    let variance = 0;
    for (let row = 0; row < this.size; row++) {
      const own = vector[row]!;
      let influence = -value * own * own;
      for (let at = offsets[row]!; at < offsets[row + 1]!; at++) {
        const other = vector[columns[at]!]!;
        const weight = roots[row]! / roots[columns[at]!]!;
        influence += values[at]! * other * (2 * own - value * weight * other);
      }
      variance += influence * influence;
    }
    return Math.sqrt(variance);
  }
}
