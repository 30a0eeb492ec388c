import type { NeighborOracle } from '../../oracle/types.js';
import { invalidOption } from '../../oracle/validate.js';
import {
  resolveClusters,
  type ClustersEstimates,
  type ClustersOptions,
} from '../clusters/clusters.js';
import { estimatesOf } from '../clusters/conclusion.js';
import type { CommunitiesResult } from '../communities/communities.js';
import { checkDescribable, resolveDescribe, type DescribeOptions } from '../describe.js';
import { hierarchyIn, type HierarchyResult } from '../hierarchy/hierarchy.js';
import { profileIn, type ProfileResult } from '../profile/profile.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import { balanceIn, resolveBalance, type BalanceResult } from '../signed/balance.js';
import { factionsIn, resolveFactions, type FactionsResult } from '../signed/factions.js';
import { trianglesIn, type TrianglesResult } from '../triangles/triangles.js';
import { noFindings } from '../walks/findings.js';
import type { Thresholds } from '../walks/question.js';
import { RESOLUTION } from './few-clusters.js';
import { sampledHeatMap, wholeHeatMap } from './heat-map.js';
import { findShape, type Shape, type ShapeFindings } from './shape.js';
import { signedView } from './signs.js';

export interface AuditOptions extends Omit<ClustersOptions, 'k'>, DescribeOptions {
  /**
   * The same graph, opened with signs, for one in which only some edges have a sign. The shape is then
   * that of all edges, and the signed checks run on this, unless under a tenth of the edges are in it.
   */
  readonly signed?: NeighborOracle;
}

interface AuditEstimates extends ClustersEstimates {
  /** Null if the run could not tell. */
  readonly shape: 'one-mass' | 'few-clusters' | 'many-clusters' | 'mesh' | null;
  /** For `many-clusters`, the vertices in a typical one. From a sample, it and `clusters` are rough. */
  readonly clusterSize: number | null;
  /** How often walks from bands of starts meet, with 1 for the average. Only for one mass or a few clusters. */
  readonly collisions: readonly (readonly number[])[] | null;
}

/** The checks that applied. Each one's `cost` counts all of the audit up to its end. */
interface Checks {
  communities?: CommunitiesResult;
  profile?: ProfileResult;
  balance?: BalanceResult;
  factions?: FactionsResult;
  hierarchy?: HierarchyResult;
  triangles?: TrianglesResult;
}

export type AuditResult = Result<'audit', Omit<Thresholds, 'k'>, AuditEstimates> & {
  readonly checks: Readonly<Checks>;
};

/** The steps of computing that a secondary check may take, and more for each of the graph's edges. */
const SECONDARY_WORK = 2e6;
const SECONDARY_WORK_PER_EDGE = 3000;
/** A second or two. */
const MOST_SECONDARY_WORK = 4e8;

export function resolveAudit(options: AuditOptions): Omit<Thresholds, 'k'> {
  if ('k' in options)
    throw invalidOption('audit finds the number of clusters itself. Remove k, or use clusters.');
  const { gap, epsilon } = resolveClusters({ ...options, k: RESOLUTION }, 'audit', [
    'describe',
    'signed',
  ]);
  resolveDescribe(options);
  return { gap, epsilon };
}

/**
 * What shape is the graph in? Looks for communities and for a few large clusters, then runs every check
 * that applies, all under one budget and one cache. The verdict is accept once the shape is known.
 */
export async function audit(
  source: NeighborOracle,
  options: AuditOptions = {},
): Promise<AuditResult> {
  const parameters = resolveAudit(options);
  const describe = resolveDescribe(options);
  const run = new Run(source, options);
  run.refuseSketch();
  await checkDescribable(source, describe);
  // A sample for the communities, and walks whose lookups grow with the root of the vertices.
  run.likelyQueries = Math.min(source.vertexCount, 30_000 + 60 * Math.sqrt(source.vertexCount));
  let found: ShapeFindings | undefined;
  const conclusion = await run.conclude(
    async () => (found = await findShape(run, parameters, describe)).conclusion,
  );

  const checks: Checks = found ? { communities: found.communities } : {};
  checks.profile = await profileIn(run.part());
  const { balance, factions, warnings } = await checkSigns(run, options.signed);
  Object.assign(
    checks,
    balance && { balance, factions },
    found && (await checkClusters(run, found, parameters, describe)),
  );
  const estimates = await estimatesFrom(run, found, checks.profile);
  const result = run.result('audit', conclusion, parameters, estimates);
  const all = [...result.warnings, ...(found?.count?.warnings ?? []), ...warnings];
  return { ...result, warnings: [...new Set(all)], checks };
}

/** Runs a check that must not hold the audit up. */
function briefly<T>({ oracle, edges }: Run<NeighborOracle>, check: () => Promise<T>): Promise<T> {
  const work = SECONDARY_WORK + SECONDARY_WORK_PER_EDGE * (edges ?? Infinity);
  return oracle.meter.limitWork(Math.min(work, MOST_SECONDARY_WORK), check);
}

async function checkSigns(
  run: Run<NeighborOracle>,
  signed: NeighborOracle | undefined,
): Promise<Pick<Checks, 'balance' | 'factions'> & { warnings: readonly string[] }> {
  const own = 'signs' in run.oracle.source ? run.oracle : undefined;
  const view = signed
    ? await run.ifAffordable(() => signedView(run, signed))
    : { oracle: own, warnings: [] };
  if (!view) return { warnings: ['The budget did not reach to the signs.'] };
  const { oracle } = view;
  if (!oracle) return view;
  const balance = await briefly(run, () => balanceIn(run.part({ oracle }), resolveBalance({})));
  const factions = await briefly(run, () => factionsIn(run.part({ oracle }), resolveFactions({})));
  return { balance, factions, warnings: [...balance.warnings, ...factions.warnings] };
}

async function checkClusters(
  run: Run<NeighborOracle>,
  { shape, count }: ShapeFindings,
  thresholds: Omit<Thresholds, 'k'>,
  describe: readonly string[],
): Promise<Pick<Checks, 'hierarchy' | 'triangles'>> {
  if (shape !== 'few-clusters' && shape !== 'one-mass') return {};
  const few = count?.few;
  const question = { ...thresholds, k: few?.model.k ?? 1 };
  return {
    ...(few && {
      hierarchy: await hierarchyIn(
        few.run,
        { ...question, motif: 'edge' },
        { describe },
        few.model,
      ),
    }),
    triangles: await briefly(run, () => trianglesIn(run.part(), { ...question, level: 'vertex' })),
  };
}

async function estimatesFrom(
  run: Run<NeighborOracle>,
  found: ShapeFindings | undefined,
  profile: ProfileResult,
): Promise<AuditEstimates> {
  const unknown = estimatesOf(noFindings());
  const shape: Shape | null = found?.shape ?? null;
  const isolatedShare = profile.estimates.isolatedShare ?? unknown.isolatedShare;
  const base = { shape, clusterSize: null, collisions: null, ...unknown, isolatedShare };
  if (shape === 'many-clusters') {
    const { count, typicalSize, method, found: listed } = found!.communities.estimates;
    const clusterSize = typicalSize!.value;
    const vertices = run.oracle.source.vertexCount * (1 - isolatedShare.value);
    return {
      ...base,
      clusters:
        count ??
        Math.max(2, method === 'placed' ? listed.length : 0, Math.round(vertices / clusterSize)),
      clusterSize,
    };
  }
  if (shape !== 'few-clusters' && shape !== 'one-mass') return base;
  // Walks are slow on any very sparse graph, and their gaps then say nothing of its one mass.
  const { count } = found!;
  if (!count?.estimates || (!count.few && count.estimates.clusters !== 1))
    return { ...base, clusters: 1 };
  const { whole } = run.oracle;
  const random = run.streams('heat map');
  const collisions = count.spectrum
    ? await sampledHeatMap(count.spectrum, count.estimates.clusters!, random)
    : whole && wholeHeatMap(whole, count.few?.model.labels, random);
  return { ...base, ...count.estimates, isolatedShare, collisions: collisions ?? null };
}
