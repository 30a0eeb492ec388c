import { mean, sampleStandardDeviation } from 'simple-statistics';
import { randomBelow, shuffle, type Random } from '../../core/random.js';
import { weightedMean, type Mean, type Weighted } from '../../core/statistics.js';
import type { Adjacency } from '../../oracle/adjacency.js';
import { EdgeCollector } from '../../oracle/edge-collector.js';
import { leiden } from '../network-analysis.js';
import { CHANCE } from '../tuning.js';
import { tally } from './partition.js';

/** A small graph is shuffled several times, as its modularity varies more. */
const MOST_SHUFFLES = 8;
const SHUFFLED_VOLUME = 5000;
const FEWEST_FOR_SPREAD = 4;
const MOST_SWAPS = 20;

type YieldToEvents = () => Promise<void>;

/** What Leiden finds in random graphs with these very degrees. The error is the spread of one such graph. */
export async function chanceOfDegrees(
  degrees: readonly number[],
  random: Random,
  yieldToEvents: YieldToEvents,
): Promise<Mean> {
  const volume = degrees.reduce((sum, degree) => sum + degree, 0);
  const shuffles = Math.max(1, Math.min(MOST_SHUFFLES, Math.floor(SHUFFLED_VOLUME / volume)));
  const found: number[] = [];
  while (found.length < shuffles) {
    const graph = randomGraph(degrees, random);
    found.push(tally(graph, await leiden(graph, random, yieldToEvents)).modularity);
  }
  const measured = shuffles < FEWEST_FOR_SPREAD ? 0 : sampleStandardDeviation(found);
  return { value: mean(found), error: measured || CHANCE.spread / Math.sqrt(volume) };
}

/** Likewise for a graph of any size, from the degrees of a sample of its edge ends, or of all if `complete`. */
export async function chanceOfEnds(
  ends: readonly Weighted[],
  volume: number,
  random: Random,
  yieldToEvents: YieldToEvents,
  complete: boolean = false,
): Promise<Mean> {
  const modelVolume = Math.min(volume, CHANCE.modelVolume);
  // A larger hub would not find enough different neighbours in a smaller graph.
  const mostDegree = modelVolume < volume ? Math.ceil(Math.sqrt(modelVolume) / 2) : Infinity;
  const endsPerWeight = modelVolume / ends.reduce((sum, [, weight]) => sum + weight, 0);
  const degrees: number[] = [];
  let owed = random();
  for (const [given, weight] of ends.toSorted(([a], [b]) => a - b)) {
    const degree = Math.min(given, mostDegree);
    for (owed += (weight * endsPerWeight) / degree; owed >= 1; owed--) degrees.push(degree);
  }
  const { value, error } = await chanceOfDegrees(degrees, random, yieldToEvents);
  // Modularity by chance is close to the mean of one over the root of an edge end's degree.
  const rootMean = (most: number): Mean =>
    weightedMean(ends.map(([degree, weight]) => [Math.min(degree, most) ** -0.5, weight]));
  const real = rootMean(Infinity);
  return {
    value: (value * real.value) / rootMean(mostDegree).value,
    error: Math.hypot(error, complete ? 0 : real.error, CHANCE.modelError),
  };
}

/** The configuration model (Bollobás, 1980): pairs edge ends at random. A loop or a repeat swaps an end with another edge, and is dropped if that keeps failing. */
function randomGraph(degrees: readonly number[], random: Random): Adjacency {
  const ends = new Uint32Array(degrees.reduce((sum, degree) => sum + degree, 0));
  let filled = 0;
  degrees.forEach((degree, vertex) => ends.fill(vertex, filled, (filled += degree)));
  shuffle(ends, random);
  const pairs = new Set<number>();
  const keyOf = (a: number, b: number): number => Math.min(a, b) * degrees.length + Math.max(a, b);
  const isFree = (a: number, b: number): boolean => a !== b && !pairs.has(keyOf(a, b));
  for (let at = 0; at + 1 < ends.length; at += 2) {
    for (
      let swaps = 0;
      swaps < MOST_SWAPS && at > 0 && !isFree(ends[at]!, ends[at + 1]!);
      swaps++
    ) {
      const other = randomBelow(random, at);
      const [a, b, c, d] = [ends[at]!, ends[at + 1]!, ends[other]!, ends[other ^ 1]!];
      if (!isFree(a, c) || !isFree(b, d) || keyOf(a, c) === keyOf(b, d)) continue;
      pairs.delete(keyOf(c, d));
      pairs.add(keyOf(b, d));
      [ends[at + 1], ends[other]] = [c, b];
    }
    pairs.add(keyOf(ends[at]!, ends[at + 1]!));
  }
  const edges = new EdgeCollector();
  for (let at = 0; at + 1 < ends.length; at += 2) edges.add(ends[at]!, ends[at + 1]!);
  return edges.build(degrees.length);
}
