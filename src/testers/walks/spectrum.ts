import type { Random } from '../../oracle/random.js';
import {
  combine,
  degreeForGain,
  project,
  refineModes,
  solve,
  type Mode,
} from '../spectral/modes.js';
import { orthonormalize } from '../spectral/vectors.js';
import type { Affinity } from './affinity.js';

/** Vectors beyond those of interest, which speed up the convergence of the rest. */
const SPARE_MODES = 3;
/** The filter's lift of the top mode in one round: large, but well within double precision. */
const FILTER_GAIN = 1e7;

/** The leading modes of one collision matrix. */
export interface Spectrum {
  readonly affinity: Affinity;
  /** Descending, starting with the trivial mode, and scaled so that its value is 1. */
  readonly modes: readonly Mode[];
  /** The largest eigenvalue that noise alone would give. */
  readonly noise: number;
}

interface SpectrumSearch {
  /** At least `fewest` modes are found, and up to `most` while they stand out. */
  readonly fewest: number;
  readonly most: number;
  /** Modes below this value are of no interest. */
  readonly cut: number;
  readonly random: Random;
  readonly breathe: () => Promise<void>;
}

export async function findSpectrum(affinity: Affinity, search: SpectrumSearch): Promise<Spectrum> {
  const { random, breathe } = search;
  const most = Math.min(search.most, affinity.size);
  let count = search.fewest + SPARE_MODES;
  let modes: Mode[] = [];
  const refine = async (floor: number, ceiling: number): Promise<void> => {
    const degree = Math.min(16, degreeForGain(floor, ceiling, FILTER_GAIN));
    modes = await refineModes(affinity, {
      count,
      from: modes,
      floor,
      ceiling,
      degree,
      random,
      breathe,
    });
  };
  for (;;) {
    // No eigenvalue lies below -1, nor below minus the root of the energy that the others leave.
    await refine(-1, search.cut / 2);
    const rest = modes.reduce((left, { value }) => left - Math.max(0, value) ** 2, affinity.energy);
    const floor = -Math.min(1, Math.sqrt(Math.max(rest, 0.01)));
    await refine(floor, Math.min(0.9, Math.max(0, modes.at(-1)!.value)));
    const noise = noiseOf(affinity, modes);
    const full =
      modes.at(-SPARE_MODES) && modes.at(-SPARE_MODES)!.value > Math.max(search.cut, 1.2 * noise);
    if (!full || count >= most) {
      const top = scaleOf(modes[0]!.value);
      const scaled = modes.map(({ value, vector }) => ({ value: value / top, vector }));
      return { affinity, modes: scaled, noise: noise / top };
    }
    count = Math.min(2 * count, most);
  }
}

/** Clipping lowers all modes alike, which the trivial one shows. Past a half that says nothing. */
function scaleOf(trivialValue: number): number {
  return Math.max(trivialValue, 0.5);
}

/** Wigner's edge, twice the root mean square eigenvalue, over the modes that do not stand out. */
function noiseOf(affinity: Affinity, modes: readonly Mode[]): number {
  let energy = affinity.energy;
  let left = affinity.size;
  const edge = (): number => 2 * Math.sqrt(Math.max(0, energy) / Math.max(1, left));
  for (const [index, { value }] of modes.entries()) {
    if (index > 0 && value < edge()) break;
    energy -= value * value;
    left--;
  }
  return edge();
}

/** Noise lifts a true eigenvalue t to t + noise² / 4t. This undoes it. */
export function withoutNoise(value: number, noise: number): number {
  return (value + Math.sqrt(Math.max(0, value * value - noise * noise))) / 2;
}

/**
 * How many non-trivial modes of `learnt` show a value above `level` on fresh walks, by `z` standard
 * errors. The smallest value on a subspace that was fixed beforehand bounds the true eigenvalue from
 * below, whatever noise went into choosing the subspace.
 */
export function confirmedModes(
  learnt: Spectrum,
  fresh: Affinity,
  level: number,
  z: number,
  random: Random,
): number {
  const { roots } = learnt.affinity;
  const basis = learnt.modes.map(({ vector }) =>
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
