import { mean, sampleStandardDeviation } from 'simple-statistics';
import { randomBelow, type Random } from '../../core/random.js';
import { effectiveSize, sumOf, weightedMean, type Mean } from '../../core/statistics.js';
import { withUnitMean } from '../../oracle/weights.js';
import { leiden } from '../network-analysis.js';
import { CHANCE } from '../tuning.js';
import { tally } from './partition.js';
import { randomGraph, type Stubs } from './random-graph.js';

/** A small graph is shuffled several times, as its modularity varies more. */
const MOST_SHUFFLES = 8;
const SHUFFLED_VOLUME = 5000;
const FEWEST_FOR_SPREAD = 4;

type YieldToEvents = () => Promise<void>;

/** What Leiden finds in random graphs with these very degrees. The error is the spread of one such graph. */
export async function chanceOfDegrees(
  degrees: readonly Stubs[],
  random: Random,
  yieldToEvents: YieldToEvents,
): Promise<Mean> {
  const volume = degrees.reduce((sum, { degree }) => sum + degree, 0);
  const shuffles = Math.max(1, Math.min(MOST_SHUFFLES, Math.floor(SHUFFLED_VOLUME / volume)));
  const found: number[] = [];

  while (found.length < shuffles) {
    const graph = withUnitMean(randomGraph(degrees, random));

    found.push(tally(graph, await leiden(graph, random, yieldToEvents)).modularity);
  }
  const measured = shuffles < FEWEST_FOR_SPREAD ? 0 : sampleStandardDeviation(found);
  return { value: mean(found), error: measured || CHANCE.spread / Math.sqrt(volume) };
}

/** Likewise for a graph of any size, from the degrees of a sample of its edge ends, or of all if `complete`. */
export async function chanceOfEnds(
  ends: readonly (readonly [Stubs, weight: number])[],
  volume: number,
  random: Random,
  yieldToEvents: YieldToEvents,
  complete: boolean = false,
): Promise<Mean> {
  const modelVolume = Math.min(volume, CHANCE.modelVolume);
  // A larger hub would not find enough different neighbours in a smaller graph.
  const mostDegree = modelVolume < volume ? Math.ceil(Math.sqrt(modelVolume) / 2) : Infinity;
  const endsPerWeight = modelVolume / ends.reduce((sum, [, weight]) => sum + weight, 0);
  const degrees: Stubs[] = [];
  let owed = random();
  for (const [given, weight] of ends.toSorted(([a], [b]) => a.degree - b.degree)) {
    const degree = Math.min(given.degree, mostDegree);
    for (owed += (weight * endsPerWeight) / degree; owed >= 1; owed--)
      degrees.push(degree < given.degree ? someOf(given, degree, random) : given);
  }
  const { value, error } = await chanceOfDegrees(degrees, random, yieldToEvents);
  // Modularity by chance is close to the mean of one over the root of an edge end's degree.
  const rootMean = (most: number): Mean =>
    weightedMean(
      ends.map(([{ degree, weights }, weight]) => {
        if (!weights) return [Math.min(degree, most) ** -0.5, weight];
        const effective = Math.max(
          1,
          effectiveSize(Array.from(weights)) * Math.min(1, most / degree),
        );
        return [effective ** -0.5, (weight * sumOf(weights)) / degree];
      }),
    );
  const real = rootMean(Infinity);
  return {
    value: (value * real.value) / rootMean(mostDegree).value,
    error: Math.hypot(error, complete ? 0 : real.error, CHANCE.modelError),
  };
}

function someOf({ weights }: Stubs, degree: number, random: Random): Stubs {
  return {
    degree,
    weights:
      weights &&
      Array.from({ length: degree }, () => weights[randomBelow(random, weights.length)]!),
  };
}
