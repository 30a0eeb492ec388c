import type { Random } from '../../core/random.js';
import {
  combine,
  degreeForGain,
  project,
  refineEigenpairs,
  solve,
  type Eigenpair,
} from '../spectral/eigenpairs.js';
import { orthonormalize } from '../spectral/vectors.js';
import type { CollisionMatrix } from './collision-matrix.js';

/** Vectors beyond those of interest, which speed up the convergence of the rest. */
const SPARE_VECTORS = 3;
/** The filter's lift of the largest eigenvalue in one round: large, but well within double precision. */
const FILTER_GAIN = 1e7;

/** The leading eigenpairs of one collision matrix. */
export interface Spectrum {
  readonly collisions: CollisionMatrix;
  /** Descending, starting with the trivial one, and scaled so that its value is 1. */
  readonly eigenpairs: readonly Eigenpair[];
  /** The largest eigenvalue that noise alone would give. */
  readonly noise: number;
}

interface SpectrumSearch {
  /** At least `fewest` eigenpairs are found, and up to `most` while they stand out. */
  readonly fewest: number;
  readonly most: number;
  /** Eigenvalues below this are of no interest. */
  readonly cut: number;
  readonly random: Random;
  readonly yieldToEvents: () => Promise<void>;
}

export async function findSpectrum(
  collisions: CollisionMatrix,
  search: SpectrumSearch,
): Promise<Spectrum> {
  const { random, yieldToEvents } = search;
  const most = Math.min(search.most, collisions.size);
  let count = search.fewest + SPARE_VECTORS;
  let eigenpairs: Eigenpair[] = [];
  const refine = async (floor: number, ceiling: number): Promise<void> => {
    const degree = Math.min(16, degreeForGain(floor, ceiling, FILTER_GAIN));
    eigenpairs = await refineEigenpairs(collisions, {
      count,
      from: eigenpairs,
      floor,
      ceiling,
      degree,
      random,
      yieldToEvents,
    });
  };
  for (;;) {
    // No eigenvalue lies below -1, nor below minus the root of what the others leave of the squared norm.
    await refine(-1, search.cut / 2);
    const rest = eigenpairs.reduce(
      (left, { value }) => left - Math.max(0, value) ** 2,
      collisions.squaredNorm,
    );
    const floor = -Math.min(1, Math.sqrt(Math.max(rest, 0.01)));
    await refine(floor, Math.min(0.9, Math.max(0, eigenpairs.at(-1)!.value)));
    const noise = noiseOf(collisions, eigenpairs);
    const full =
      eigenpairs.at(-SPARE_VECTORS) &&
      eigenpairs.at(-SPARE_VECTORS)!.value > Math.max(search.cut, 1.2 * noise);
    if (!full || count >= most) {
      const top = scaleOf(eigenpairs[0]!.value);
      const scaled = eigenpairs.map(({ value, vector }) => ({ value: value / top, vector }));
      return { collisions, eigenpairs: scaled, noise: noise / top };
    }
    count = Math.min(2 * count, most);
  }
}

/** Clipping shrinks all eigenvalues by about the trivial one, which would be 1. At most a factor of 2 is undone. */
function scaleOf(trivialValue: number): number {
  return Math.max(trivialValue, 0.5);
}

/** The edge of Wigner's semicircle (1958): twice the root mean square of the eigenvalues that do not stand out. */
function noiseOf(collisions: CollisionMatrix, eigenpairs: readonly Eigenpair[]): number {
  let squaredNorm = collisions.squaredNorm;
  let left = collisions.size;
  const edge = (): number => 2 * Math.sqrt(Math.max(0, squaredNorm) / Math.max(1, left));
  for (const [index, { value }] of eigenpairs.entries()) {
    if (index > 0 && value < edge()) break;
    squaredNorm -= value * value;
    left--;
  }
  return edge();
}

/** Noise lifts a true eigenvalue t to t + noise² / 4t. This undoes it. */
export function withoutNoise(value: number, noise: number): number {
  return (value + Math.sqrt(Math.max(0, value * value - noise * noise))) / 2;
}

/**
 * How many non-trivial eigenvectors of `learnt` show a value above `level` on fresh walks, by `z` standard
 * errors. The smallest value on a subspace that was fixed beforehand bounds the true eigenvalue from
 * below, whatever noise went into choosing the subspace.
 */
export function confirmedEigenvalues(
  learnt: Spectrum,
  fresh: CollisionMatrix,
  level: number,
  z: number,
  random: Random,
): number {
  const { roots } = learnt.collisions;
  const basis = learnt.eigenpairs.map(({ vector }) =>
    vector.map((entry, start) => (roots[start] ? (entry * fresh.roots[start]!) / roots[start] : 0)),
  );
  orthonormalize(basis, random);
  const matrix = project(fresh, basis);
  const top = scaleOf(solve(matrix)[0]!.value);
  const holds = (count: number): boolean => {
    const block = matrix.slice(0, count + 1).map((row) => row.slice(0, count + 1));
    const { value, weights } = solve(block).at(-1)!;
    return value - z * fresh.standardError(combine(basis, weights), value) > level * top;
  };
  let low = 0;
  let high = basis.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}
