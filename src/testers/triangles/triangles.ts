import { degreeOf } from '../../oracle/adjacency.js';
import { branch } from '../../oracle/random.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { checkChoice } from '../../oracle/validate.js';
import {
  resolveClusters,
  type ClustersEstimates,
  type ClustersOptions,
} from '../clusters/clusters.js';
import { concludeClusters, estimatesOf, warningsOn } from '../clusters/conclusion.js';
import type { Result, Verdict } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import { exactly, type Estimate } from '../statistics.js';
import { testExhaustively } from '../walks/exhaustive.js';
import { ALWAYS_CHEAPER, type Thresholds } from '../walks/question.js';
import { Sampling } from '../walks/sampled.js';
import { continued, percent } from '../words.js';
import { triangleEdgeSpace } from './edge-walk.js';
import { triangleVertexSpace } from './vertex-walk.js';

export interface TrianglesOptions extends ClustersOptions {
  /** Default "both". The edge level takes several times the lookups of the vertex level. */
  readonly level?: 'both' | 'vertex';
}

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

export function resolveTriangles(options: TrianglesOptions): Parameters {
  const level = checkChoice('level', options.level ?? 'both', ['both', 'vertex']);
  return { ...resolveClusters(options, 'triangles', ['level']), level };
}

/**
 * Does the graph split into at most k clusters when only triangles bind?
 *
 * Source: Li, Yang and Li, "Testing Higher-order Clusterability on Graphs". It is the test of
 * `clusters`, with its guarantee, on two other walks: between vertices and between edges that share a
 * triangle. It accepts when both do.
 */
export async function triangles(
  source: NeighborOracle,
  options: TrianglesOptions,
): Promise<TrianglesResult> {
  const parameters = resolveTriangles(options ?? {});
  const run = new Run(source, options);
  run.refuseSketch();
  return trianglesIn(run, parameters);
}

export async function trianglesIn(
  run: Run<NeighborOracle>,
  parameters: Parameters,
): Promise<TrianglesResult> {
  const question = { ...parameters, risk: run.risk };
  const levelOf = (name: string, spaceOf: typeof triangleEdgeSpace, gap: number): Sampling => {
    const streams = branch(run.streams, name);
    return new Sampling(run, spaceOf(run.oracle, streams), { ...question, gap }, streams);
  };
  const vertices = levelOf('vertices', triangleVertexSpace, question.gap);
  let whole: WholeGraph | undefined;
  let triangleFreeShare = vertices.findings.isolatedShare;
  const test = async (
    sampling: Sampling,
    work: () => Promise<Conclusion | void>,
  ): Promise<[Conclusion, TriangleLevel]> => {
    const before = run.oracle.meter.cost.lookups;
    const conclusion = await run.conclude(
      async () => (await work()) ?? concludeClusters(sampling.findings, sampling.question),
    );
    const { clusters, gaps, outlierShare } = estimatesOf(sampling.findings);
    return [
      conclusion,
      {
        verdict: conclusion.verdict,
        clusters,
        gaps,
        outlierShare,
        lookups: run.oracle.meter.cost.lookups - before,
      },
    ];
  };

  let lacking = false;
  const [first, vertexLevel] = await test(vertices, async () => {
    if (run.prefersWhole(ALWAYS_CHEAPER)) whole = await run.readWhole();
    triangleFreeShare = whole ? await testWhole(vertices, whole) : await testSample(vertices);
    lacking = triangleFreeShare.value > MOSTLY;
    const reason = `The graph has too few triangles to cluster by: ${whole ? '' : 'about '}${percent(triangleFreeShare.value)} of its vertices lie in none.`;
    return lacking ? { verdict: 'reject', reason } : undefined;
  });
  run.warnings.push(...warningsOn({ ...vertices.findings, isolatedShare: exactly(0) }, question));

  let [second, edgeLevel]: [Conclusion | undefined, TriangleLevel] = [
    undefined,
    {
      verdict: lacking ? 'reject' : 'inconclusive',
      clusters: null,
      gaps: [],
      outlierShare: { value: 0, low: 0, high: 1 },
      lookups: 0,
    },
  ];
  if (parameters.level === 'both' && !lacking && first.verdict !== 'inconclusive') {
    const edges = levelOf('edges', triangleEdgeSpace, question.gap / EDGE_SLOWDOWN);
    [second, edgeLevel] = await test(edges, () =>
      whole ? testExhaustively(edges, whole) : edges.test(),
    );
  }
  const conclusion = lacking ? first : combine(first, second);
  return run.result('triangles', conclusion, parameters, {
    vertexLevel,
    edgeLevel,
    triangleFreeShare,
  });
}

async function testWhole(sampling: Sampling, whole: WholeGraph): Promise<Estimate> {
  if (whole.targets.length === 0) throw sampling.run.noEdges();
  await testExhaustively(sampling, whole);
  const size = whole.slots.length;
  const connected = whole.slots.filter((_, vertex) => degreeOf(whole, vertex) > 0).length;
  const share = 1 - Math.round(size * (1 - sampling.findings.isolatedShare.value)) / connected;
  return exactly(share);
}

async function testSample(sampling: Sampling): Promise<Estimate> {
  const { run, findings, space } = sampling;
  run.likelyQueries = 400 * Math.sqrt(space.population);
  for (const count of LOOKS) {
    await sampling.draw(count);
    if (space.tally.met === 0) throw run.noEdges();
    if (findings.isolatedShare.low > MOSTLY) return findings.isolatedShare;
  }
  if (findings.isolatedShare.value <= MOSTLY) await sampling.test();
  return findings.isolatedShare;
}

/** One reject decides; an accept needs every level that was asked for. */
function combine(vertices: Conclusion, edges: Conclusion | undefined): Conclusion {
  const byVertices = vertices.verdict !== 'accept' || !edges || edges.verdict === 'accept';
  const { verdict, reason } = byVertices ? vertices : edges;
  const lead = byVertices ? 'When only triangles bind' : 'Between edges that share triangles';
  return { verdict, reason: `${lead}, ${continued(reason)}` };
}
