import type { SignedMatrixOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { percent } from '../../words.js';
import type { Findings, Judgement } from '../findings.js';
import type { Question } from '../question.js';
import { completeWhole } from './exhaustive.js';
import { testManyCamps } from './many-camps.js';
import { Matrix } from './matrix.js';
import { testTolerantCamps } from './tolerant-camps.js';
import { testTwoCamps } from './two-camps.js';

/** Below this share of pairs with an edge, filling in the rest decides the answer. */
const SPARSE = 0.05;
/** Up to this many vertices, all pairs are about as few as the smallest sample. */
const TINY = 20;

/** The paper's model, in which every pair has a sign. */
export async function testComplete(
  run: Run<SignedMatrixOracle>,
  question: Question,
  findings: Findings,
): Promise<Judgement> {
  const { source, meter } = run.oracle;
  const edges = source.edgeCount ?? (await run.oracle.edgeSlots())?.storedCount ?? Infinity;
  const density = edges / ((source.vertexCount * (source.vertexCount - 1)) / 2);
  if (density < SPARSE) {
    run.warnings.push(
      `Only ${percent(density)} of all pairs have an edge. Counting the rest as negative makes any such graph far from balanced and close to clusterable, so the answer says little; leave missing pairs unknown instead.`,
    );
  }
  meter.phase = 'sampling pairs';
  if (source.vertexCount < 3 || run.prefersWhole(TINY)) {
    const judgement = await completeWhole(run, question, findings);
    if (judgement.verdict !== 'inconclusive') return judgement;
    // Even exact counts leave the distance from many camps open; an upper bound takes a sample.
    const { census } = findings;
    run.mode = 'sampled';
    return testTolerantCamps(new Matrix(run, findings), question).finally(
      () => (findings.census = census),
    );
  }
  const matrix = new Matrix(run, findings);
  if (question.camps === 2) return testTwoCamps(matrix, question);
  return question.tolerance === 0
    ? testManyCamps(matrix, question)
    : testTolerantCamps(matrix, question);
}

/**
 * A sample of the vertices is a fair stand-in for the graph once it is several times larger than the
 * sets that the tests draw from it. A witness holds at any size.
 */
export async function testVertexSketch(
  run: Run<SignedMatrixOracle>,
  question: Question,
  findings: Findings,
): Promise<Judgement> {
  const judgement = await testComplete(run, question, findings);
  const needed = (question.tolerance === 0 ? 10 : 50) / question.epsilon;
  const enough = judgement.ground === 'witness' || run.oracle.source.vertexCount >= needed;
  if (!enough) return { verdict: 'inconclusive', ground: 'thin-sketch' };
  return judgement.ground === 'flawless' ? { verdict: 'accept', ground: 'no-witness' } : judgement;
}
