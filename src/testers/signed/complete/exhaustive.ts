import { arcBetween, degreeOf, rowOf, type SignedAdjacency } from '../../../oracle/adjacency.js';
import { EdgeCollector } from '../../../oracle/edge-collector.js';
import { GraphsondeError } from '../../../oracle/errors.js';
import type { NeighborOracle, SignedMatrixOracle, SlotPair } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { exactly } from '../../statistics.js';
import { exactCensus, sumOver, ALL_TYPES } from '../census.js';
import type { Findings, Judgement, Proof } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { forcedDivision, keepArcs, renamed } from '../whole/division.js';
import { readSigned, type WholeSigned } from '../whole/read.js';
import { countTriangles } from '../whole/triangles.js';
import { hostileProof, wedgeProof } from './matrix.js';

/** An oracle without neighbour lists is read pair by pair, up to this many vertices. */
const MOST_BY_PAIRS = 5000;

/** Every triple of the complete graph, counted from its positive edges alone. */
export async function completeWhole(
  run: Run<SignedMatrixOracle>,
  question: Question,
  findings: Findings,
): Promise<Judgement> {
  const read =
    'neighbors' in run.oracle.source
      ? await readSigned(run as unknown as Run<NeighborOracle>)
      : await readByPairs(run);
  const friends = keepArcs(read, (_, arc) => read.signs[arc]! > 0);
  const size = read.slots.length;
  const edges = friends.targets.length / 2;
  const pairs = (size * (size - 1)) / 2;
  const [closed = 0] = (await countTriangles(friends, () => run.oracle.meter.breathe())).counts;
  const wedges = read.slots.reduce(
    (sum, _, vertex) => sum + (degreeOf(friends, vertex) * (degreeOf(friends, vertex) - 1)) / 2,
    0,
  );
  const open = wedges - 3 * closed;
  const single = edges * (size - 2) - 2 * open - 3 * closed;
  const counts = [closed, open, single, (pairs * (size - 2)) / 3 - closed - open - single];
  findings.census = exactCensus(counts, pairs - edges, pairs);

  const proof = open > 0 ? openWedge(friends) : surplusCamps(friends, question.camps);
  findings.proof = proof && renamed(proof, read.slots);
  if (!proof) {
    findings.distance = exactly(0);
    return { verdict: 'accept', ground: 'flawless' };
  }
  if (question.tolerance === 0) return { verdict: 'reject', ground: 'witness' };
  const share = sumOver(counts, forbiddenTypes(question.camps)) / sumOver(counts, ALL_TYPES);
  if (share > 3 * question.tolerance) return { verdict: 'reject', ground: 'distance' };
  return { verdict: question.camps <= 2 ? 'accept' : 'inconclusive', ground: 'distance' };
}

/** There is one wherever a vertex is not friendly with all of its positively connected set. */
function openWedge(friends: SignedAdjacency): Proof {
  const pieces = forcedDivision(friends, Infinity);
  const sizes = new Uint32Array(pieces.length);
  for (const piece of pieces) sizes[piece]!++;
  const first = pieces.findIndex((piece, vertex) => degreeOf(friends, vertex) < sizes[piece]! - 1);
  const around = (vertex: number): Uint32Array => rowOf(friends, vertex);
  const distant = (vertex: number): boolean =>
    vertex !== first && arcBetween(friends, first, vertex) < 0;
  const middle = around(first).find((friend) => around(friend).some(distant))!;
  return wedgeProof(first, middle, around(middle).find(distant)!);
}

function surplusCamps(friends: SignedAdjacency, mostCamps: number): Proof | undefined {
  const pieces = forcedDivision(friends, Infinity);
  if (!pieces.includes(mostCamps)) return undefined;
  return hostileProof(Array.from({ length: mostCamps + 1 }, (_, piece) => pieces.indexOf(piece)));
}

async function readByPairs(run: Run<SignedMatrixOracle>): Promise<WholeSigned> {
  const { vertexCount, slotCount } = run.oracle.source;
  if (vertexCount > MOST_BY_PAIRS) {
    throw new GraphsondeError(
      'LIMIT_EXCEEDED',
      `Exhaustive mode reads at most ${MOST_BY_PAIRS} vertices pair by pair. Use sampled mode.`,
    );
  }
  run.beginWhole('pairQueries', (vertexCount * (vertexCount - 1)) / 2);
  const all = Array.from({ length: slotCount }, (_, slot) => slot);
  const names = await run.oracle.names(all);
  const slots = all.filter((slot) => names[slot] !== null);
  const edges = new EdgeCollector('sum');
  for (const [vertex, slot] of slots.entries()) {
    const signs = await run.oracle.signs(
      slots.slice(0, vertex).map((other): SlotPair => [other, slot]),
    );
    signs.forEach((sign, other) => sign > 0 && edges.add(other, vertex, 1));
  }
  return { ...(edges.build(slots.length) as SignedAdjacency), slots: Float64Array.from(slots) };
}
