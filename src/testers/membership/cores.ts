import { randomBelow, type Random } from '../../oracle/random.js';
import type { Mode } from '../spectral/modes.js';
import { counted } from '../words.js';

const RESTARTS = 12;
/** The centres are fitted on at most this many points. */
const MOST_FITTED = 2000;
/** The gap after the clusters' must be this many times their largest. */
const LEAST_JUMP = 1.15;
/** Among many leaky clusters, one in ten may be too vague to add to the jump, unless the rest are this clear of it. */
const CLEAN_JUMP = 1.5;
/** A walk forgets a split of a larger gap in one step. */
const WIDEST_GAP = 0.7;

/**
 * Why these gaps, ascending from the first non-trivial one, do not make k clusters; null if they do.
 * It asks for a jump after k - 1 of them, so it needs no threshold to be right for leaky clusters.
 */
export function failureOf(gaps: readonly number[], k: number, gap: number): string | null {
  const last = k === 1 ? 0 : (gaps[k - 2] ?? 1);
  const next = gaps[k - 1] ?? 1;
  const sought = `There ${k === 1 ? 'is not' : 'are not'} ${counted(k, 'cluster')} to learn`;
  if (next < gap / 2 && (k === 1 || next < 3 * last + 0.005))
    return `${sought}: the graph has more, and none of them belong together.`;
  const firm = k < 10 ? last : (gaps[k - 2 - Math.floor(k / 10)] ?? 1);
  if (last > WIDEST_GAP || next < LEAST_JUMP * (last < CLEAN_JUMP * firm ? firm : last))
    return `${sought}: no split into that many stands out.`;
  return null;
}

/** Groups the entries of the k leading modes by their direction. Group 0 is the largest. */
export async function groupByModes(
  modes: readonly Mode[],
  k: number,
  usable: (index: number) => boolean,
  random: Random,
): Promise<Int16Array> {
  // Loaded here, as it would add a fifth of a second to the start of every command.
  const { kmeans } = await import('ml-kmeans');
  const pointOf = (index: number): number[] => {
    const point = modes.slice(0, k).map(({ vector }) => vector[index]!);
    const length = Math.hypot(...point) || 1;
    return point.map((entry) => entry / length);
  };
  const groups = new Int16Array(modes[0]!.vector.length).fill(-1);
  const members = [...groups.keys()].filter(usable);
  const fitted =
    members.length <= MOST_FITTED
      ? members
      : Array.from({ length: MOST_FITTED }, () => members[randomBelow(random, members.length)]!);
  const points = fitted.map(pointOf);
  if (points.length < k) return groups;
  const { centroids } = Array.from({ length: k === 1 ? 1 : RESTARTS }, () => {
    const fit = kmeans(points, k, { seed: 1 + randomBelow(random, 2 ** 30) });
    return {
      centroids: fit.centroids,
      error: points.reduce(
        (sum, point, index) => sum + distance(point, fit.centroids[fit.clusters[index]!]!),
        0,
      ),
    };
  }).reduce((best, other) => (other.error < best.error ? other : best));

  const sizes = centroids.map(() => 0);
  for (const index of members) {
    const point = pointOf(index);
    const distances = centroids.map((centre) => distance(point, centre));
    sizes[(groups[index] = distances.indexOf(Math.min(...distances)))]!++;
  }
  const order = [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!);
  return groups.map((group) => order.indexOf(group));
}

function distance(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, entry, index) => sum + (entry - b[index]!) ** 2, 0);
}
