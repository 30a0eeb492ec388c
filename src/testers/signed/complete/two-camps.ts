import type { SignedTest, SlotWitness } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import type { CompleteGraph } from './complete-graph.js';

/** The tolerant test is cheap, so it runs at this risk even where a larger one is allowed. */
const TOLERANT_RISK = 0.002;
const LARGEST_BATCH = 512;

/**
 * Balance of a complete graph. The share t of unbalanced triples and the distance d from balance
 * satisfy t / 3 <= d <= t, so t is at most 3 * tolerance in a graph that must pass and at least
 * epsilon in one that must fail. Wald's sequential test (1945) tells the two apart; its error is proved.
 */
export async function* testTwoCamps(
  graph: CompleteGraph,
  { tolerance, epsilon }: Question,
): SignedTest {
  const { run, census } = graph;
  const forbidden = forbiddenTypes(2);
  const close = 3 * tolerance;
  const bound = -Math.log(tolerance === 0 ? run.risk : Math.min(run.risk, TOLERANT_RISK));
  const perBalanced = Math.log((1 - close) / (1 - epsilon));
  const perUnbalanced = Math.log(epsilon / close);
  const drift = tolerance === 0 ? perBalanced : (1 - close) * perBalanced - close * perUnbalanced;
  yield { likelyQueries: (tolerance === 0 ? 3.2 : 9) * (bound / drift) };
  let witness: SlotWitness | undefined;
  let evidence = 0;
  while (Math.abs(evidence) < bound) {
    // No more than could be needed to accept, and at first very few: most rejects come at once.
    const toAccept = Math.ceil((bound - evidence) / perBalanced);
    const unbalancedTriple = await graph.sampleTriples(
      Math.min(toAccept, census.triples + (tolerance === 0 ? 2 : 32), LARGEST_BATCH),
      forbidden,
    );
    witness ??= unbalancedTriple;
    yield { found: { witness } };
    if (tolerance === 0 && witness) return { verdict: 'reject', basis: 'witness' };
    const unbalanced = census.countOf(forbidden);
    evidence =
      (census.triples - unbalanced) * perBalanced - (unbalanced && unbalanced * perUnbalanced);
  }
  return {
    verdict: evidence > 0 ? 'accept' : 'reject',
    basis: tolerance === 0 ? 'no-witness' : 'distance',
  };
}
