import { mean, variance } from 'simple-statistics';
import { randomBelow, type Random } from '../../core/random.js';
import {
  binomialShare,
  boundsOf,
  effectiveSize,
  exactly,
  weightedMean,
  weightedQuantile,
  wilsonShare,
  type Estimate,
  type Weighted,
} from '../../core/statistics.js';
import { drawVertices } from '../../oracle/sampler.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { degreesOf, sampleEdgeEnds, type EdgeEnds } from '../communities/edge-ends.js';
import { SeenGraph } from '../local/seen-graph.js';
import type { Run } from '../run.js';
import { PROFILE } from '../tuning.js';
import { inSmallComponents } from './components.js';
import { readHubSuspects } from './hub-suspects.js';
import { linkedShare } from './linked-share.js';
import {
  binDegrees,
  largestHubs,
  largestSmallComponent,
  type Measurements,
} from './measurements.js';

/** What a sample typically takes. */
export const PROFILE_LOOKUPS = 8000;
/** The risk is divided among the figures, so that all their intervals hold together. */
const INTERVALS = 5;

export async function measureSample(run: Run<NeighborOracle>): Promise<Measurements> {
  const { oracle, streams } = run;
  const { vertexCount, edgeCount } = oracle.source;
  const risk = run.risk / 2 / INTERVALS;
  const sample = await sampleEdgeEnds(oracle, streams);
  oracle.meter.phase = 'sampling vertices';
  const graph = new SeenGraph((slots) => oracle.neighbors(slots));
  const vertices = (await drawVertices(oracle, PROFILE.vertices, streams('vertices'))).map((slot) =>
    graph.vertexOf(slot),
  );
  await graph.read([
    ...vertices,
    ...sample.edges.flatMap(({ ends }) => ends.map((slot) => graph.vertexOf(slot))),
  ]);
  const degrees = vertices.map((vertex) => graph.neighborsOf(vertex).length);
  const shareOf = (degree: number): Estimate =>
    binomialShare(degrees.filter((one) => one === degree).length, PROFILE.vertices, risk);
  const clustering = await clusteringOf(graph, vertices, streams('clustering'));
  const small = await inSmallComponents(
    graph,
    vertices.slice(0, PROFILE.explored),
    largestSmallComponent(vertexCount),
  );

  // Uniform vertices show the low degrees well, and edge ends the high ones.
  const ends = degreesOf(sample);
  const split =
    ends.length === 0 ? 1 : 2 ** Math.ceil(Math.log2(weightedQuantile(ends, 0.5) + 1)) - 1;
  const meanDegree =
    edgeCount === null
      ? meanDegreeOf(degrees, sample, split, risk)
      : exactly((2 * edgeCount) / vertexCount);
  const endWeight = ends.reduce((sum, [, weight]) => sum + weight, 0);
  const draws = ends.length === 0 ? 1 : effectiveSize(sample.edges.map(({ weight }) => weight));
  return {
    meanDegree,
    isolatedShare: shareOf(0),
    leafShare: shareOf(1),
    // Values between 0 and 1 vary less than a share with their mean, so its bounds hold for them.
    clustering: wilsonShare(clustering, PROFILE.vertices, risk),
    smallComponentShare: binomialShare(small.filter(Boolean).length, PROFILE.explored, risk),
    hubs: largestHubs(await readHubSuspects(graph)),
    hubsSureFrom: Math.ceil((-Math.log(run.risk) * meanDegree.high * vertexCount) / 2 / draws),
    degrees: binDegrees([
      ...degrees
        .filter((degree) => degree <= split)
        .map((degree): Weighted => [degree, 1 / PROFILE.vertices]),
      ...ends
        .filter(([degree]) => degree > split)
        .map(([degree, weight]): Weighted => [
          degree,
          (meanDegree.value * weight) / endWeight / degree,
        ]),
    ]),
  };
}

/** The share of a vertex's other neighbours that one random neighbour is linked to has its coefficient as its mean. */
async function clusteringOf(
  graph: SeenGraph,
  vertices: readonly number[],
  random: Random,
): Promise<number> {
  const lists = vertices
    .map((vertex) => graph.neighborsOf(vertex))
    .filter(({ length }) => length > 1);
  const chosen = lists.map((list) => list[randomBelow(random, list.length)]!);
  await graph.read(chosen);
  const shares = lists.map((list, at) => linkedShare(graph, [...list], chosen[at]!));
  return shares.reduce((sum, share) => sum + share, 0) / vertices.length;
}

/**
 * A plain mean would miss the hubs that hold much of the total. So each degree counts up to `split`,
 * and the share of all edge ends beyond that comes from the sampled edges. Both parts are bounded.
 */
function meanDegreeOf(
  degrees: readonly number[],
  { edges }: EdgeEnds,
  split: number,
  risk: number,
): Estimate {
  const capped = degrees.map((degree) => Math.min(degree, split));
  const beyond =
    edges.length === 0
      ? { value: 0, error: 0 }
      : weightedMean(
          edges.map(({ lists, weight }) => [
            mean(lists.map(({ neighbors }) => Math.max(0, 1 - split / neighbors.length))),
            weight,
          ]),
        );
  const value = mean(capped) / (1 - beyond.value);
  // The second term allows for a kind of vertex so rare that none was drawn.
  const cappedError = Math.sqrt(
    variance(capped) / capped.length + 2 * (split / capped.length) ** 2,
  );
  const error = Math.hypot(cappedError, value * beyond.error) / (1 - beyond.value);
  const { low, high } = boundsOf({ value, error }, risk);
  return { value, low: Math.max(0, low), high };
}
