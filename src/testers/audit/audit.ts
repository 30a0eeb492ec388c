import type { NeighborOracle } from '../../oracle/types.js';
import { invalidOption } from '../../oracle/validate.js';
import {
  resolveClusters,
  type ClustersEstimates,
  type ClustersOptions,
} from '../clusters/clusters.js';
import { concludeClusters, estimatesOf, warningsOn } from '../clusters/conclusion.js';
import { hierarchy, type HierarchyResult } from '../hierarchy/hierarchy.js';
import type { Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import { balance, type BalanceResult } from '../signed/balance.js';
import { factions, type FactionsResult } from '../signed/factions.js';
import { triangles, type TrianglesResult } from '../triangles/triangles.js';
import { testExhaustively } from '../walks/exhaustive.js';
import type { Thresholds } from '../walks/question.js';
import { Sampling } from '../walks/sampled.js';
import { vertexSpace } from '../walks/space.js';
import { grouped, percent } from '../words.js';
import { heatMapOf } from './heat-map.js';
import { examinePockets } from './pockets.js';

export type AuditOptions = Omit<ClustersOptions, 'k'>;

interface AuditEstimates extends ClustersEstimates {
  /** Null if the run ended before it could tell. */
  readonly shape: 'one-mass' | 'few-clusters' | 'many-clusters' | 'mesh' | null;
  /** For `many-clusters`, the vertices in a typical one. It and `clusters` are then rough. */
  readonly clusterSize: number | null;
  /** How often walks from bands of starts meet, with 1 for the average; null where they never mix. */
  readonly collisions: readonly (readonly number[])[] | null;
}

/** The checks that applied. Each one's `cost` counts all of the audit up to its end. */
interface Checks {
  balance?: BalanceResult;
  factions?: FactionsResult;
  hierarchy?: HierarchyResult;
  triangles?: TrianglesResult;
}

export type AuditResult = Result<'audit', Omit<Thresholds, 'k'>, AuditEstimates> & {
  readonly checks: Readonly<Checks>;
};

/** Sets the smallest cluster that counts by itself: about epsilon over this. */
const RESOLUTION = 8;
/** Beyond this many, clusters are called many. */
const FEW = 32;

export function resolveAudit(options: AuditOptions): Omit<Thresholds, 'k'> {
  if ('k' in options)
    throw invalidOption('audit finds the number of clusters itself. Remove k, or use clusters.');
  const { gap, epsilon } = resolveClusters({ ...options, k: RESOLUTION }, 'audit');
  return { gap, epsilon };
}

/**
 * What shape is the graph in? Finds the natural number of clusters, then runs every check that
 * applies, all under one budget and one cache. The verdict is accept once the shape is known.
 */
export async function audit(
  source: NeighborOracle,
  options: AuditOptions = {},
): Promise<AuditResult> {
  const parameters = resolveAudit(options);
  const run = new Run(source, options);
  run.refuseSketch();
  const question = { ...parameters, k: RESOLUTION, risk: run.risk };
  const sampling = new Sampling(run, vertexSpace(run.oracle, run.streams), question);
  let found: Partial<AuditEstimates> = {};
  const conclusion = await run.conclude(async () => {
    found = await findShape(sampling);
    return found.shape
      ? describe({ ...estimatesOf(sampling.findings), ...found })
      : concludeClusters(sampling.findings, question);
  });
  const estimates = {
    shape: null,
    clusterSize: null,
    collisions: null,
    ...estimatesOf(sampling.findings),
    ...found,
  };
  run.warnings.push(...warningsOn(sampling.findings, question));

  const { shared } = run;
  const { gap, phi, epsilon, ...common } = { ...options, seed: run.settings.seed };
  const walking = { ...common, gap, phi, epsilon, k: estimates.clusters ?? 1 };
  const checks: Checks = {};
  if ('signs' in source) {
    checks.balance = await balance(shared, common);
    checks.factions = await factions(shared, common);
  }
  if (estimates.shape === 'few-clusters') checks.hierarchy = await hierarchy(shared, walking);
  if (estimates.shape === 'few-clusters' || estimates.shape === 'one-mass')
    checks.triangles = await triangles(shared, { ...walking, level: 'vertex' });
  const result = run.result('audit', conclusion, parameters, estimates);
  const signed = [checks.balance, checks.factions].flatMap((check) => check?.warnings ?? []);
  return { ...result, warnings: [...new Set([...result.warnings, ...signed])], checks };
}

async function findShape(sampling: Sampling): Promise<Partial<AuditEstimates>> {
  const { run, findings, question } = sampling;
  const whole = await sampling.readIfCheaper();
  // On a graph that is read whole, the walks cost nothing more, and give the picture.
  await sampling.test();
  const { spectrum } = findings;
  if (whole) await testExhaustively(sampling, whole);
  if (findings.isolatedShare.value === 1) throw run.noEdges();
  if (
    concludeClusters(findings, question).verdict === 'inconclusive' &&
    (findings.clusters === null || findings.truncatedShare > question.gap / 2)
  )
    return {};

  const vertices = run.oracle.source.vertexCount * (1 - findings.isolatedShare.value);
  const { clusters } = findings;
  const collisions =
    spectrum && clusters ? await heatMapOf(spectrum, clusters, run.streams('heat map')) : null;
  if (clusters !== null && clusters <= FEW)
    return { shape: clusters === 1 ? 'one-mass' : 'few-clusters', collisions };
  const pockets = await examinePockets(sampling, vertices);
  if (pockets.shape === 'mesh') return { shape: 'mesh', clusters: null, collisions };
  return {
    shape: pockets.shape,
    clusters: Math.max(pockets.clusters, clusters ?? 0),
    clusterSize: pockets.size,
    collisions,
  };
}

function describe({
  shape,
  clusters,
  clusterSize,
  outlierShare,
}: ClustersEstimates & Partial<AuditEstimates>): Conclusion {
  const roughly = (count: number | null | undefined): string =>
    grouped(Number((count ?? 0).toPrecision(2)));
  const rest =
    outlierShare.low > 0.02
      ? `, and about ${percent(outlierShare.value)} of its vertices lie outside, in small pockets`
      : '';
  const reasons = {
    'one-mass': `The graph is one well-mixed mass, with no clusters to find${rest}.`,
    'few-clusters': `The graph splits into ${clusters} large clusters${rest}.`,
    'many-clusters': `The graph is made of many small clusters: roughly ${roughly(clusters)} of them, with about ${roughly(clusterSize)} vertices each.`,
    mesh: 'The graph is like a mesh or a road map: walks spread slowly, but meet no boundary that would mark a cluster.',
  };
  return { verdict: 'accept', reason: reasons[shape!] };
}
