import { randomBelow, type Random } from '../../core/random.js';
import { counted } from '../../core/words.js';
import { jumpsAt, NO_NATURAL_COUNT } from '../clusters/natural-count.js';
import type { Eigenpair } from '../spectral/eigenpairs.js';
import { LEARNABLE } from '../tuning.js';

const RESTARTS = 12;
/** Restarts end early once this many have reached the same best fit. */
const AGREEING = 3;
/** The centres are fitted on at most this many points. */
const MOST_FITTED = 2000;

/**
 * Why these gaps, ascending from the first non-trivial one, do not make k clusters; null if they do.
 * It asks for a jump after k - 1 of them, so it needs no threshold to be right for leaky clusters.
 */
export function failureOf(gaps: readonly number[], k: number, gap: number): string | null {
  const last = k === 1 ? 0 : (gaps[k - 2] ?? 1);
  const next = gaps[k - 1] ?? 1;
  if (next < gap / 2 && (k === 1 || next < 3 * last + 0.005))
    return 'the graph has more, and none of them belong together';
  const firm = k < 10 ? last : (gaps[k - 2 - Math.floor(k / 10)] ?? 1);
  if (
    last > LEARNABLE.widestGap ||
    next < LEARNABLE.leastJump * (last < LEARNABLE.vagueJump * firm ? firm : last)
  )
    return 'no split into that many stands out';
  return null;
}

/** The largest count from 2 on at which the gaps jump cleanly, and which could be learnt. */
export function learnableCount(gaps: readonly number[], gap: number): number | undefined {
  return gaps
    .map((_, at) => at + 1)
    .findLast((k) => k > 1 && jumpsAt(gaps, k) && !failureOf(gaps, k, gap));
}

/** A failure to learn k clusters as a sentence, with what to run instead. */
export function failureText(k: number, why: string, better?: number): string {
  const sought = `there ${k === 1 ? 'is not' : 'are not'} ${counted(k, 'cluster')} to learn`;
  return better === undefined
    ? `${NO_NATURAL_COUNT}, so ${sought} (${why}); run communities or around, which need none.`
    : `${NO_NATURAL_COUNT} at ${k}, so ${sought} (${why}); there is one at ${better}, so use --k ${better}.`;
}

/** Spectral clustering (Ng, Jordan and Weiss, 2002): k-means on the unit rows of k eigenvectors. Group 0 is the largest. */
export async function groupByEigenvectors(
  eigenpairs: readonly Eigenpair[],
  k: number,
  usable: (index: number) => boolean,
  random: Random,
): Promise<Int16Array> {
  // Loaded here, as it would add a fifth of a second to the start of every command.
  const { kmeans } = await import('ml-kmeans');
  const pointOf = (index: number): number[] => {
    const point = eigenpairs.slice(0, k).map(({ vector }) => vector[index]!);
    const length = Math.hypot(...point) || 1;
    return point.map((entry) => entry / length);
  };
  const groups = new Int16Array(eigenpairs[0]!.vector.length).fill(-1);
  const members = [...groups.keys()].filter(usable);
  const fitted =
    members.length <= MOST_FITTED
      ? members
      : Array.from({ length: MOST_FITTED }, () => members[randomBelow(random, members.length)]!);
  const points = fitted.map(pointOf);
  if (points.length < k) return groups;
  let best = { centroids: [] as number[][], error: Infinity };
  for (
    let restart = 0, agreeing = 0;
    restart < (k === 1 ? 1 : RESTARTS) && agreeing < AGREEING;
    restart++
  ) {
    const { centroids, clusters } = kmeans(points, k, { seed: 1 + randomBelow(random, 2 ** 30) });
    const error = points.reduce(
      (sum, point, index) => sum + distance(point, centroids[clusters[index]!]!),
      0,
    );
    // With more clusters, restarts can agree on a fit that is not the best.
    if (k <= AGREEING && Math.abs(error - best.error) <= 1e-9 * error) agreeing++;
    else if (error < best.error) [best, agreeing] = [{ centroids, error }, 1];
  }
  const { centroids } = best;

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
