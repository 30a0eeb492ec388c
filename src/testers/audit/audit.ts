import { opaque } from '../../core/option-types.js';
import { resolveOptions, type OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { ClustersEstimates } from '../clusters/clusters.js';
import { estimatesOf } from '../clusters/conclusion.js';
import { resolveThresholds, THRESHOLD_OPTIONS } from '../clusters/options.js';
import type { CommunitiesResult } from '../communities/communities.js';
import type { CheckDefinition, CheckResult } from '../definition.js';
import { checkDescribable, DESCRIBE_OPTIONS, resolveDescribe } from '../describe.js';
import type { HierarchyResult } from '../hierarchy/hierarchy.js';
import { CHECK_OPTIONS } from '../options.js';
import type { ProfileResult } from '../profile/profile.js';
import { answered, type Answered, type Result } from '../result.js';
import { Run } from '../run.js';
import type { BalanceResult } from '../signed/balance.js';
import type { FactionsResult } from '../signed/factions.js';
import type { Stage } from '../stage.js';
import type { TrianglesResult } from '../triangles/triangles.js';
import { NO_FINDINGS } from '../walks/findings.js';
import type { Thresholds } from '../walks/question.js';
import { categoryHubsText, findCategoryHubs, type CategoryHubs } from './category-hubs.js';
import type { AuditContext } from './context.js';
import { sampledHeatMap, wholeHeatMap } from './heat-map.js';
import { findShape, type Shape, type ShapeFindings } from './shape.js';
import { signedView, signsLeftOut, type SignedView } from './signs.js';

export const AUDIT_OPTIONS = {
  ...THRESHOLD_OPTIONS,
  ...DESCRIBE_OPTIONS,
  /**
   * The same graph, opened with signs, for one in which only some edges have a sign. The shape is then
   * that of all edges, and the signed checks run on this, unless under a tenth of the edges are in it.
   */
  signed: opaque<NeighborOracle>(),
  ...CHECK_OPTIONS,
};

export interface AuditOptions extends OptionsOf<typeof AUDIT_OPTIONS> {}

export interface AuditEstimates extends ClustersEstimates {
  /** Null if the run could not tell. */
  readonly shape: Shape | null;
  /** For `many-clusters`, the vertices in a typical one. From a sample, it and `clusters` are rough. */
  readonly clusterSize: number | null;
  /** How often walks from bands of starts meet, with 1 for the average. Only for one mass or a few clusters. */
  readonly collisions: readonly (readonly number[])[] | null;
  /** Null unless some hubs blur the communities. */
  readonly categoryHubs: CategoryHubs | null;
}

/** The checks that applied. Each one's `cost` counts all of the audit up to its end. */
export interface AuditChecks {
  communities?: CommunitiesResult;
  profile?: ProfileResult;
  balance?: BalanceResult;
  factions?: FactionsResult;
  hierarchy?: HierarchyResult;
  triangles?: TrianglesResult;
}

export type AuditResult = Answered<
  Result<'audit', Omit<Thresholds, 'k'>, AuditEstimates> & {
    readonly checks: Readonly<AuditChecks>;
    /** Set where vertices are named by the store's own ids, as in Neo4j without `idProperty`. */
    readonly temporaryNames?: boolean;
  },
  'shape'
>;

/** The steps of computing that a secondary check may take, and more for each of the graph's edges. */
const SECONDARY_WORK = 2e6;
const SECONDARY_WORK_PER_EDGE = 3000;
/** A second or two. */
const MOST_SECONDARY_WORK = 4e8;

/** Finds the graph's shape, then runs those of `checks` that take part, in their order. */
export async function auditWith(
  checks: readonly CheckDefinition[],
  source: NeighborOracle,
  options: AuditOptions,
): Promise<AuditResult> {
  if ('k' in options)
    throw invalidOption('audit finds the number of clusters itself. Remove k, or use clusters.');
  resolveOptions('audit', AUDIT_OPTIONS, options);
  const thresholds = resolveThresholds(options);
  const describe = resolveDescribe(options);
  const run = new Run(source, options);
  run.refuseSketch();
  await checkDescribable(source, describe);
  async function* shapeStage(): Stage<ShapeFindings> {
    // A sample for the communities, and walks whose lookups grow with the root of the vertices.
    yield {
      likelyQueries: Math.min(source.vertexCount, 30_000 + 60 * Math.sqrt(source.vertexCount)),
    };
    return findShape(run, thresholds, describe);
  }
  const outcome = await run.follow({}, shapeStage());
  const found = outcome.spent ? undefined : outcome.answer;
  const conclusion = outcome.spent ? run.inconclusive(outcome.spent) : outcome.answer.conclusion;
  const { results, warnings } = await runParts(checks, run, options.signed, {
    shape: found?.shape ?? null,
    thresholds,
    describe,
    few: found?.count?.few,
    briefly: (check) => {
      const work = SECONDARY_WORK + SECONDARY_WORK_PER_EDGE * (run.edges ?? Infinity);
      return run.oracle.meter.limitWork(Math.min(work, MOST_SECONDARY_WORK), check);
    },
  });
  const parts: AuditChecks = { ...(found && { communities: found.communities }), ...results };
  const search = found?.shape === 'mesh' ? undefined : found?.search;
  const categoryHubs =
    (search &&
      (await run.ifAffordable(() => findCategoryHubs(run, search.findings, search.sample)))) ??
    null;
  const estimates = { ...(await estimatesFrom(run, found, parts.profile)), categoryHubs };
  const reason = categoryHubs
    ? `${conclusion.reason} ${categoryHubsText(categoryHubs, search!.sample !== null)}`
    : conclusion.reason;
  const result = run.result('audit', { ...conclusion, reason }, thresholds, estimates);
  const all = [...result.warnings, ...(found?.count?.warnings ?? []), ...warnings];
  const naming = source.description?.temporaryNames && { temporaryNames: true };
  return answered(
    { ...result, warnings: [...new Set(all)], checks: parts, ...naming },
    ['accept'],
    ['shape'],
  );
}

/** The warnings are those about the signs, which the audit's own run does not read. */
async function runParts(
  checks: readonly CheckDefinition[],
  run: Run<NeighborOracle>,
  signed: NeighborOracle | undefined,
  context: AuditContext,
): Promise<{ results: Record<string, CheckResult>; warnings: string[] }> {
  const results: Record<string, CheckResult> = {};
  const warnings: string[] = [];
  let view: SignedView | undefined;
  for (const check of checks) {
    if (!check.inAudit) continue;
    const needsSigns = check.needs.includes('signs');
    if (needsSigns && !view) {
      view = await signedView(run, signed);
      warnings.push(...view.warnings);
    }
    const oracle = needsSigns ? view?.oracle : run.oracle;
    const result = await (oracle && check.inAudit(run.part({ oracle }), context))?.catch(
      (error: unknown) => {
        // Zeros that were taken for no sign have already been missed from the audit's own graph.
        if (oracle === run.oracle && oracle.source.signDoubt?.() === 'zero-one') throw error;
        warnings.push(signsLeftOut(error));
        view = { warnings: [] };
      },
    );
    if (!result) continue;
    results[check.name] = result;
    if (needsSigns) warnings.push(...result.warnings);
  }
  return { results, warnings };
}

async function estimatesFrom(
  run: Run<NeighborOracle>,
  found: ShapeFindings | undefined,
  profile: ProfileResult | undefined,
): Promise<Omit<AuditEstimates, 'categoryHubs'>> {
  const unknown = estimatesOf(NO_FINDINGS);
  const shape: Shape | null = found?.shape ?? null;
  const isolatedShare = profile?.estimates.isolatedShare ?? unknown.isolatedShare;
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
  // Any very sparse graph has small gaps, so they are not reported where they would contradict one mass.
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
