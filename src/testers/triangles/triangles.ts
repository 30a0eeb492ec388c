import { choice } from '../../core/option-types.js';
import { resolveOptions, withDefault, type OptionsOf } from '../../core/options.js';
import { branch } from '../../core/random.js';
import { exactly, UNKNOWN_SHARE, type Estimate } from '../../core/statistics.js';
import { continued, percent } from '../../core/words.js';
import { degreeOf } from '../../oracle/adjacency.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { ClustersEstimates } from '../clusters/clusters.js';
import { concludeClusters, estimatesOf, warningsOn } from '../clusters/conclusion.js';
import { CLUSTERS_OPTIONS, resolveThresholds } from '../clusters/options.js';
import type { Result, Verdict } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import { testExhaustively } from '../walks/exhaustive.js';
import { NO_FINDINGS, type Findings } from '../walks/findings.js';
import { ALWAYS_CHEAPER, type Thresholds } from '../walks/question.js';
import { ClusterSampling } from '../walks/sampled.js';
import { triangleEdgeSpace } from './edge-walk.js';
import { triangleVertexSpace } from './vertex-walk.js';

export const TRIANGLES_OPTIONS = {
  ...CLUSTERS_OPTIONS,
  /** Default "both". The edge level takes several times the lookups of the vertex level. */
  level: withDefault(
    'both',
    choice(['both', 'vertex'], {
      flag: '--level <level>',
      help: 'vertex walks only between vertices, which is faster; both also between edges',
    }),
  ),
};

export interface TrianglesOptions extends OptionsOf<typeof TRIANGLES_OPTIONS> {}

export interface TriangleLevel extends Omit<ClustersEstimates, 'isolatedShare'> {
  readonly verdict: Verdict;
  readonly lookups: number;
}

type Parameters = Thresholds & { readonly level: 'both' | 'vertex' };

export type TrianglesResult = Result<
  'triangles',
  Parameters,
  {
    readonly vertexLevel: TriangleLevel;
    readonly edgeLevel: TriangleLevel;
    /** Of the vertices that have an edge, those in no triangle. */
    readonly triangleFreeShare: Estimate;
  }
>;

/** Edge walks mix more slowly, by at most this factor: Lemma 5 of the paper. */
const EDGE_SLOWDOWN = 11;
/** A graph with a larger share of its vertices in no triangle is not held together by them. */
const MOSTLY = 0.5;
/** Vertices with a triangle to be found before that share is judged, unless it is clear sooner. */
const LOOKS = [1, 32, 256];

/**
 * Does the graph split into at most k clusters when only triangles bind?
 *
 * Source: Li, Yang and Li, "Testing Higher-order Clusterability on Graphs" (2023). It is the test of
 * `clusters`, with its guarantee, on two other walks: between vertices and between edges that share a
 * triangle. It accepts when both do.
 */
export async function triangles(
  source: NeighborOracle,
  options: TrianglesOptions,
): Promise<TrianglesResult> {
  const { k, level } = resolveOptions('triangles', TRIANGLES_OPTIONS, options);
  const parameters = { k, ...resolveThresholds(options), level };
  const run = new Run(source, options);
  run.refuseSketch();
  run.refuseWeights('triangles');
  return trianglesIn(run, parameters);
}

export async function trianglesIn(
  run: Run<NeighborOracle>,
  parameters: Parameters,
): Promise<TrianglesResult> {
  const question = { ...parameters, risk: run.risk };
  const levelOf = (
    name: string,
    spaceOf: typeof triangleEdgeSpace,
    gap: number,
  ): ClusterSampling => {
    const streams = branch(run.streams, name);
    return new ClusterSampling(run, spaceOf(run.oracle, streams), { ...question, gap }, streams);
  };
  const vertices = await testVertexLevel(levelOf('vertices', triangleVertexSpace, question.gap));
  const { whole, triangleFreeShare } = vertices;
  const lacking = triangleFreeShare.value > MOSTLY;
  let edges: Tested | undefined;
  if (parameters.level === 'both' && !lacking && vertices.conclusion.verdict !== 'inconclusive') {
    const sampling = levelOf('edges', triangleEdgeSpace, question.gap / EDGE_SLOWDOWN);
    edges = await testLevel(sampling, whole ? testExhaustively(sampling, whole) : sampling.test());
  }
  const conclusion: Conclusion = lacking
    ? {
        verdict: 'reject',
        reason: `The graph has too few triangles to cluster by: ${whole ? '' : 'about '}${percent(triangleFreeShare.value)} of its vertices lie in none.`,
      }
    : combine(vertices.conclusion, edges?.conclusion);
  const levelFrom = (tested: Tested | undefined): TriangleLevel => {
    const { clusters, gaps, outlierShare } = estimatesOf(tested?.found ?? NO_FINDINGS);
    const verdict = lacking ? 'reject' : (tested?.conclusion.verdict ?? 'inconclusive');
    return { verdict, clusters, gaps, outlierShare, lookups: tested?.lookups ?? 0 };
  };
  return run.result(
    'triangles',
    conclusion,
    parameters,
    { vertexLevel: levelFrom(vertices), edgeLevel: levelFrom(edges), triangleFreeShare },
    warningsOn({ ...vertices.found, isolatedShare: exactly(0) }, question),
  );
}

/** What the test of one level gave. `answer` is its stage's, unless a budget ended that. */
interface Tested<Answer = unknown> {
  readonly conclusion: Conclusion;
  readonly found: Findings;
  readonly lookups: number;
  readonly answer?: Answer;
}

async function testLevel<Answer>(
  sampling: ClusterSampling,
  stage: Stage<Answer, Findings>,
): Promise<Tested<Answer>> {
  const { run, question } = sampling;
  const before = run.oracle.meter.cost.lookups;
  const outcome = await sampling.follow(stage);
  const conclusion = outcome.spent
    ? run.inconclusive(outcome.spent)
    : concludeClusters(outcome.found, question);
  return { ...outcome, conclusion, lookups: run.oracle.meter.cost.lookups - before };
}

async function testVertexLevel(
  sampling: ClusterSampling,
): Promise<Tested & { whole?: WholeGraph; triangleFreeShare: Estimate }> {
  const tested = await testLevel(sampling, walkVertices(sampling));
  if (!tested.answer) return { ...tested, triangleFreeShare: { ...UNKNOWN_SHARE } };
  const { whole } = tested.answer;
  const { isolatedShare } = tested.found;
  if (!whole) return { ...tested, triangleFreeShare: isolatedShare };
  // In a whole graph, that share is of all vertices, also those without an edge.
  const inTriangles = Math.round(whole.slots.length * (1 - isolatedShare.value));
  const connected = whole.slots.filter((_, vertex) => degreeOf(whole, vertex) > 0).length;
  return { ...tested, whole, triangleFreeShare: exactly(1 - inTriangles / connected) };
}

async function* walkVertices(sampling: ClusterSampling): Stage<{ whole?: WholeGraph }, Findings> {
  const { run, space } = sampling;
  if (run.prefersWhole(ALWAYS_CHEAPER)) {
    const whole = await run.readWhole();
    if (whole.targets.length === 0) throw run.noEdges();
    yield* testExhaustively(sampling, whole);
    return { whole };
  }
  yield { likelyQueries: 400 * Math.sqrt(space.population) };
  for (const count of LOOKS) {
    await space.draw(count);
    if (space.tally.met === 0) throw run.noEdges();
    if (sampling.isolatedShare.low > MOSTLY) return {};
  }
  if (sampling.isolatedShare.value <= MOSTLY) yield* sampling.test();
  return {};
}

/** One reject decides; an accept needs every level that was asked for. */
function combine(vertices: Conclusion, edges: Conclusion | undefined): Conclusion {
  const byVertices = vertices.verdict !== 'accept' || !edges || edges.verdict === 'accept';
  const { verdict, reason } = byVertices ? vertices : edges;
  const lead = byVertices ? 'When only triangles bind' : 'Between edges that share triangles';
  return { verdict, reason: `${lead}, ${continued(reason)}` };
}
