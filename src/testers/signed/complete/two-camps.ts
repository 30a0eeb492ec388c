import type { Judgement } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import type { Matrix } from './matrix.js';

/** The tolerant test is cheap, so it runs at this risk even where a larger one is allowed. */
const TOLERANT_RISK = 0.002;
const LARGEST_BATCH = 512;

/**
 * Balance of a complete graph. The share t of unbalanced triples and the distance d from balance
 * satisfy t / 3 <= d <= t, so t is at most 3 * tolerance in a graph that must pass and at least
 * epsilon in one that must fail. Wald's sequential test tells the two apart; its error is proved.
 */
export async function testTwoCamps(
  matrix: Matrix,
  { tolerance, epsilon }: Question,
): Promise<Judgement> {
  const { run, census, findings } = matrix;
  const forbidden = forbiddenTypes(2);
  const close = 3 * tolerance;
  const bound = -Math.log(tolerance === 0 ? run.risk : Math.min(run.risk, TOLERANT_RISK));
  const perBalanced = Math.log((1 - close) / (1 - epsilon));
  const perUnbalanced = Math.log(epsilon / close);
  const drift = tolerance === 0 ? perBalanced : (1 - close) * perBalanced - close * perUnbalanced;
  run.likelyQueries = (tolerance === 0 ? 3.2 : 9) * (bound / drift);
  let evidence = 0;
  while (Math.abs(evidence) < bound) {
    // No more than could be needed to accept, and at first very few: most rejects come at once.
    const toAccept = Math.ceil((bound - evidence) / perBalanced);
    await matrix.sampleTriples(
      Math.min(toAccept, census.triples + (tolerance === 0 ? 2 : 32), LARGEST_BATCH),
      forbidden,
    );
    if (tolerance === 0 && findings.proof) return { verdict: 'reject', ground: 'witness' };
    const unbalanced = census.countOf(forbidden);
    evidence =
      (census.triples - unbalanced) * perBalanced - (unbalanced && unbalanced * perUnbalanced);
  }
  return {
    verdict: evidence > 0 ? 'accept' : 'reject',
    ground: tolerance === 0 ? 'no-witness' : 'distance',
  };
}
