import { percent } from '../../../core/words.js';
import type { SignedMatrixOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import type { SignedTest } from '../findings.js';
import type { Question } from '../question.js';
import { CompleteGraph } from './complete-graph.js';
import { completeWhole } from './exhaustive.js';
import { testManyCamps } from './many-camps.js';
import { testTolerantCamps } from './tolerant-camps.js';
import { testTwoCamps } from './two-camps.js';

/** Below this share of pairs with an edge, filling in the rest decides the answer. */
const SPARSE = 0.05;
/** Up to this many vertices, all pairs are about as few as the smallest sample. */
const TINY = 20;

/**
 * The model in which every pair has a sign.
 *
 * Source: Deng, Gao, He and others, "Efficient Testing for Correlation Clustering" (2026).
 */
export async function* testComplete(run: Run<SignedMatrixOracle>, question: Question): SignedTest {
  const { source, meter } = run.oracle;
  const edges = source.edgeCount ?? (await run.oracle.edgeSlots())?.storedCount ?? Infinity;
  const density = edges / ((source.vertexCount * (source.vertexCount - 1)) / 2);
  if (density < SPARSE) {
    yield {
      warning: `Only ${percent(density)} of all pairs have an edge. Counting the rest as negative makes any such graph far from balanced and close to clusterable, so the answer says little; leave missing pairs unknown instead.`,
    };
  }
  meter.phase = 'sampling pairs';
  if (source.vertexCount < 3 || run.prefersWhole(TINY)) {
    const { judgement, found } = await completeWhole(run, question);
    yield { found };
    if (judgement.verdict !== 'inconclusive') return judgement;
    // Even exact counts leave the distance from many camps open; an upper bound takes a sample.
    yield { mode: 'sampled' };
    return yield* testTolerantCamps(new CompleteGraph(run), question, found.witness);
  }
  const graph = new CompleteGraph(run);
  yield { found: { census: graph.census } };
  if (question.camps === 2) return yield* testTwoCamps(graph, question);
  return yield* (question.tolerance === 0 ? testManyCamps : testTolerantCamps)(graph, question);
}

/**
 * A sample of the vertices is a fair stand-in for the graph once it is several times larger than the
 * sets that the tests draw from it. A witness holds at any size.
 */
export async function* testVertexSketch(
  run: Run<SignedMatrixOracle>,
  question: Question,
): SignedTest {
  const judgement = yield* testComplete(run, question);
  const needed = (question.tolerance === 0 ? 10 : 50) / question.epsilon;
  const enough = judgement.basis === 'witness' || run.oracle.source.vertexCount >= needed;
  if (!enough) return { verdict: 'inconclusive', basis: 'thin-sketch' };
  return judgement.basis === 'flawless' ? { verdict: 'accept', basis: 'no-witness' } : judgement;
}
