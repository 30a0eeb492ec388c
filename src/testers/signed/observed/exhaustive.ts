import type { NeighborOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { exactCensus } from '../census.js';
import type { Findings, Judgement } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { findCamps, membersOf } from '../whole/camps.js';
import { renamed } from '../whole/division.js';
import { readSigned } from '../whole/read.js';
import { countTriangles } from '../whole/triangles.js';

/** Exact triangle counts, an exact verdict, and the best camps that can be found. */
export async function observeWhole(
  run: Run<NeighborOracle>,
  question: Question,
  findings: Findings,
): Promise<Judgement> {
  const { meter } = run.oracle;
  const breathe = (): Promise<void> => meter.breathe();
  const graph = await readSigned(run);
  meter.phase = 'counting triangles';
  const { counts, examples } = await countTriangles(graph, breathe);
  const negative = graph.signs.reduce((count, sign) => count + (sign < 0 ? 1 : 0), 0);
  findings.census = exactCensus(counts, negative, graph.signs.length);

  const { division, frustration, proof } = await findCamps(
    graph,
    question.camps,
    run.streams('camps'),
    breathe,
    meter.workLeft,
  );
  const forbidden = forbiddenTypes(question.camps);
  const shortest = forbidden.map((type) => examples[type]).find(Boolean) ?? proof;
  findings.proof = shortest && renamed(shortest, graph.slots);
  findings.frustration = frustration;
  findings.camps = membersOf(graph, division, graph.slots);

  if (frustration.high === 0) return { verdict: 'accept', ground: 'flawless' };
  if (question.tolerance === 0) {
    return proof
      ? { verdict: 'reject', ground: 'witness' }
      : { verdict: 'inconclusive', ground: 'camps-unknown' };
  }
  const share = findings.census.shareOf(forbidden);
  if (!share) return { verdict: 'inconclusive', ground: 'no-triangles' };
  return { verdict: share.value > question.tolerance ? 'reject' : 'accept', ground: 'share' };
}
