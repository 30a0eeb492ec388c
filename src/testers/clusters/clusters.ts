import type { NeighborOracle } from '../../oracle/types.js';
import { checkKeys, checkNumber, invalidOption } from '../../oracle/validate.js';
import { CHECK_KEYS, type CheckOptions } from '../options.js';
import type { Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Estimate } from '../statistics.js';
import { concludeClusters, estimatesOf, warningsOn, withAdvice } from './conclusion.js';
import { testExhaustively } from '../walks/exhaustive.js';
import type { Findings } from '../walks/findings.js';
import type { Thresholds } from '../walks/question.js';
import { Sampling } from '../walks/sampled.js';
import { vertexSpace } from '../walks/space.js';

export interface ClustersOptions extends CheckOptions {
  /** The most clusters that the graph may have: 1 to 128. */
  readonly k: number;
  /** A split counts if its spectral gap is below this. Default 0.2. */
  readonly gap?: number;
  /** Instead of `gap`: the clusters' least inner conductance. It stands for a gap of phi² / 2. */
  readonly phi?: number;
  /** The share of outliers to overlook; clusters count from about epsilon / k. Default 0.1. */
  readonly epsilon?: number;
}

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

export type ClustersResult = Result<'clusters', Thresholds, ClustersEstimates>;

const MOST_CLUSTERS = 128;
const GAP_RANGE = { min: 0.001, max: 0.8 };

/**
 * Does the graph split into at most k well-knit clusters, and how many does it have?
 *
 * Source: the collision test of Czumaj, Peng and Sohler, read through the eigenvalues of the
 * collision matrix. Guarantee: accepts when the k-th non-trivial gap is at least `gap` and rejects
 * when it is at most half of that, at the stated confidence, which is calibrated and not proved.
 * Cost: lookups grow with the square root of the number of vertices. See `docs/methods.md`.
 */
export async function clusters(
  source: NeighborOracle,
  options: ClustersOptions,
): Promise<ClustersResult> {
  const parameters = resolveClusters(options ?? {});
  const run = new Run(source, options);
  run.refuseSketch();
  const sampling = samplingFor(run, parameters);
  const { findings } = sampling;
  const conclusion = await run.conclude(() => decide(sampling));
  run.warnings.push(...warningsOn(findings, parameters));
  return run.result('clusters', conclusion, parameters, estimatesOf(findings));
}

/** The same test as part of another run, to which a spent budget is thrown. */
export async function clustersIn(
  run: Run<NeighborOracle>,
  thresholds: Thresholds,
): Promise<{ conclusion: Conclusion; findings: Findings }> {
  const sampling = samplingFor(run, thresholds);
  return { conclusion: await decide(sampling), findings: sampling.findings };
}

export function samplingFor(run: Run<NeighborOracle>, thresholds: Thresholds): Sampling {
  return new Sampling(run, vertexSpace(run.oracle, run.streams), { ...thresholds, risk: run.risk });
}

async function decide(sampling: Sampling): Promise<Conclusion> {
  const { findings, question, run } = sampling;
  const whole = await sampling.readIfCheaper();
  await (whole ? testExhaustively(sampling, whole) : sampling.test());
  if (findings.isolatedShare.value === 1) throw run.noEdges();
  return withAdvice(concludeClusters(findings, question), findings, question);
}

export function resolveClusters(
  options: ClustersOptions,
  caller: string = 'clusters',
  ownKeys: readonly string[] = [],
): Thresholds {
  checkKeys(caller, options, [...ownKeys, 'k', 'gap', 'phi', 'epsilon', ...CHECK_KEYS]);
  if (options.phi !== undefined && options.gap !== undefined) {
    throw invalidOption('Give gap or phi, not both: phi stands for a gap of phi² / 2.');
  }
  const gap =
    options.phi === undefined
      ? checkNumber('gap', options.gap ?? 0.2, GAP_RANGE)
      : checkNumber('phi', options.phi, { min: 0.05, max: 1 }) ** 2 / 2;
  return {
    k: checkNumber('k', options.k, { min: 1, max: MOST_CLUSTERS, whole: true }),
    gap,
    epsilon: checkNumber('epsilon', options.epsilon ?? 0.1, { min: 0.01, max: 0.25 }),
  };
}
