import type { Estimate } from '../../core/statistics.js';
import { invalidOption } from '../../core/validate.js';
import { counted } from '../../core/words.js';
import { hasNeighbors, hasSigns } from '../../oracle/capabilities.js';
import { neutralQuestion } from '../../oracle/sign-reader.js';
import type { NeighborOracle, SignedMatrixOracle, Slot, VertexSet } from '../../oracle/types.js';
import type { Witness } from '../result.js';
import type { Conclusion, Outcome, Run } from '../run.js';
import type { Stage } from '../stage.js';
import { ALL_TYPES, shuffledFourCycleShare, shuffledShare, sumOver } from './census.js';
import { testComplete, testVertexSketch } from './complete/complete.js';
import { reasonFor } from './conclusion.js';
import type { Findings, Judgement, SignedTest, SlotWitness } from './findings.js';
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
  /** Where two camps are judged with a tolerance and there are no triangles. The counts are those of exhaustive mode. */
  readonly fourCycles: {
    /** Those with one or three negative edges. */
    readonly unbalancedShare: Estimate;
    readonly shuffledShare: Estimate;
    readonly count: number | null;
    readonly unbalanced: number | null;
  } | null;
  /** With `missing: "negative"`: the share of pairs whose signs would have to change. `value` is the bounds' middle. */
  readonly distance: Estimate | null;
  /** In exhaustive mode: the fewest edges that any partition leaves unsatisfied. `camps` leaves `value`. */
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
  readonly warnings: readonly string[];
}

/** The one check behind `balance` and `factions`. */
export async function checkSigned(
  run: Run<SignedSource>,
  question: Question,
): Promise<SignedOutcome> {
  run.refuseWeights('A check of signs');
  const tested = await run.follow<Judgement, Findings>({}, judge(run, question));
  checkSigns(run.oracle.source, question);
  const findings = tested.found;
  const {
    conclusion,
    found: { camps },
  } = await run.conclude<Pick<SignedEstimates, 'camps'>>(
    { camps: null },
    inWords(run, question, tested),
  );
  const { census } = findings;
  const forbidden = forbiddenTypes(question.camps);
  const badShare = census?.shareOf(forbidden) ?? null;
  const negativeShare = census?.negativeShare() ?? null;
  const unsignedEdges = run.oracle.source.unsignedCount ?? run.oracle.unsigned.size;
  const warnings: string[] = [];
  if (unsignedEdges > 0)
    warnings.push(
      `${counted(unsignedEdges, 'edge has', 'edges have')} no sign, and had no part in the answer.`,
    );
  if (negativeShare?.value === 0 && negativeShare.high < 0.05) {
    warnings.push(
      'No negative edge was seen. If the signs are ratings, or 0 and 1, give the value between them as --neutral.',
    );
  }
  const types = badShare && TYPE_NAMES.map((name, type) => [name, census!.shareOf([type])]);
  const fourCycleShare = findings.fourCycles?.unbalancedShare() ?? null;
  const estimates = {
    triangleTypes: types && (Object.fromEntries(types) as SignedEstimates['triangleTypes']),
    negativeShare,
    shuffledShare: badShare && negativeShare && shuffledShare(forbidden, negativeShare),
    triangles: census?.counts ? sumOver(census.counts, ALL_TYPES) : null,
    fourCycles: fourCycleShare &&
      negativeShare && {
        unbalancedShare: fourCycleShare,
        shuffledShare: shuffledFourCycleShare(negativeShare),
        count: findings.fourCycles!.counts?.all ?? null,
        unbalanced: findings.fourCycles!.counts?.unbalanced ?? null,
      },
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
    warnings,
  };
}

/** A live store is only known by what has been read of it. Where missing pairs are the negative ones, all values may be positive. */
function checkSigns(source: VertexSet, { missing }: Question): void {
  const doubt = source.signDoubt?.();
  if (doubt === 'zero-one' || (doubt && missing !== 'negative')) throw neutralQuestion(doubt);
}

/** Puts a test's outcome into words, and its camps and its witness into users' names. */
async function* inWords(
  run: Run<SignedSource>,
  question: Question,
  tested: Outcome<Judgement, Findings>,
): Stage<Conclusion, Pick<SignedEstimates, 'camps'>> {
  const findings = tested.found;
  // A witness settles the verdict, even if the budget ran out before the estimates were done.
  if (tested.spent && !(findings.witness && question.tolerance === 0)) throw tested.spent;
  const judgement: Judgement = tested.spent
    ? { verdict: 'reject', basis: 'witness' }
    : tested.answer;
  if (findings.camps) yield { found: { camps: await nameAll(run, findings.camps) } };
  const reason = reasonFor(judgement, question, findings);
  if (judgement.verdict === 'accept' || !findings.witness)
    return { verdict: judgement.verdict, reason };
  const witness = await witnessOf(run, findings.witness, question);
  if (witness || judgement.basis !== 'witness')
    return { verdict: judgement.verdict, reason, witness };
  return {
    verdict: 'inconclusive',
    reason:
      'A contradiction was found, but did not hold when it was checked again; the graph may be changing, so run it again.',
  };
}

async function* judge(run: Run<VertexSet>, question: Question): SignedTest {
  const { source } = run.oracle;
  if (source.sketch && (source.sketch.kind === 'vertices') !== (question.missing === 'negative')) {
    throw invalidOption(
      'The sketch was made for the other meaning of missing pairs. Give it and the check the same one.',
    );
  }
  if (question.missing === 'negative') {
    if (!run.sourceIs(hasSigns)) throw noSigns();
    return yield* (source.sketch ? testVertexSketch : testComplete)(run, question);
  }
  if (!run.sourceIs(hasNeighbors))
    throw invalidOption('This oracle only answers pair queries, so it needs missing: "negative".');
  const judgement = yield* (source.sketch ? observeSketch : observe)(run, question);
  // Neither triangles nor a sample can show that three or more camps are enough.
  const unproved =
    question.camps > 2 && question.camps < Infinity && judgement.basis !== 'flawless';
  return judgement.verdict === 'accept' && unproved
    ? { verdict: 'inconclusive', basis: 'camps-unknown' }
    : judgement;
}

/** The share of bad triples is at most three times the distance. For two camps, it is also at least the distance. */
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

/** The witness in users' names, unless a vertex has gone or a list that was cut short misled it. */
async function witnessOf(
  run: Run<VertexSet>,
  { kind, edges }: SlotWitness,
  { missing }: Question,
): Promise<Witness | undefined> {
  const { oracle } = run;
  const names = await oracle.names(edges.flatMap(([a, b]) => [a, b]));
  if (names.includes(null)) return undefined;
  const doubtful = edges.filter(([a, b]) => oracle.truncated.has(a) || oracle.truncated.has(b));
  if (doubtful.length > 0 && run.sourceIs(hasSigns)) {
    const signs = await run.oracle.signs(doubtful.map(([a, b]) => [a, b]));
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
