import { shuffle, type Random } from '../../../core/random.js';
import { binomialShare, sumOf, type Estimate } from '../../../core/statistics.js';
import { percent, share } from '../../../core/words.js';
import { positionOf } from '../../../oracle/adjacency.js';
import type { NeighborOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import type { Stage } from '../../stage.js';
import { LABELLED } from '../../tuning.js';
import type { Question } from '../../walks/question.js';
import { ClusterSampling } from '../../walks/sampled.js';
import { classify, spaceOf } from '../classify.js';
import { Labels, type Model } from '../model.js';
import { planQueries } from '../query-plan.js';
import { explorationOf } from '../visited.js';
import type { GivenLabels } from './given.js';
import { growLabels } from './grow.js';
import { findLabels, type LabelledVertex } from './seeds.js';
import { spreadLabels } from './spread.js';

/** Up to this many vertices, `auto` mode reads the graph whole at once. */
const MOST_READ_WHOLE = 60_000;
/** A fifth of the labels, and at most this many, are held back to test the rest. */
const MOST_HELD_BACK = 200;
/** None of a label's last few vertices is. */
const FEWEST_KEPT = 2;

interface Extension extends Pick<Model, 'labels' | 'querying'> {
  /** Where the held-back vertices were placed without their labels. */
  readonly guesses: readonly (number | null)[];
  /** The share of the vertices that are far from every label. */
  readonly remoteShare: number;
}

/**
 * Takes the user's labels for the clusters, and extends them to the vertices that have none.
 *
 * Source: the model of Kapralov and others (2025), in which a few random vertices come with their clusters.
 * Its error is measured in each run, on labels that are held back.
 */
export async function* extendLabels(
  run: Run<NeighborOracle>,
  question: Question,
  labels: ReadonlyMap<string, string>,
): Stage<Model> {
  const { given, seeds, coverage, warning } = await findLabels(run.oracle, labels);
  if (warning) yield { warning };
  const k = given.names.length;
  const asGiven: Model = {
    k,
    motif: 'edge',
    seed: run.settings.seed,
    failure: null,
    gaps: [],
    labels: Labels.of([], []),
    querying: null,
    given,
  };
  if (coverage >= 1) return asGiven;

  const heldBack = holdBack(seeds, k, run.streams('held back'));
  const clusters = new Map(given.clusters);
  for (const { name } of heldBack) clusters.delete(name);
  const accuracyOf = ({ guesses }: Extension): Estimate =>
    binomialShare(
      heldBack.filter(({ cluster }, at) => guesses[at] === cluster).length,
      heldBack.length,
      run.risk / 2,
    );
  const isGood = (one: Extension): boolean =>
    heldBack.length > 0 &&
    accuracyOf(one).value >= LABELLED.goodAccuracy &&
    one.remoteShare <= question.epsilon;

  let extension: Extension | undefined;
  if (!run.prefersWhole(MOST_READ_WHOLE)) {
    const sampling = new ClusterSampling(run, spaceOf('edge', run.oracle, run.streams), {
      ...question,
      k,
    });
    const rest = seeds.filter(({ name }) => clusters.has(name));
    extension = yield* extendSample(
      sampling,
      { ...asGiven, given: { ...given, clusters } },
      rest,
      heldBack,
    );
  }
  if (!extension || (!isGood(extension) && run.prefersWhole(Infinity)))
    extension = await extendWhole(run, given, heldBack);

  const accuracy = heldBack.length > 0 ? accuracyOf(extension) : null;
  const failure = accuracy && failureAt(accuracy, chanceOf(seeds, k), extension.querying === null);
  if (failure && coverage < 1 - question.epsilon)
    return { ...asGiven, ...failure, given: undefined };
  if (failure) {
    yield { warning: `${failure.failure} So the vertices without a label count as outliers.` };
    return asGiven;
  }
  if (extension.remoteShare > question.epsilon)
    yield {
      warning: `About ${percent(extension.remoteShare)} of the vertices are far from every label, and may be in clusters that have none. Label some of those too.`,
    };
  return {
    ...asGiven,
    labels: extension.labels,
    querying: extension.querying,
    given: { ...given, accuracy },
  };
}

function holdBack(seeds: readonly LabelledVertex[], k: number, random: Random): LabelledVertex[] {
  const left = countsOf(seeds, k);
  const order = Uint32Array.from(seeds.keys());
  shuffle(order, random);
  return Array.from(order, (at) => seeds[at]!)
    .slice(0, Math.min(MOST_HELD_BACK, Math.floor(seeds.length / 5)))
    .filter(({ cluster }) => left[cluster]!-- > FEWEST_KEPT);
}

function countsOf(seeds: readonly LabelledVertex[], k: number): number[] {
  const counts = Array<number>(k).fill(0);
  for (const { cluster } of seeds) counts[cluster]!++;
  return counts;
}

/** How often two labels that are drawn at random agree. */
function chanceOf(seeds: readonly LabelledVertex[], k: number): number {
  return sumOf(countsOf(seeds, k).map((count) => (count / seeds.length) ** 2));
}

/** A sample never rejects: its labels may only have been too far apart. */
function failureAt(
  accuracy: Estimate,
  chance: number,
  whole: boolean,
): Pick<Model, 'failure' | 'unsure'> | null {
  const towardsAll = (part: number): number => chance + part * (1 - chance);
  const needed = accuracy.low > chance ? LABELLED.leastLead : 2 * LABELLED.leastLead;
  if (chance === 1 || accuracy.value >= towardsAll(needed)) return null;
  const seen = `of those that were held back as a test, ${share(accuracy)} came out right, where guessing gives ${percent(chance)}`;
  return whole && accuracy.high < towardsAll(2 * LABELLED.leastLead)
    ? { failure: `The labels do not follow the graph's links: ${seen}.` }
    : {
        failure: `The labels could not be extended: ${seen}. Give more labels${whole ? '' : ', or use --mode exhaustive'}.`,
        unsure: true,
      };
}

async function* extendSample(
  sampling: ClusterSampling,
  base: Model,
  seeds: readonly LabelledVertex[],
  heldBack: readonly LabelledVertex[],
): Stage<Extension> {
  const { run } = sampling;
  yield {
    likelyQueries:
      seeds.length + 2 * explorationOf({ vertices: run.oracle.source.vertexCount, degree: 16 }),
  };
  const walking = await sampling.beginWalks();
  if (!walking) throw run.noEdges();
  const lookups = explorationOf(walking.scale);
  const labels = await growLabels(walking.walk, seeds, {
    k: base.k,
    lookups,
    random: run.streams('grow'),
  });
  const { querying, remoteShare } = await planQueries(sampling, walking, { ...base, labels });
  const placed = await classify(
    run.oracle,
    { ...base, labels, querying },
    heldBack.map(({ slot }) => slot),
  );
  return { labels, querying, remoteShare, guesses: placed.map(({ cluster }) => cluster) };
}

async function extendWhole(
  run: Run<NeighborOracle>,
  { names, clusters }: GivenLabels,
  heldBack: readonly LabelledVertex[],
): Promise<Extension> {
  const { oracle } = run;
  const whole = await run.readWhole();
  if (whole.targets.length === 0) throw run.noEdges();
  const known = Int16Array.from(
    await oracle.names([...whole.slots]),
    (name) => clusters.get(name!) ?? -1,
  );
  oracle.meter.phase = 'extending the labels';
  const hidden = heldBack.map(({ slot }) => positionOf(whole.slots, slot));
  const fewer = known.slice();
  for (const vertex of hidden) fewer[vertex] = -1;
  const tested = await spreadLabels(whole, fewer, names.length, oracle.meter);
  const spread =
    hidden.length > 0 ? await spreadLabels(whole, known, names.length, oracle.meter) : tested;
  return {
    labels: Labels.of(whole.slots, spread.clusters),
    querying: null,
    remoteShare: spread.remoteShare,
    guesses: hidden.map((vertex) => tested.clusters[vertex] ?? null),
  };
}
