import { GraphsondeError } from '../../../core/errors.js';
import { exactly } from '../../../core/statistics.js';
import { arcBetween, degreeOf, rowOf, type SignedAdjacency } from '../../../oracle/adjacency.js';
import { hasNeighbors } from '../../../oracle/capabilities.js';
import { EdgeCollector } from '../../../oracle/edge-collector.js';
import type { SignedMatrixOracle, SlotPair } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { ALL_TYPES, exactCensus, sumOver } from '../census.js';
import type { Findings, Judgement, SlotWitness } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { forcedPartition, keepArcs, renamed } from '../whole/partition.js';
import { readSigned, type WholeSigned } from '../whole/read.js';
import { countTriangles } from '../whole/triangles.js';
import { hostileWitness, wedgeWitness } from './complete-graph.js';

/** An oracle without neighbour lists is read pair by pair, up to this many vertices. */
const MOST_BY_PAIRS = 5000;

/** Every triple of the complete graph, counted from its positive edges alone. */
export async function completeWhole(
  run: Run<SignedMatrixOracle>,
  question: Question,
): Promise<{ judgement: Judgement; found: Findings }> {
  const read = run.sourceIs(hasNeighbors) ? await readSigned(run) : await readByPairs(run);
  const friends = keepArcs(read, (_, arc) => read.signs[arc]! > 0);
  const size = read.slots.length;
  const edges = friends.targets.length / 2;
  const pairs = (size * (size - 1)) / 2;
  const [closed = 0] = (await countTriangles(friends, () => run.oracle.meter.yieldToEvents()))
    .counts;
  const wedges = read.slots.reduce(
    (sum, _, vertex) => sum + (degreeOf(friends, vertex) * (degreeOf(friends, vertex) - 1)) / 2,
    0,
  );
  const open = wedges - 3 * closed;
  const single = edges * (size - 2) - 2 * open - 3 * closed;
  const counts = [closed, open, single, (pairs * (size - 2)) / 3 - closed - open - single];
  const census = exactCensus(counts, pairs - edges, pairs);
  const witness = open > 0 ? openWedge(friends) : surplusCamps(friends, question.camps);
  if (!witness)
    return {
      judgement: { verdict: 'accept', basis: 'flawless' },
      found: { census, distance: exactly(0) },
    };
  const found = { census, witness: renamed(witness, read.slots) };
  if (question.tolerance === 0)
    return { judgement: { verdict: 'reject', basis: 'witness' }, found };
  const share = sumOver(counts, forbiddenTypes(question.camps)) / sumOver(counts, ALL_TYPES);
  const verdict =
    share > 3 * question.tolerance ? 'reject' : question.camps <= 2 ? 'accept' : 'inconclusive';
  return { judgement: { verdict, basis: 'distance' }, found };
}

/** There is one wherever a vertex is not friendly with all of its positively connected set. */
function openWedge(friends: SignedAdjacency): SlotWitness {
  const components = forcedPartition(friends, Infinity);
  const sizes = new Uint32Array(components.length);
  for (const component of components) sizes[component]!++;
  const first = components.findIndex(
    (component, vertex) => degreeOf(friends, vertex) < sizes[component]! - 1,
  );
  const around = (vertex: number): Uint32Array => rowOf(friends, vertex);
  const distant = (vertex: number): boolean =>
    vertex !== first && arcBetween(friends, first, vertex) < 0;
  const middle = around(first).find((friend) => around(friend).some(distant))!;
  return wedgeWitness(first, middle, around(middle).find(distant)!);
}

function surplusCamps(friends: SignedAdjacency, mostCamps: number): SlotWitness | undefined {
  const components = forcedPartition(friends, Infinity);
  if (!components.includes(mostCamps)) return undefined;
  return hostileWitness(
    Array.from({ length: mostCamps + 1 }, (_, component) => components.indexOf(component)),
  );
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
