import { BudgetSpent } from '../../oracle/meter.js';
import type { NeighborOracle, SignedMatrixOracle, Slot } from '../../oracle/types.js';
import { invalidOption } from '../../oracle/validate.js';
import type { Witness } from '../result.js';
import type { Conclusion, Run } from '../run.js';
import type { Estimate } from '../statistics.js';
import { counted } from '../words.js';
import { ALL_TYPES, shuffledShare, sumOver } from './census.js';
import { testComplete, testVertexSketch } from './complete/complete.js';
import { reasonFor } from './conclusion.js';
import type { Findings, Judgement, Proof } from './findings.js';
import { noSigns } from './no-signs.js';
import { observe } from './observed/sampled.js';
import { observeSketch } from './observed/sketch.js';
import { forbiddenTypes, type Question } from './question.js';

export type SignedSource = NeighborOracle | SignedMatrixOracle;

const TYPE_NAMES = ['+++', '++-', '+--', '---'] as const;

/** What `balance` and `factions` both report. A field is null where the run did not measure it. */
export interface SignedEstimates {
  /** The share of each kind of triangle; null if none was seen. */
  readonly triangleTypes: Readonly<Record<(typeof TYPE_NAMES)[number], Estimate>> | null;
  readonly negativeShare: Estimate | null;
  /** The share of triangles that would be bad if the signs were shuffled among the edges. */
  readonly shuffledShare: Estimate | null;
  /** In exhaustive mode. */
  readonly triangles: number | null;
  /** With `missing: "negative"`: the share of pairs whose signs would have to change. `value` is the bounds' middle. */
  readonly distance: Estimate | null;
  /** In exhaustive mode: the fewest edges that any division leaves unsatisfied. `camps` leaves `value`. */
  readonly frustration: Estimate | null;
  /** In exhaustive mode: the members of the best camps found, largest first. */
  readonly camps: readonly (readonly string[])[] | null;
  /** Edges left out for having no sign: all of a file's, or else those that the run met. */
  readonly unsignedEdges: number;
}

interface SignedOutcome {
  readonly conclusion: Conclusion;
  readonly badShare: Estimate | null;
  readonly badTriangles: number | null;
  readonly estimates: SignedEstimates;
}

/** The one check behind `balance` and `factions`. */
export async function checkSigned(
  run: Run<SignedSource>,
  question: Question,
): Promise<SignedOutcome> {
  const findings: Findings = {};
  let camps: string[][] | null = null;
  const conclusion = await run.conclude(async () => {
    const judgement = await judge(run, question, findings);
    if (findings.camps) camps = await nameAll(run, findings.camps);
    const reason = reasonFor(judgement, question, findings);
    if (judgement.verdict === 'accept' || !findings.proof)
      return { verdict: judgement.verdict, reason };
    const witness = await witnessOf(run, findings.proof, question);
    if (witness || judgement.ground !== 'witness')
      return { verdict: judgement.verdict, reason, witness };
    return {
      verdict: 'inconclusive',
      reason:
        'A contradiction was found, but did not hold when it was checked again; the graph may be changing, so run it again.',
    };
  });

  const { census } = findings;
  const forbidden = forbiddenTypes(question.camps);
  const badShare = census?.shareOf(forbidden) ?? null;
  const negativeShare = census?.negativeShare() ?? null;
  const unsignedEdges = run.oracle.source.unsignedCount ?? run.oracle.unsigned.size;
  if (unsignedEdges > 0)
    run.warnings.push(
      `${counted(unsignedEdges, 'edge has', 'edges have')} no sign, and had no part in the answer.`,
    );
  if (negativeShare?.value === 0 && negativeShare.high < 0.05) {
    run.warnings.push(
      'No negative edge was seen. If the signs are ratings, or 0 and 1, give the value between them as --neutral.',
    );
  }
  const types = badShare && TYPE_NAMES.map((name, type) => [name, census!.shareOf([type])]);
  const estimates = {
    triangleTypes: types && (Object.fromEntries(types) as SignedEstimates['triangleTypes']),
    negativeShare,
    shuffledShare: badShare && negativeShare && shuffledShare(forbidden, negativeShare),
    triangles: census?.counts ? sumOver(census.counts, ALL_TYPES) : null,
    distance: findings.distance ?? distanceFrom(badShare, question, conclusion),
    frustration: findings.frustration ?? null,
    camps,
    unsignedEdges,
  };
  return {
    conclusion,
    badShare,
    badTriangles: census?.counts ? sumOver(census.counts, forbidden) : null,
    estimates,
  };
}

async function judge(
  run: Run<SignedSource>,
  question: Question,
  findings: Findings,
): Promise<Judgement> {
  const { source } = run.oracle;
  if (source.sketch && (source.sketch.kind === 'vertices') !== (question.missing === 'negative')) {
    throw invalidOption(
      'The sketch was made for the other meaning of missing pairs. Give it and the check the same one.',
    );
  }
  try {
    if (source.sketch?.kind === 'vertices')
      return await testVertexSketch(run as Run<SignedMatrixOracle>, question, findings);
    if (question.missing === 'negative') {
      if (!('signs' in source)) throw noSigns();
      return await testComplete(run as Run<SignedMatrixOracle>, question, findings);
    }
    if (!('neighbors' in source))
      throw invalidOption(
        'This oracle only answers pair queries, so it needs missing: "negative".',
      );
    const judgement = await (source.sketch ? observeSketch : observe)(
      run as Run<NeighborOracle>,
      question,
      findings,
    );
    // Neither triangles nor a sample can show that three or more camps are enough.
    const unproved =
      question.camps > 2 && question.camps < Infinity && judgement.ground !== 'flawless';
    return judgement.verdict === 'accept' && unproved
      ? { verdict: 'inconclusive', ground: 'camps-unknown' }
      : judgement;
  } catch (error) {
    // A witness is proof, however little of the estimate the budget paid for.
    if (error instanceof BudgetSpent && findings.proof && question.tolerance === 0)
      return { verdict: 'reject', ground: 'witness' };
    throw error;
  }
}

/** One wrong pair spoils at most three times its share of triples; for two camps, no less than its share. */
function distanceFrom(
  share: Estimate | null,
  { missing, camps, epsilon }: Question,
  { verdict }: Conclusion,
): Estimate | null {
  if (missing !== 'negative' || !share) return null;
  const low = share.low / 3;
  const high =
    camps <= 2 ? Math.min(share.high, camps === 2 ? 0.5 : 1) : verdict === 'accept' ? epsilon : 1;
  return { value: (low + high) / 2, low, high };
}

async function nameAll(run: Run<SignedSource>, groups: readonly Slot[][]): Promise<string[][]> {
  const names = await run.oracle.names(groups.flat());
  let next = 0;
  return groups.map(({ length }) =>
    names.slice(next, (next += length)).filter((name) => name !== null),
  );
}

/** The proof in users' names, unless a vertex has gone or a list that was cut short misled it. */
async function witnessOf(
  run: Run<SignedSource>,
  { kind, edges }: Proof,
  { missing }: Question,
): Promise<Witness | undefined> {
  const { oracle } = run;
  const names = await oracle.names(edges.flatMap(([a, b]) => [a, b]));
  if (names.includes(null)) return undefined;
  const doubtful = edges.filter(([a, b]) => oracle.truncated.has(a) || oracle.truncated.has(b));
  if (doubtful.length > 0 && 'signs' in oracle.source) {
    const signs = await (run as Run<SignedMatrixOracle>).oracle.signs(
      doubtful.map(([a, b]) => [a, b]),
    );
    const absent = missing === 'negative' ? -1 : 0;
    if (doubtful.some((edge, index) => edge[2] !== (signs[index] || absent))) return undefined;
  }
  const named = edges.map(([, , sign], index) => ({
    source: names[2 * index]!,
    target: names[2 * index + 1]!,
    sign,
  }));
  return kind === 'edges'
    ? { edges: named }
    : { cycle: named.map(({ source }) => source), signs: named.map(({ sign }) => sign) };
}
