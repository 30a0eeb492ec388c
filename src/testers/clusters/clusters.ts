import { resolveOptions } from '../../core/options.js';
import type { Estimate } from '../../core/statistics.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { answered, type Answered, type Result } from '../result.js';
import { Run, type Outcome } from '../run.js';
import type { Stage } from '../stage.js';
import { testExhaustively } from '../walks/exhaustive.js';
import type { Findings } from '../walks/findings.js';
import type { Thresholds } from '../walks/question.js';
import { ClusterSampling } from '../walks/sampled.js';
import { vertexSpace } from '../walks/space.js';
import { concludeClusters, estimatesOf, warningsOn, withAdvice } from './conclusion.js';
import { CLUSTERS_OPTIONS, resolveThresholds, type ClustersOptions } from './options.js';

export interface ClustersEstimates {
  /** Null if walks never mix, or if the run ended before it could count. */
  readonly clusters: number | null;
  /** Ascending, from the first non-trivial one. Sampling lists those that stand out of its noise. */
  readonly gaps: readonly number[];
  /** Of the vertices that have an edge, those in no cluster. */
  readonly outlierShare: Estimate;
  /** Of all vertices, those without an edge. They do not affect the verdict. */
  readonly isolatedShare: Estimate;
}

export type ClustersResult = Answered<
  Result<'clusters', Thresholds, ClustersEstimates>,
  'clusters'
>;

/**
 * Does the graph split into at most k well-knit clusters, and how many does it have?
 *
 * Source: the collision test of Czumaj, Peng and Sohler (2015), read through the eigenvalues of the
 * collision matrix. Guarantee: accepts when the k-th non-trivial gap is at least `gap` and rejects
 * when it is at most half of that, at the stated confidence, which is calibrated and not proved.
 * Cost: lookups grow with the square root of the number of vertices. See `docs/methods.md`.
 */
export async function clusters(
  source: NeighborOracle,
  options: ClustersOptions,
): Promise<ClustersResult> {
  const { k } = resolveOptions('clusters', CLUSTERS_OPTIONS, options);
  const parameters = { k, ...resolveThresholds(options) };
  const run = new Run(source, options);
  run.refuseSketch();
  const { found, spent } = await testClusters(run, parameters);
  const conclusion = spent
    ? run.inconclusive(spent)
    : withAdvice(concludeClusters(found, parameters), found, parameters);
  const result = run.result(
    'clusters',
    conclusion,
    parameters,
    estimatesOf(found),
    warningsOn(found, parameters),
  );
  return answered(result, ['accept'], ['clusters']);
}

/** The test itself, in whichever mode is cheaper. */
export async function testClusters(
  run: Run<NeighborOracle>,
  thresholds: Thresholds,
): Promise<Outcome<void, Findings>> {
  const sampling = samplingFor(run, thresholds);
  async function* test(): Stage<void, Findings> {
    const whole = yield* sampling.readIfCheaper();
    yield* whole ? testExhaustively(sampling, whole) : sampling.test();
  }
  const outcome = await sampling.follow(test());
  if (!outcome.spent && outcome.found.isolatedShare.value === 1) throw run.noEdges();
  return outcome;
}

export function samplingFor(run: Run<NeighborOracle>, thresholds: Thresholds): ClusterSampling {
  return new ClusterSampling(run, vertexSpace(run.oracle, run.streams), {
    ...thresholds,
    risk: run.risk,
  });
}
