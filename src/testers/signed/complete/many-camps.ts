import type { SlotPair } from '../../../oracle/types.js';
import type { Judgement, Proof } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { hostileProof, wedgeProof, type Matrix } from './matrix.js';
import { Pivots } from './pivots.js';

/** Triples that are looked at first. They give the share of bad ones, and most rejects. */
const FIRST_TRIPLES = 24;

/**
 * Clusterability of a complete graph, with one-sided error. Pivots define a division into camps, and
 * random pairs are checked against it. A graph that is epsilon-far disagrees with every division on
 * epsilon of its pairs, and each disagreement is either a witness or brings a new pivot. So a long
 * enough run without either proves, at the stated risk, that the graph is not far.
 */
export async function testManyCamps(
  matrix: Matrix,
  { camps, epsilon }: Question,
): Promise<Judgement> {
  const { run, findings } = matrix;
  const limited = camps < Infinity;
  // With a limit, the count starts again with each pivot, and the risk is divided among them.
  // Without one, pivots may never stop coming: Wald's test asks whether they come at half of epsilon.
  const bound = Math.log((limited ? camps : 1) / run.risk);
  const perAgreement = Math.log((limited ? 1 : 1 - epsilon / 2) / (1 - epsilon));
  run.likelyQueries =
    3 * FIRST_TRIPLES + (limited ? 6 * (camps + 1) : 3 / epsilon) * (bound / perAgreement);
  await matrix.sampleTriples(FIRST_TRIPLES, forbiddenTypes(camps));
  const pivots = new Pivots(matrix);
  for (let evidence = 0, checked = 0; evidence < bound && !findings.proof;) {
    const count = Math.min(
      Math.ceil((bound - evidence) / perAgreement),
      2 + Math.ceil(checked / 3),
    );
    const pairs = (await matrix.drawSets(count, 2)) as unknown as SlotPair[];
    const { proof, homeless } = await check(matrix, pivots, pairs, limited);
    await pivots.recruit(homeless, camps + 1);
    findings.proof =
      proof ?? (pivots.vertices.length > camps ? hostileProof(pivots.vertices) : undefined);
    checked += count;
    evidence += (count - homeless.length) * perAgreement - homeless.length * Math.LN2;
    if (limited && homeless.length > 0) evidence = 0;
  }
  return findings.proof
    ? { verdict: 'reject', ground: 'witness' }
    : { verdict: 'accept', ground: 'no-witness' };
}

/** Checks pairs against the pivots' division. `homeless` has a vertex of each pair that needs a new camp. */
async function check(
  matrix: Matrix,
  pivots: Pivots,
  pairs: readonly SlotPair[],
  limited: boolean,
): Promise<{ proof?: Proof; homeless: number[] }> {
  const friendly = await matrix.friendly(pairs);
  const firstCamps = await pivots.campsOf(pairs.map(([first]) => first));
  // Without a limit on camps, a hostile pair only disagrees if the second is a friend of the first's pivot.
  const asked = pairs.map((_, index) =>
    limited || friendly[index]
      ? pivots.vertices
      : pivots.vertices.filter((_, camp) => camp === firstCamps[index]),
  );
  const answers = await matrix.friendly(
    pairs.flatMap(([, second], index) => asked[index]!.map((pivot): SlotPair => [pivot, second])),
  );
  const homeless: number[] = [];
  for (const [index, [first, second]] of pairs.entries()) {
    const own = pivots.vertices[firstCamps[index]!];
    const friends = answers.splice(0, asked[index]!.length);
    const others = asked[index]!.filter((_, at) => friends[at]);
    const shared = own !== undefined && others.includes(own);
    const stranger = others.find(
      (pivot) =>
        pivot !== own && (own === undefined || pivots.vertices.indexOf(pivot) < firstCamps[index]!),
    );
    if (!friendly[index] && shared) return { proof: wedgeProof(first, own, second), homeless };
    if (friendly[index] && own !== undefined && !shared)
      return { proof: wedgeProof(own, first, second), homeless };
    if (friendly[index] && stranger !== undefined)
      return { proof: wedgeProof(stranger, second, first), homeless };
    if (own === undefined && (limited || friendly[index])) homeless.push(first);
    else if (limited && others.length === 0) homeless.push(second);
  }
  return { homeless };
}
