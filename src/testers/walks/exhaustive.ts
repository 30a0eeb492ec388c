import type { Random } from '../../oracle/random.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Run } from '../run.js';
import { degreeForGain, PANEL, refineModes, type Mode } from '../spectral/modes.js';
import { exactly } from '../statistics.js';
import { OUTLIER_SLACK, SMALLEST_CLUSTER, UNMIXED_SHARE, type Question } from './question.js';
import type { Sampling } from './sampled.js';
import { subgraph, WalkOperator, type Subgraph } from './walk-operator.js';

/** Vectors beyond those that are reported. They speed up the convergence of the others. */
const SPARE_MODES = 4;
/** The search stops widening at this many vectors, or when they would hold this many numbers. */
const MOST_MODES = 64;
const MOST_ENTRIES = 20_000_000;
/** Up to this many clusters are counted exactly, however long that takes. */
const MOST_COUNTED = 32;
const FILTER_GAIN = 1e5;
/** An eigenvalue has converged once a round moves it by less than this share of the threshold. */
const TOLERANCE = 0.002;
const MOST_ROUNDS = 12;
/** Each mode has weight 1. Less than this on outliers cannot make a mode theirs. */
const STRAY_WEIGHT = 0.5;

/**
 * The same question as the sampled test, without the noise. Once a reject is sure, it goes on towards
 * exact figures only until it has done `patience` steps of work.
 */
export async function testExhaustively(
  { run, space, question, findings }: Sampling,
  whole: WholeGraph,
  patience: number = patienceFor(whole),
): Promise<void> {
  const { k, gap, epsilon } = question;
  findings.truncatedShare = whole.truncatedShare;
  const places = space.whole(whole);
  const connected = subgraph(places);
  const size = connected.origins.length;
  findings.isolatedShare = exactly(1 - size / Math.max(1, places.offsets.length - 1));
  if (size === 0) return;

  const { origins, modes, cutShort } = await spreadModes(run, connected, question, patience);
  findings.cutShort = cutShort;
  const kept = origins.length;
  const outliers = 1 - kept / size;
  findings.outlierShare = exactly(outliers);
  if (!modes) {
    // Peeling stopped early, so more may be outliers.
    findings.outlierShare = { value: outliers, low: outliers, high: 1 };
    Object.assign(findings, { outcome: 'outliers', clusters: null, gaps: [] });
    return;
  }
  const gaps = modes.map(({ value }) => Math.max(0, 1 - value));
  const count = gaps.filter((value) => value < gap).length;
  findings.clusters = count;
  findings.countIsFloor = (cutShort || count === modes.length) && count < kept;
  findings.gaps = gaps.slice(1, Math.max(k, count) + 1);
  findings.outcome =
    count > k ? 'too-many' : outliers > toleratedShare(epsilon) ? 'outliers' : 'fits';
}

/** A few times the work of loading the graph, and at most some seconds. */
function patienceFor({ targets }: WholeGraph): number {
  return Math.min(1e9, Math.max(2.5e8, 6500 * targets.length));
}

function toleratedShare(epsilon: number): number {
  return ((1 + OUTLIER_SLACK) / 2) * epsilon;
}

/**
 * The raw spectrum will not do, since its smallest gaps belong to whiskers. So: find the slow modes;
 * set aside the vertices on which they are concentrated; go on with the rest until every slow mode
 * is spread out. Gives the vertices kept, and no modes if too few were.
 */
export async function spreadModes(
  run: Run<NeighborOracle>,
  graph: Subgraph,
  { k, gap, epsilon }: Question,
  patience: number = Infinity,
): Promise<{ origins: Uint32Array; modes: Mode[] | null; cutShort: boolean }> {
  run.oracle.meter.phase = 'solving for the gaps';
  const connected = new WalkOperator(graph);
  let { origins } = graph;
  const random = run.streams('modes');
  const breathe = (): Promise<void> => run.oracle.meter.breathe();
  const smallestHome = (SMALLEST_CLUSTER * epsilon * connected.size) / k;
  let count = k + 1 + SPARE_MODES;
  const most = Math.max(count, Math.min(MOST_MODES, Math.floor(MOST_ENTRIES / connected.size)));
  let walk = connected;
  let modes: Mode[] = [];
  let rounds = 0;
  while (walk.size > (1 - UNMIXED_SHARE) * connected.size) {
    const earlier = modes;
    const ceiling = rounds === 0 ? 1 - gap : Math.max(0, Math.min(1 - gap, modes.at(-1)!.value));
    const degree = degreeForGain(-1, ceiling, FILTER_GAIN);
    const work =
      count * (degree * (walk.graph.targets.length + 2 * walk.size) + 2 * count * walk.size);
    patience -= work;
    if (patience < 0 && 1 - walk.size / connected.size > toleratedShare(epsilon))
      return { origins, modes: null, cutShort: true };
    // Modes only come out too fast, so those that have stayed slow and spread for two rounds are there to stay.
    if (
      patience < 0 &&
      rounds > 1 &&
      modes.filter(({ value }) => 1 - value < gap).length > Math.max(k, MOST_COUNTED)
    )
      return { origins, modes, cutShort: true };
    run.oracle.meter.spendWork(work);
    modes = await refineModes(walk, {
      count,
      from: earlier,
      floor: -1,
      ceiling,
      degree,
      random,
      breathe,
    });
    rounds++;
    const slow = modes.filter(({ value }) => 1 - value < gap);
    const reported = Math.max(k, slow.length) + 1;
    const strays = findStrays(walk, slow, smallestHome);
    if (strays) {
      const rest = subgraph(walk.graph, strays);
      walk = new WalkOperator(rest);
      origins = rest.origins.map((origin) => origins[origin]!);
      modes = restrict(modes, rest.origins, random);
      rounds = 0;
    } else if (
      rounds > 1 &&
      (rounds >= MOST_ROUNDS || converged(modes.slice(0, reported), earlier, gap))
    ) {
      if (slow.length < count || count === most) return { origins, modes, cutShort: false };
    }
    if (reported + SPARE_MODES / 2 > count && count < most) {
      count = Math.min(2 * count, most);
      rounds = 0;
    } else if (strays && reported + 2 * SPARE_MODES < count) {
      // The outliers have gone, and with them the need for so many vectors.
      count = Math.min(count, PANEL * Math.ceil((reported + SPARE_MODES) / PANEL));
    }
  }
  return { origins, modes: null, cutShort: false };
}

function converged(modes: readonly Mode[], earlier: readonly Mode[], gap: number): boolean {
  return modes.every(({ value }, index) => {
    const nearThreshold = 1 - value < 1.5 * gap;
    return Math.abs(value - earlier[index]!.value) < (nearThreshold ? 1 : 10) * TOLERANCE * gap;
  });
}

/**
 * Marks the vertices whose slow modes live on fewer than `smallestHome` vertices, or gives null if
 * they carry too little to matter. The modes' squared weight on a vertex is its degree over the
 * volume of the set that they live on.
 */
function findStrays(
  walk: WalkOperator,
  slow: readonly Mode[],
  smallestHome: number,
): Uint8Array | null {
  const weights = new Float64Array(walk.size);
  for (const { vector } of slow)
    for (let vertex = 0; vertex < weights.length; vertex++)
      weights[vertex]! += vector[vertex]! ** 2;
  const localDegrees = walk.localDegrees();
  const strays = new Uint8Array(walk.size);
  let strayWeight = 0;
  for (let vertex = 0; vertex < strays.length; vertex++) {
    if (walk.degrees[vertex]! / weights[vertex]! / localDegrees[vertex]! >= smallestHome) continue;
    strays[vertex] = 1;
    strayWeight += weights[vertex]!;
  }
  return strayWeight >= STRAY_WEIGHT ? strays : null;
}

/** The modes on a subgraph, to start its search from. The noise lets modes that they lack emerge. */
function restrict(modes: readonly Mode[], origins: Uint32Array, random: Random): Mode[] {
  const noise = 0.1 / Math.sqrt(origins.length);
  return modes.map(({ value, vector }) => {
    const kept = new Float64Array(origins.length);
    for (let at = 0; at < kept.length; at++)
      kept[at] = vector[origins[at]!]! + noise * (random() - 0.5);
    return { value, vector: kept };
  });
}
