import type { Random } from '../../core/random.js';
import { exactly } from '../../core/statistics.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Run } from '../run.js';
import { degreeForGain, PANEL, refineEigenpairs, type Eigenpair } from '../spectral/eigenpairs.js';
import type { Stage } from '../stage.js';
import { SOLVER, STARTS } from '../tuning.js';
import type { Findings } from './findings.js';
import { OUTLIER_SLACK, UNMIXED_SHARE, type Question } from './question.js';
import type { ClusterSampling } from './sampled.js';
import { subgraph, WalkOperator, type Subgraph } from './walk-operator.js';

/** Vectors beyond those that are reported. They speed up the convergence of the others. */
const SPARE_VECTORS = 4;
/** The search stops widening at this many vectors, or when they would hold this many numbers. */
const MOST_VECTORS = 64;
const MOST_ENTRIES = 20_000_000;
/** Up to this many clusters are counted exactly, however long that takes. */
const MOST_COUNTED = 32;
const MOST_ROUNDS = 12;

/**
 * The same question as the sampled test, without the noise. Once a reject is sure, it goes on towards
 * exact figures only until it has done `workLimit` steps of work.
 */
export async function* testExhaustively(
  { run, space, question }: ClusterSampling,
  whole: WholeGraph,
  workLimit: number = workLimitFor(whole),
): Stage<void, Findings> {
  const { k, gap, epsilon } = question;
  const places = space.whole(whole);
  const connected = subgraph(places);
  const size = connected.origins.length;
  const isolatedShare = exactly(1 - size / Math.max(1, places.offsets.length - 1));
  yield { found: { truncatedShare: whole.truncatedShare, isolatedShare } };
  if (size === 0) return;

  const { origins, eigenpairs, cutShort } = await solveWithoutOutliers(
    run,
    connected,
    question,
    workLimit,
  );
  const kept = origins.length;
  const outliers = 1 - kept / size;
  if (!eigenpairs) {
    // The solver stopped before it had found all outliers.
    const outlierShare = { value: outliers, low: outliers, high: 1 };
    yield { found: { outcome: 'outliers', outlierShare, cutShort } };
    return;
  }
  const gaps = eigenpairs.map(({ value }) => Math.max(0, 1 - value));
  const count = gaps.filter((value) => value < gap).length;
  yield {
    found: {
      outcome: count > k ? 'too-many' : outliers > toleratedShare(epsilon) ? 'outliers' : 'fits',
      clusters: count,
      countIsFloor: (cutShort || count === eigenpairs.length) && count < kept,
      gaps: gaps.slice(1, Math.max(k, count) + 1),
      outlierShare: exactly(outliers),
      cutShort,
    },
  };
}

/** A few times the work of loading the graph, and at most some seconds. */
function workLimitFor({ targets }: WholeGraph): number {
  return Math.min(1e9, Math.max(2.5e8, 6500 * targets.length));
}

function toleratedShare(epsilon: number): number {
  return ((1 + OUTLIER_SLACK) / 2) * epsilon;
}

/**
 * The eigenpairs of the walk without its outliers, to which the smallest gaps of a whole graph belong.
 * It finds the eigenvectors with small gaps, sets aside the vertices on which they are concentrated,
 * and repeats until none is. Gives the vertices kept, and no eigenpairs if too few were.
 */
export async function solveWithoutOutliers(
  run: Run<NeighborOracle>,
  graph: Subgraph,
  { k, gap, epsilon }: Question,
  workLimit: number = Infinity,
): Promise<{ origins: Uint32Array; eigenpairs: Eigenpair[] | null; cutShort: boolean }> {
  run.oracle.meter.phase = 'solving for the gaps';
  const connected = new WalkOperator(graph);
  let { origins } = graph;
  const random = run.streams('modes');
  const yieldToEvents = (): Promise<void> => run.oracle.meter.yieldToEvents();
  const smallestCluster = (STARTS.smallestCluster * epsilon * connected.size) / k;
  let count = k + 1 + SPARE_VECTORS;
  const most = Math.max(count, Math.min(MOST_VECTORS, Math.floor(MOST_ENTRIES / connected.size)));
  let walk = connected;
  let eigenpairs: Eigenpair[] = [];
  let rounds = 0;
  while (walk.size > (1 - UNMIXED_SHARE) * connected.size) {
    const earlier = eigenpairs;
    const ceiling =
      rounds === 0 ? 1 - gap : Math.max(0, Math.min(1 - gap, eigenpairs.at(-1)!.value));
    const degree = degreeForGain(-1, ceiling, SOLVER.filterGain);
    const work =
      count * (degree * (walk.graph.targets.length + 2 * walk.size) + 2 * count * walk.size);
    workLimit -= work;
    if (workLimit < 0 && 1 - walk.size / connected.size > toleratedShare(epsilon))
      return { origins, eigenpairs: null, cutShort: true };
    // The solver only overestimates gaps, so one that has been small for two rounds is small.
    if (
      workLimit < 0 &&
      rounds > 1 &&
      eigenpairs.filter(({ value }) => 1 - value < gap).length > Math.max(k, MOST_COUNTED)
    )
      return { origins, eigenpairs, cutShort: true };
    run.oracle.meter.spendWork(work);
    eigenpairs = await refineEigenpairs(walk, {
      count,
      from: earlier,
      floor: -1,
      ceiling,
      degree,
      random,
      yieldToEvents,
    });
    rounds++;
    const slow = eigenpairs.filter(({ value }) => 1 - value < gap);
    const reported = Math.max(k, slow.length) + 1;
    const outliers = findOutliers(walk, slow, smallestCluster);
    if (outliers) {
      const rest = subgraph(walk.graph, outliers);
      walk = new WalkOperator(rest);
      origins = rest.origins.map((origin) => origins[origin]!);
      eigenpairs = restrict(eigenpairs, rest.origins, random);
      rounds = 0;
    } else if (
      rounds > 1 &&
      (rounds >= MOST_ROUNDS || converged(eigenpairs.slice(0, reported), earlier, gap))
    ) {
      if (slow.length < count || count === most) return { origins, eigenpairs, cutShort: false };
    }
    if (reported + SPARE_VECTORS / 2 > count && count < most) {
      count = Math.min(2 * count, most);
      rounds = 0;
    } else if (outliers && reported + 2 * SPARE_VECTORS < count) {
      // The outliers have gone, and with them the need for so many vectors.
      count = Math.min(count, PANEL * Math.ceil((reported + SPARE_VECTORS) / PANEL));
    }
  }
  return { origins, eigenpairs: null, cutShort: false };
}

function converged(
  eigenpairs: readonly Eigenpair[],
  earlier: readonly Eigenpair[],
  gap: number,
): boolean {
  return eigenpairs.every(({ value }, index) => {
    const nearThreshold = 1 - value < 1.5 * gap;
    return (
      Math.abs(value - earlier[index]!.value) < (nearThreshold ? 1 : 10) * SOLVER.tolerance * gap
    );
  });
}

/**
 * Marks the vertices whose `slow` eigenvectors are concentrated on fewer than `smallestCluster` vertices, or gives null if
 * they carry too little to matter. The squares of a vertex's entries add up to its degree over the
 * volume of the set on which they are concentrated.
 */
function findOutliers(
  walk: WalkOperator,
  slow: readonly Eigenpair[],
  smallestCluster: number,
): Uint8Array | null {
  const weights = new Float64Array(walk.size);
  for (const { vector } of slow)
    for (let vertex = 0; vertex < weights.length; vertex++)
      weights[vertex]! += vector[vertex]! ** 2;
  const localDegrees = walk.localDegrees();
  const outliers = new Uint8Array(walk.size);
  let outlierWeight = 0;
  for (let vertex = 0; vertex < outliers.length; vertex++) {
    if (walk.degrees[vertex]! / weights[vertex]! / localDegrees[vertex]! >= smallestCluster)
      continue;
    outliers[vertex] = 1;
    outlierWeight += weights[vertex]!;
  }
  return outlierWeight >= SOLVER.outlierWeight ? outliers : null;
}

/** The eigenvectors on a subgraph, to start its search from. The noise lets it find others too. */
function restrict(
  eigenpairs: readonly Eigenpair[],
  origins: Uint32Array,
  random: Random,
): Eigenpair[] {
  const noise = 0.1 / Math.sqrt(origins.length);
  return eigenpairs.map(({ value, vector }) => {
    const kept = new Float64Array(origins.length);
    for (let at = 0; at < kept.length; at++)
      kept[at] = vector[origins[at]!]! + noise * (random() - 0.5);
    return { value, vector: kept };
  });
}
