import type { SlotPair } from '../../../oracle/types.js';
import { binomialShare } from '../../statistics.js';
import type { Judgement } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { hostileProof, pairsAmong, type Matrix } from './matrix.js';
import { Pivots } from './pivots.js';

/** Rounds, each with twice the sample of the one before. */
const ROUNDS = 6;
/** Beyond this many camps, sampling sets of one more vertex costs too much and bounds too little. */
const MOST_CAMPS_FOR_SETS = 12;

/**
 * Clusterability of a complete graph with a tolerance. It closes in on the distance from both sides:
 * from above by the cost of a division around random pivots, and from below by the share of small
 * sets that no division satisfies. Either bound proves its verdict; they need not meet.
 */
export async function testTolerantCamps(matrix: Matrix, question: Question): Promise<Judgement> {
  const { run, census, findings } = matrix;
  const { camps, tolerance, epsilon } = question;
  const risk = run.risk / ROUNDS / 2;
  const forbidden = forbiddenTypes(camps);
  run.likelyQueries = 1000 / epsilon ** 2;
  let [low, high] = [0, 1];
  for (let round = 0; round < ROUNDS; round++) {
    const size = Math.ceil(20 / epsilon) * 2 ** round;
    await matrix.sampleTriples(size, forbidden);
    // A wrong pair lies in three times its share of the triples.
    low = Math.max(
      low,
      census.shareOf(forbidden, risk)!.low / 3,
      await hostileSetBound(matrix, camps, size >> 2, risk),
    );
    if (low <= tolerance) high = Math.min(high, await divisionCost(matrix, question, size, risk));
    const bounds = { low: Math.min(low, high), high };
    findings.distance = { value: (bounds.low + high) / 2, ...bounds };
    if (low > tolerance) return { verdict: 'reject', ground: 'distance' };
    if (high < epsilon) return { verdict: 'accept', ground: 'distance' };
  }
  return { verdict: 'inconclusive', ground: 'distance' };
}

async function hostileSetBound(
  matrix: Matrix,
  camps: number,
  count: number,
  risk: number,
): Promise<number> {
  if (camps > MOST_CAMPS_FOR_SETS || camps >= matrix.run.oracle.source.vertexCount) return 0;
  const sets = await matrix.drawSets(count, camps + 1);
  const pairs = (camps * (camps + 1)) / 2;
  const friendly = await matrix.friendly(sets.flatMap(pairsAmong));
  const hostile = sets.filter(
    (_, index) => !friendly.slice(index * pairs, (index + 1) * pairs).includes(true),
  );
  if (hostile[0]) matrix.findings.proof ??= hostileProof(hostile[0]);
  return binomialShare(hostile.length, count, risk).low / pairs;
}

/** An upper bound on the share of pairs that disagree with one division. */
async function divisionCost(
  matrix: Matrix,
  { camps, epsilon }: Question,
  count: number,
  risk: number,
): Promise<number> {
  const pivots = new Pivots(matrix);
  await pivots.recruit((await matrix.drawSets(Math.ceil(4 / epsilon), 1)).flat(), camps);
  const pairs = (await matrix.drawSets(count, 2)) as unknown as SlotPair[];
  const friendly = await matrix.friendly(pairs);
  const found = await pivots.campsOf(pairs.flat());
  // A vertex without a pivot gets a camp of its own, or the last one if camps are limited.
  const campAt = (index: number): number =>
    found[index]! >= 0 ? found[index]! : camps < Infinity ? camps - 1 : -1 - index;
  const wrong = pairs.filter(
    (_, index) => (campAt(2 * index) === campAt(2 * index + 1)) !== friendly[index],
  );
  return binomialShare(wrong.length, count, risk).high;
}
