import { binomialShare } from '../../../core/statistics.js';
import type { SignedTest, SlotWitness } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { hostileWitness, pairsAmong, type CompleteGraph } from './complete-graph.js';
import { Pivots } from './pivots.js';

/** Rounds, each with twice the sample of the one before. */
const ROUNDS = 6;
/** Beyond this many camps, sampling sets of one more vertex costs too much and bounds too little. */
const MOST_CAMPS_FOR_SETS = 12;

/**
 * Clusterability of a complete graph with a tolerance. It closes in on the distance from both sides:
 * from above by the cost of a partition around random pivots, and from below by the share of small
 * sets that no partition satisfies. Either bound proves its verdict; they need not meet.
 */
export async function* testTolerantCamps(
  graph: CompleteGraph,
  question: Question,
  known?: SlotWitness,
): SignedTest {
  const { run, census } = graph;
  const { camps, tolerance, epsilon } = question;
  const risk = run.risk / ROUNDS / 2;
  const forbidden = forbiddenTypes(camps);
  yield { likelyQueries: 1000 / epsilon ** 2 };
  let witness = known;
  let [low, high] = [0, 1];
  for (let round = 0; round < ROUNDS; round++) {
    const size = Math.ceil(20 / epsilon) * 2 ** round;
    const triple = await graph.sampleTriples(size, forbidden);
    yield { found: { witness: (witness ??= triple) } };
    const sets = await sampleHostileSets(graph, camps, size >> 2, risk);
    yield { found: { witness: (witness ??= sets.witness) } };
    // A wrong pair lies in three times its share of the triples.
    low = Math.max(low, census.shareOf(forbidden, risk)!.low / 3, sets.leastDistance);
    if (low <= tolerance) high = Math.min(high, await partitionCost(graph, question, size, risk));
    const bounds = { low: Math.min(low, high), high };
    yield { found: { distance: { value: (bounds.low + high) / 2, ...bounds } } };
    if (low > tolerance) return { verdict: 'reject', basis: 'distance' };
    if (high < epsilon) return { verdict: 'accept', basis: 'distance' };
  }
  return { verdict: 'inconclusive', basis: 'distance' };
}

/** A lower bound on the distance, from sets of one vertex more than there are camps that are all hostile. */
async function sampleHostileSets(
  graph: CompleteGraph,
  camps: number,
  count: number,
  risk: number,
): Promise<{ leastDistance: number; witness?: SlotWitness }> {
  if (camps > MOST_CAMPS_FOR_SETS || camps >= graph.run.oracle.source.vertexCount)
    return { leastDistance: 0 };
  const sets = await graph.drawSets(count, camps + 1);
  const pairs = (camps * (camps + 1)) / 2;
  const friendly = await graph.friendly(sets.flatMap(pairsAmong));
  const hostile = sets.filter(
    (_, index) => !friendly.slice(index * pairs, (index + 1) * pairs).includes(true),
  );
  return {
    leastDistance: binomialShare(hostile.length, count, risk).low / pairs,
    witness: hostile[0] && hostileWitness(hostile[0]),
  };
}

/** An upper bound on the share of pairs that disagree with one partition. */
async function partitionCost(
  graph: CompleteGraph,
  { camps, epsilon }: Question,
  count: number,
  risk: number,
): Promise<number> {
  const pivots = new Pivots(graph);
  await pivots.recruit((await graph.drawSets(Math.ceil(4 / epsilon), 1)).flat(), camps);
  const pairs = await graph.drawPairs(count);
  const friendly = await graph.friendly(pairs);
  const found = await pivots.campsOf(pairs.flat());
  // A vertex without a pivot gets a camp of its own, or the last one if camps are limited.
  const campAt = (index: number): number =>
    found[index]! >= 0 ? found[index]! : camps < Infinity ? camps - 1 : -1 - index;
  const wrong = pairs.filter(
    (_, index) => (campAt(2 * index) === campAt(2 * index + 1)) !== friendly[index],
  );
  return binomialShare(wrong.length, count, risk).high;
}
