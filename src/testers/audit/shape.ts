import { grouped, percent } from '../../core/words.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { ClustersEstimates } from '../clusters/clusters.js';
import {
  prefersLeiden,
  reportCommunities,
  type CommunitiesResult,
} from '../communities/communities.js';
import { concludeCommunities } from '../communities/conclusion.js';
import type { EdgeEnds } from '../communities/edge-ends.js';
import type { Findings } from '../communities/findings.js';
import { CommunitySampling } from '../communities/sampled.js';
import { MOST_LEIDEN_EDGES, searchWhole } from '../communities/whole.js';
import { placerOf } from '../hierarchy/observe.js';
import type { Conclusion, Run } from '../run.js';
import { AUDIT, STARTS } from '../tuning.js';
import { OUTLIER_SLACK, type Thresholds } from '../walks/question.js';
import { mayHaveCleanJump } from './contracted-gaps.js';
import { countClusters, RESOLUTION, type Count } from './few-clusters.js';

export const SHAPES = ['one-mass', 'few-clusters', 'many-clusters', 'mesh'] as const;
export type Shape = (typeof SHAPES)[number];

export interface ShapeFindings {
  readonly shape: Shape | null;
  readonly conclusion: Conclusion;
  readonly communities: CommunitiesResult;
  /** The search behind `communities`, and its edges unless it read the whole graph. Absent if a budget ended it. */
  readonly search?: { readonly findings: Findings; readonly sample: EdgeEnds | null } | undefined;
  /** Absent where the walks were not needed. */
  readonly count?: Count | undefined;
}

/**
 * Finds the graph's shape. Walks are costly and can only find a few large clusters, so they are left out
 * where a first look shows a mesh, many outliers, or communities with no jump among their gaps.
 */
export async function findShape(
  run: Run<NeighborOracle>,
  thresholds: Omit<Thresholds, 'k'>,
  describe: readonly string[],
): Promise<ShapeFindings> {
  const whole = (await prefersLeiden(run)) && (await run.readWhole());
  const part = run.part();
  const first =
    whole && whole.targets.length <= 2 * MOST_LEIDEN_EDGES
      ? await searchWhole(part, await part.readWhole())
      : await CommunitySampling.begin(part);
  const pointless =
    first.dimension !== null ||
    (first instanceof CommunitySampling
      ? hasManyOutliers(first, thresholds)
      : !mayBeFew(run, first, thresholds));
  const count = pointless ? undefined : await countClusters(run, thresholds);
  const sample = first instanceof CommunitySampling ? first.sample : null;
  let search: ShapeFindings['search'];
  const report = (finish: () => Promise<Findings>): Promise<CommunitiesResult> =>
    reportCommunities(
      part,
      { describe },
      async () => (search = { findings: await finish(), sample }).findings,
    );

  if (count?.few) {
    const placer = placerOf(run.oracle, count.few.model);
    const communities = await report(async () =>
      first instanceof CommunitySampling ? first.finishWith(placer) : { ...first, confirmed: true },
    );
    return {
      shape: 'few-clusters',
      conclusion: fewClusters(count.estimates!),
      communities,
      search,
      count,
    };
  }
  const findings = first instanceof CommunitySampling ? await first.finish() : first;
  const communities = await report(async () => findings);
  const shape = shapeOf(communities, findings, count, thresholds.gap);
  return { shape, conclusion: conclusionOn(shape, communities), communities, search, count };
}

/** Whether so many seeds lie in small, tight sets that `clusters` would reject the graph for its outliers. */
function hasManyOutliers(
  sampling: CommunitySampling,
  { gap, epsilon }: Omit<Thresholds, 'k'>,
): boolean {
  const smallest = smallestCluster(sampling.sample.vertexCount, epsilon);
  const sets = sampling.firstLook();
  const outliers = sets.filter(
    ({ size, conductance }) => size < smallest && conductance <= AUDIT.outlierConductance * gap,
  );
  return outliers.length > AUDIT.outlierMargin * OUTLIER_SLACK * epsilon * sets.length;
}

/** A graph without communities is still counted, to tell that it is one mass. */
function mayBeFew(
  run: Run<NeighborOracle>,
  leiden: Findings,
  { gap, epsilon }: Omit<Thresholds, 'k'>,
): boolean {
  const whole = run.oracle.whole!;
  return (
    concludeCommunities(leiden, run.risk).verdict !== 'accept' ||
    mayHaveCleanJump(whole, leiden.assignments!, smallestCluster(whole.slots.length, epsilon), gap)
  );
}

function smallestCluster(vertices: number, epsilon: number): number {
  return (STARTS.smallestCluster * epsilon * vertices) / RESOLUTION;
}

function shapeOf(
  { verdict, estimates }: CommunitiesResult,
  { doubt }: Findings,
  count: Count | undefined,
  gap: number,
): Shape | null {
  if (estimates.mesh) return 'mesh';
  if (verdict === 'accept') return 'many-clusters';
  const { clusters, gaps = [] } = (count?.natural && count.estimates) || {};
  // A sparse random graph has gaps close to the threshold, so only a clear one speaks against one mass.
  if (verdict === 'reject') return gaps.some((one) => one <= gap / 2) ? null : 'one-mass';
  // The sample could not rule out giant communities, but the walks have.
  return doubt === 'thin' && clusters === 1 ? 'one-mass' : null;
}

function fewClusters({ clusters, outlierShare }: ClustersEstimates): Conclusion {
  const rest =
    outlierShare.low > 0.02
      ? `, and about ${percent(outlierShare.value)} of its vertices lie outside, in small pockets`
      : '';
  return { verdict: 'accept', reason: `The graph splits into ${clusters} large clusters${rest}.` };
}

function conclusionOn(
  shape: Shape | null,
  { verdict, reason, estimates }: CommunitiesResult,
): Conclusion {
  if (shape === null) {
    const unclear =
      'The shape is unclear: walks find large clusters, but a second look does not bear them out; try another gap, or exhaustive mode.';
    return { verdict: 'inconclusive', reason: verdict === 'reject' ? unclear : reason };
  }
  if (shape === 'one-mass')
    return {
      verdict: 'accept',
      reason: 'The graph is one well-mixed mass, with no communities beyond chance.',
    };
  if (shape === 'mesh') {
    return {
      verdict: 'accept',
      reason:
        'The graph is a mesh, like a grid or a road map: it can be cut into patches, but has no natural borders.',
    };
  }
  const size = grouped(Number(estimates.typicalSize!.value.toPrecision(2)));
  const typical = estimates.method === 'local' ? 'a typical tight group' : 'a typical one';
  return {
    verdict: 'accept',
    reason: `${reason.slice(0, -1)}; ${typical} has about ${size} vertices.`,
  };
}
