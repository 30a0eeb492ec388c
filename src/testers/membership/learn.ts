import { median, medianAbsoluteDeviation } from 'simple-statistics';
import { branch } from '../../core/random.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Run } from '../run.js';
import type { Eigenpair } from '../spectral/eigenpairs.js';
import { COLLISIONS, LEARNING, QUERY, QUERY_OUTLIERS } from '../tuning.js';
import { CollisionMatrix } from '../walks/collision-matrix.js';
import { planCollisions, startsFor } from '../walks/collision-plan.js';
import { countCollisions } from '../walks/collisions.js';
import { solveWithoutOutliers } from '../walks/exhaustive.js';
import type { Question } from '../walks/question.js';
import { ClusterSampling, type Mixing } from '../walks/sampled.js';
import { findSpectrum, withoutNoise, type Spectrum } from '../walks/spectrum.js';
import { gapOf, recordVisits } from '../walks/visit-window.js';
import { subgraph, type Subgraph } from '../walks/walk-operator.js';
import { collectVotes, spaceOf } from './classify.js';
import { failureOf, failureText, groupByEigenvectors, learnableCount } from './cores.js';
import { Labels, winnerOf, type Model, type Motif, type QueryPlan } from './model.js';
import { VisitedVertices } from './visited.js';

const MOST_WALKERS = 100;

/** After a failure, a count that would work is looked for up to here. */
const MOST_SUGGESTED = 32;

type Learnt = Pick<Model, 'failure' | 'gaps' | 'labels' | 'querying'>;

/**
 * Finds k cores and labels the vertices around them.
 *
 * Source: Peng, "Robust Clustering Oracle and Local Reconstructor" (2020).
 */
export async function learn(
  run: Run<NeighborOracle>,
  question: Question,
  motif: Motif,
): Promise<Model> {
  run.refuseSketch();
  const sampling = new ClusterSampling(run, spaceOf(motif, run.oracle, run.streams), question);
  const base = { k: question.k, motif, seed: run.settings.seed };
  if (motif === 'triangle') {
    await sampling.space.draw(QUERY_OUTLIERS.trials);
    const failure = 'There are no clusters of triangles to learn: most vertices lie in none.';
    if (sampling.isolatedShare.low > 0.5) return { ...base, ...failed(failure, []) };
  }
  const exploration = (LEARNING.exploration * Math.sqrt(run.oracle.source.vertexCount)) / 16;
  const whole = await run.complete(sampling.readIfCheaper(exploration));
  if (whole) return { ...base, ...(await learnWhole(sampling, whole)) };
  const mixing = await run.complete(sampling.testMixing());
  if (!mixing && sampling.isolatedShare.value === 1) throw run.noEdges();
  if (!mixing) return { ...base, ...unmixed(question) };
  const model = { ...base, ...(await learnSample(sampling, mixing)) };
  return model.failure ? model : { ...model, querying: await calibrate(sampling, mixing, model) };
}

function failed(failure: string, gaps: readonly number[]): Learnt {
  return { failure, gaps, labels: Labels.of([], []), querying: null };
}

function unmixed({ k }: Question): Learnt {
  return failed(failureText(k, 'most walks stay in small pockets or mesh-like regions'), []);
}

async function learnSample(
  sampling: ClusterSampling,
  { walk, scale, window }: Mixing,
): Promise<Learnt> {
  const { run, question } = sampling;
  const { k } = question;
  const origins = (await sampling.space.draw(startsFor(question))).map(({ slot }) => slot);
  const plan = planCollisions(question, scale, origins.length, window);
  const lookups = (LEARNING.exploration * Math.sqrt(scale.vertices)) / scale.degree;
  const walkers = Math.max(2 * plan.walkers, Math.ceil(lookups / origins.length / window.count));
  const visited = new VisitedVertices(walk);
  walk.meter.phase = 'learning the clusters';
  const streams = [branch(run.streams, 'learn')];
  const visits = await recordVisits(walk, {
    origins,
    walkers,
    window,
    streams,
    onStep: (start, group) => visited.add(start, group),
  });

  const collisions = new CollisionMatrix(
    countCollisions(visits, origins.length),
    origins.length,
    plan.clip,
  );
  const random = run.streams('cores');
  const search = {
    fewest: k + 1,
    most: k + 1,
    cut: 0.1,
    random,
    yieldToEvents: () => walk.meter.yieldToEvents(),
  };
  const gapsIn = ({ eigenpairs, noise }: Spectrum): number[] =>
    eigenpairs
      .slice(1)
      .filter(({ value }) => value > COLLISIONS.clearOfNoise * noise)
      .map(({ value }) => gapOf(withoutNoise(value, noise), window));
  const spectrum = await findSpectrum(collisions, search);
  const { eigenpairs } = spectrum;
  const gaps = gapsIn(spectrum).slice(0, k);
  const failure = failureOf(gaps, k, question.gap);
  if (failure) {
    const wider = await findSpectrum(collisions, { ...search, most: MOST_SUGGESTED });
    const all = gapsIn(wider);
    // If the search reached the noise, the next gap is at least the one whose eigenvalue equals the noise.
    if (all.length < wider.eigenpairs.length - 1)
      all.push(gapOf(withoutNoise(COLLISIONS.clearOfNoise * wider.noise, wider.noise), window));
    const better = learnableCount(all, question.gap);
    return failed(failureText(k, failure, better === k ? undefined : better), gaps);
  }
  // An outlier's walks collide with hardly any others, and belongs to no core.
  const least = median([...collisions.roots]) / 2;
  const cores = await groupByEigenvectors(
    eigenpairs,
    k,
    (start) => collisions.roots[start]! > least,
    random,
  );
  return { failure, gaps, labels: visited.label(cores, k), querying: null };
}

async function calibrate(
  sampling: ClusterSampling,
  { walk, scale }: Mixing,
  model: Model,
): Promise<QueryPlan> {
  const coverage = Math.min(1, model.labels.slots().length / scale.vertices);
  const walkers = Math.min(
    MOST_WALKERS,
    Math.max(QUERY.fewestWalkers, Math.round(QUERY.hitsWanted / coverage / scale.degree)),
  );
  const steps = Math.ceil(Math.log(QUERY.horizon) / Math.log(Math.max(scale.degree, 4)));
  const querying = { ...walk.limits, walkers, leastHits: 0, leastReach: 0 };
  // The starts have more labels around them than an ordinary vertex has, so the trials are later draws.
  const drawn = await sampling.space.draw(startsFor(sampling.question) + QUERY_OUTLIERS.trials);
  const trials = await collectVotes(
    sampling.run.oracle,
    model,
    querying,
    drawn.slice(-QUERY_OUTLIERS.trials).map(({ slot }) => slot),
  );
  const hits = trials.map((trial) => trial.hits);
  const usual = median(hits);
  return {
    ...querying,
    extraSteps: Math.max(0, steps - QUERY.stepWeights.length),
    leastHits: Math.max(
      usual / 5,
      Math.min(
        QUERY_OUTLIERS.leastHits * usual,
        usual - QUERY_OUTLIERS.deviations * medianAbsoluteDeviation(hits),
      ),
    ),
    leastReach: QUERY_OUTLIERS.leastReach * median(trials.map((trial) => trial.reach)),
  };
}

async function learnWhole(
  { run, space, question }: ClusterSampling,
  whole: WholeGraph,
): Promise<Learnt> {
  const { k } = question;
  if (whole.targets.length === 0) throw run.noEdges();
  const graph = space.whole(whole);
  const connected = subgraph(graph);
  const { origins, eigenpairs } =
    connected.origins.length > 0
      ? await solveWithoutOutliers(run, connected, question)
      : { origins: connected.origins, eigenpairs: null };
  if (!eigenpairs) return unmixed(question);
  const gaps = gapsOf(eigenpairs).slice(0, k);
  const failure = failureOf(gaps, k, question.gap);
  if (failure)
    return failed(
      failureText(k, failure, await betterCount(run, connected, question, eigenpairs)),
      gaps,
    );

  const labels = new Int16Array(whole.slots.length).fill(-1);
  const groups = await groupByEigenvectors(eigenpairs, k, () => true, run.streams('cores'));
  groups.forEach((group, kept) => (labels[origins[kept]!] = group));
  // A vertex whose neighbours are clearly of one cluster belongs to it, whatever the eigenvectors say.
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

function gapsOf(eigenpairs: readonly Eigenpair[]): number[] {
  return eigenpairs.slice(1).map(({ value }) => Math.max(0, 1 - value));
}

/** Another count that these eigenvalues suggest. It is tried, since another k sets other outliers aside. */
async function betterCount(
  run: Run<NeighborOracle>,
  graph: Subgraph,
  question: Question,
  eigenpairs: readonly Eigenpair[],
): Promise<number | undefined> {
  const k = learnableCount(gapsOf(eigenpairs).slice(0, MOST_SUGGESTED), question.gap);
  if (k === undefined) return undefined;
  const again = await solveWithoutOutliers(run, graph, { ...question, k });
  return again.eigenpairs && !failureOf(gapsOf(again.eigenpairs), k, question.gap) ? k : undefined;
}
