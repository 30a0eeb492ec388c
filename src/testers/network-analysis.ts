// The only file that imports networkanalysis-ts. The build bundles the library into it, so it may
// import nothing else but types: see scripts/bundle.js.
import {
  Clustering,
  GradientDescentVOSLayoutAlgorithm,
  LeidenAlgorithm,
  Network,
} from 'networkanalysis-ts';
import type { Random } from '../core/random.js';
import type { Adjacency, WeightedAdjacency } from '../oracle/adjacency.js';

/** As in igraph and in the authors' own tools. */
const LEIDEN_ITERATIONS = 2;

/**
 * Each vertex's community, numbered from 0, in a partition of high modularity.
 *
 * Source: Traag, Waltman and van Eck, "From Louvain to Leiden" (2019), in their own implementation.
 */
export async function leiden(
  graph: WeightedAdjacency,
  random: Random,
  yieldToEvents: () => Promise<void>,
): Promise<number[]> {
  const network = networkOf(graph, true);
  const clustering = new Clustering({ nNodes: network.nNodes });
  if (graph.targets.length === 0) return clustering.clusters;
  const algorithm = new LeidenAlgorithm();
  algorithm.initializeBasedOnResolutionAndNIterationsAndRandomnessAndRandom(
    1 / network.getTotalNodeWeight(),
    1,
    LeidenAlgorithm.DEFAULT_RANDOMNESS,
    generatorOf(random),
  );
  for (let iteration = 0; iteration < LEIDEN_ITERATIONS; iteration++) {
    await yieldToEvents();
    algorithm.improveClustering(network, clustering);
  }
  return clustering.clusters;
}

/** A place in the plane for each vertex of a small graph, by van Eck and Waltman's VOS layout. */
export function layOut(graph: Adjacency, random: Random): [x: number, y: number][] {
  const algorithm = new GradientDescentVOSLayoutAlgorithm();
  // The weak pull between all pairs keeps a graph in several parts together.
  algorithm.initializeBasedOnAttractionAndRepulsionAndEdgeWeightIncrementAndRandom(
    2,
    0,
    0.05,
    generatorOf(random),
  );
  algorithm.setMaxNIterations(300);
  const [xs, ys] = algorithm.findLayout(networkOf(graph, false)).getCoordinates();
  return xs!.map((x, vertex) => [x, ys![vertex]!]);
}

function networkOf({ offsets, targets, weights }: WeightedAdjacency, byDegree: boolean): Network {
  return new Network({
    nNodes: offsets.length - 1,
    setNodeWeightsToTotalEdgeWeights: byDegree,
    firstNeighborIndices: plainArray(offsets),
    neighbors: plainArray(targets),
    edgeWeights: weights && plainArray(weights),
  });
}

/** Several times faster than `Array.from`, which goes through an iterator. */
function plainArray(values: ArrayLike<number>): number[] {
  const array = new Array<number>(values.length);
  for (let at = 0; at < values.length; at++) array[at] = values[at]!;
  return array;
}

/** The two methods of Java's generator that the library calls. */
function generatorOf(random: Random): { nextDouble: Random; nextInt(bound: number): number } {
  return { nextDouble: random, nextInt: (bound) => Math.floor(random() * bound) };
}
