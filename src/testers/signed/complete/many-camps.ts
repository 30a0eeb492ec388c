import type { SlotPair } from '../../../oracle/types.js';
import type { SignedTest, SlotWitness } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { hostileWitness, wedgeWitness, type CompleteGraph } from './complete-graph.js';
import { Pivots } from './pivots.js';

/** Triples that are looked at first. They give the share of bad ones, and most rejects. */
const FIRST_TRIPLES = 24;

/**
 * Clusterability of a complete graph, with one-sided error. Pivots define a partition into camps, and
 * random pairs are checked against it. A graph that is epsilon-far disagrees with every partition on
 * epsilon of its pairs, and each disagreement is either a witness or brings a new pivot. So a long
 * enough run without either proves, at the stated risk, that the graph is not far.
 */
export async function* testManyCamps(
  graph: CompleteGraph,
  { camps, epsilon }: Question,
): SignedTest {
  const { run } = graph;
  const limited = camps < Infinity;
  // With a limit, the count starts again with each pivot, and the risk is divided among them.
  // Without one, pivots may never stop coming: Wald's test (1945) asks whether they come at half of epsilon.
  const bound = Math.log((limited ? camps : 1) / run.risk);
  const perAgreement = Math.log((limited ? 1 : 1 - epsilon / 2) / (1 - epsilon));
  const likelyQueries =
    3 * FIRST_TRIPLES + (limited ? 6 * (camps + 1) : 3 / epsilon) * (bound / perAgreement);
  yield { likelyQueries };
  let witness = await graph.sampleTriples(FIRST_TRIPLES, forbiddenTypes(camps));
  const pivots = new Pivots(graph);
  for (let evidence = 0, checked = 0; evidence < bound && !witness;) {
    const count = Math.min(
      Math.ceil((bound - evidence) / perAgreement),
      2 + Math.ceil(checked / 3),
    );
    const pairs = await graph.drawPairs(count);
    const { witness: wedge, unassigned } = await check(graph, pivots, pairs, limited);
    await pivots.recruit(unassigned, camps + 1);
    witness =
      wedge ?? (pivots.vertices.length > camps ? hostileWitness(pivots.vertices) : undefined);
    checked += count;
    evidence += (count - unassigned.length) * perAgreement - unassigned.length * Math.LN2;
    if (limited && unassigned.length > 0) evidence = 0;
  }
  yield { found: { witness } };
  return witness
    ? { verdict: 'reject', basis: 'witness' }
    : { verdict: 'accept', basis: 'no-witness' };
}

/** Checks pairs against the pivots' partition. `unassigned` has a vertex of each pair that needs a new camp. */
async function check(
  graph: CompleteGraph,
  pivots: Pivots,
  pairs: readonly SlotPair[],
  limited: boolean,
): Promise<{ witness?: SlotWitness; unassigned: number[] }> {
  const friendly = await graph.friendly(pairs);
  const firstCamps = await pivots.campsOf(pairs.map(([first]) => first));
  // Without a limit on camps, a hostile pair only disagrees if the second is a friend of the first's pivot.
  const asked = pairs.map((_, index) =>
    limited || friendly[index]
      ? pivots.vertices
      : pivots.vertices.filter((_, camp) => camp === firstCamps[index]),
  );
  const answers = await graph.friendly(
    pairs.flatMap(([, second], index) => asked[index]!.map((pivot): SlotPair => [pivot, second])),
  );
  const unassigned: number[] = [];
  for (const [index, [first, second]] of pairs.entries()) {
    const own = pivots.vertices[firstCamps[index]!];
    const friends = answers.splice(0, asked[index]!.length);
    const others = asked[index]!.filter((_, at) => friends[at]);
    const shared = own !== undefined && others.includes(own);
    const stranger = others.find(
      (pivot) =>
        pivot !== own && (own === undefined || pivots.vertices.indexOf(pivot) < firstCamps[index]!),
    );
    if (!friendly[index] && shared)
      return { witness: wedgeWitness(first, own, second), unassigned };
    if (friendly[index] && own !== undefined && !shared)
      return { witness: wedgeWitness(own, first, second), unassigned };
    if (friendly[index] && stranger !== undefined)
      return { witness: wedgeWitness(stranger, second, first), unassigned };
    if (own === undefined && (limited || friendly[index])) unassigned.push(first);
    else if (limited && others.length === 0) unassigned.push(second);
  }
  return { unassigned };
}
