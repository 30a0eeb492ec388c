import { median, medianAbsoluteDeviation } from 'simple-statistics';
import { branch } from '../../oracle/random.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Mode } from '../spectral/modes.js';
import type { Run } from '../run.js';
import { Affinity } from '../walks/affinity.js';
import { collide } from '../walks/collisions.js';
import { spreadModes } from '../walks/exhaustive.js';
import { gapOf, walkFootprints } from '../walks/footprints.js';
import type { Question } from '../walks/question.js';
import { Sampling, type Ground } from '../walks/sampled.js';
import { findSpectrum, withoutNoise, type Spectrum } from '../walks/spectrum.js';
import { planSurvey, startsFor } from '../walks/survey-plan.js';
import { subgraph, type Subgraph } from '../walks/walk-operator.js';
import { sound, spaceOf, STEP_WEIGHTS } from './classify.js';
import { failureOf, failureText, groupByModes, learnableCount } from './cores.js';
import { Explored } from './explored.js';
import { Labels, winnerOf, type Model, type Motif, type Querying } from './model.js';

/** Learning reaches this many times the root of n neighbours: two in five vertices at a million. */
const EXPLORATION = 580;
/** A query's last step should hit about this many labelled vertices. */
const HITS_WANTED = 36;
/** A close vote is carried on until the degree to the power of the steps passes this: three steps at degree 12. */
const HORIZON = 1700;
const FEWEST_WALKERS = 6;
const MOST_WALKERS = 100;
/** Queries made while learning, to see what an ordinary vertex's look like. */
const TRIALS = 120;
/** The first vertex of a dangling path keeps half of the usual hits, so the line lies above that. */
const LEAST_HITS = 0.65;
const LEAST_REACH = 0.3;
/** The line stays this many median deviations, about three standard ones, below the usual hits. */
const DEVIATIONS = 4.5;

/** A mode counts from this multiple of the noise. */
const CLEAR_OF_NOISE = 1.25;
/** After a failure, a count that would work is looked for up to here. */
const MOST_SUGGESTED = 32;

type Learnt = Pick<Model, 'failure' | 'gaps' | 'labels' | 'querying'>;

/** Finds k cores and labels the vertices around them: Peng's robust clustering oracle. */
export async function learn(
  run: Run<NeighborOracle>,
  question: Question,
  motif: Motif,
): Promise<Model> {
  run.refuseSketch();
  const sampling = new Sampling(run, spaceOf(motif, run.oracle, run.streams), question);
  const base = { k: question.k, motif, seed: run.settings.seed };
  if (motif === 'triangle') {
    await sampling.draw(TRIALS);
    const failure = 'There are no clusters of triangles to learn: most vertices lie in none.';
    if (sampling.findings.isolatedShare.low > 0.5) return { ...base, ...failed(failure, []) };
  }
  const exploration = (EXPLORATION * Math.sqrt(run.oracle.source.vertexCount)) / 16;
  const whole = await sampling.readIfCheaper(exploration);
  if (whole) return { ...base, ...(await learnWhole(sampling, whole)) };
  run.likelyQueries += 2 * exploration;
  const ground = await sampling.probe();
  if (!ground && sampling.findings.isolatedShare.value === 1) throw run.noEdges();
  if (!ground) return { ...base, ...unmixed(question) };
  const model = { ...base, ...(await learnSample(sampling, ground)) };
  return model.failure ? model : { ...model, querying: await calibrate(sampling, ground, model) };
}

function failed(failure: string, gaps: readonly number[]): Learnt {
  return { failure, gaps, labels: Labels.of([], []), querying: null };
}

function unmixed({ k }: Question): Learnt {
  return failed(failureText(k, 'most walks stay in small pockets or mesh-like regions'), []);
}

async function learnSample(
  sampling: Sampling,
  { terrain, scale, window }: Ground,
): Promise<Learnt> {
  const { run, question } = sampling;
  const { k } = question;
  const origins = (await sampling.draw(startsFor(question))).map(({ slot }) => slot);
  const plan = planSurvey(question, scale, origins.length, window);
  const visits = (EXPLORATION * Math.sqrt(scale.vertices)) / scale.degree;
  const walkers = Math.max(2 * plan.walkers, Math.ceil(visits / origins.length / window.count));
  const explored = new Explored(terrain);
  terrain.meter.phase = 'learning the clusters';
  const streams = [branch(run.streams, 'learn')];
  const footprints = await walkFootprints(terrain, {
    origins,
    walkers,
    window,
    streams,
    onStep: (start, party) => explored.add(start, party),
  });

  const affinity = new Affinity(collide(footprints, origins.length), origins.length, plan.clip);
  const random = run.streams('cores');
  const search = {
    fewest: k + 1,
    most: k + 1,
    cut: 0.1,
    random,
    breathe: () => terrain.meter.breathe(),
  };
  const gapsIn = ({ modes, noise }: Spectrum): number[] =>
    modes
      .slice(1)
      .filter(({ value }) => value > CLEAR_OF_NOISE * noise)
      .map(({ value }) => gapOf(withoutNoise(value, noise), window));
  const spectrum = await findSpectrum(affinity, search);
  const { modes } = spectrum;
  const gaps = gapsIn(spectrum).slice(0, k);
  const failure = failureOf(gaps, k, question.gap);
  if (failure) {
    const wider = await findSpectrum(affinity, { ...search, most: MOST_SUGGESTED });
    const all = gapsIn(wider);
    // The next gap is at least the one that noise would hide, if the search got as far as that.
    if (all.length < wider.modes.length - 1)
      all.push(gapOf(withoutNoise(CLEAR_OF_NOISE * wider.noise, wider.noise), window));
    const better = learnableCount(all, question.gap);
    return failed(failureText(k, failure, better === k ? undefined : better), gaps);
  }
  // A start in a crumb collides with hardly anybody, and belongs to no core.
  const least = median([...affinity.roots]) / 2;
  const cores = await groupByModes(modes, k, (start) => affinity.roots[start]! > least, random);
  return { failure, gaps, labels: explored.label(cores, k), querying: null };
}

async function calibrate(
  sampling: Sampling,
  { terrain, scale }: Ground,
  model: Model,
): Promise<Querying> {
  const coverage = Math.min(1, model.labels.slots().length / scale.vertices);
  const walkers = Math.min(
    MOST_WALKERS,
    Math.max(FEWEST_WALKERS, Math.round(HITS_WANTED / coverage / scale.degree)),
  );
  const steps = Math.ceil(Math.log(HORIZON) / Math.log(Math.max(scale.degree, 4)));
  const querying = { ...terrain.reach, walkers, leastHits: 0, leastReach: 0 };
  // Starts lie in the middle of what is labelled, so the trials are later draws.
  const drawn = await sampling.draw(startsFor(sampling.question) + TRIALS);
  const trials = await sound(
    sampling.run.oracle,
    model,
    querying,
    drawn.slice(-TRIALS).map(({ slot }) => slot),
  );
  const hits = trials.map((trial) => trial.hits);
  const usual = median(hits);
  return {
    ...querying,
    extraSteps: Math.max(0, steps - STEP_WEIGHTS.length),
    leastHits: Math.max(
      usual / 5,
      Math.min(LEAST_HITS * usual, usual - DEVIATIONS * medianAbsoluteDeviation(hits)),
    ),
    leastReach: LEAST_REACH * median(trials.map((trial) => trial.reach)),
  };
}

async function learnWhole({ run, space, question }: Sampling, whole: WholeGraph): Promise<Learnt> {
  const { k } = question;
  if (whole.targets.length === 0) throw run.noEdges();
  const graph = space.whole(whole);
  const connected = subgraph(graph);
  const { origins, modes } =
    connected.origins.length > 0
      ? await spreadModes(run, connected, question)
      : { origins: connected.origins, modes: null };
  if (!modes) return unmixed(question);
  const gaps = gapsOf(modes).slice(0, k);
  const failure = failureOf(gaps, k, question.gap);
  if (failure)
    return failed(
      failureText(k, failure, await betterCount(run, connected, question, modes)),
      gaps,
    );

  const labels = new Int16Array(whole.slots.length).fill(-1);
  const groups = await groupByModes(modes, k, () => true, run.streams('cores'));
  groups.forEach((group, kept) => (labels[origins[kept]!] = group));
  // A vertex whose neighbours are clearly of one cluster belongs to it, whatever the modes say.
  const votes = new Float64Array(k);
  const settled = labels.map((label, vertex) => {
    votes.fill(0);
    for (let arc = graph.offsets[vertex]!; arc < graph.offsets[vertex + 1]!; arc++) {
      const other = labels[graph.targets[arc]!]!;
      if (other >= 0) votes[other]! += graph.weights?.[arc] ?? 1;
    }
    const winner = winnerOf(votes, 1);
    return label < 0 || winner < 0 ? label : winner;
  });
  return { failure, gaps, labels: Labels.of(whole.slots, settled), querying: null };
}

function gapsOf(modes: readonly Mode[]): number[] {
  return modes.slice(1).map(({ value }) => Math.max(0, 1 - value));
}

/** Another count that these modes suggest, if learning it does work: it sets other vertices aside. */
async function betterCount(
  run: Run<NeighborOracle>,
  graph: Subgraph,
  question: Question,
  modes: readonly Mode[],
): Promise<number | undefined> {
  const k = learnableCount(gapsOf(modes).slice(0, MOST_SUGGESTED), question.gap);
  if (k === undefined) return undefined;
  const again = await spreadModes(run, graph, { ...question, k });
  return again.modes && !failureOf(gapsOf(again.modes), k, question.gap) ? k : undefined;
}
