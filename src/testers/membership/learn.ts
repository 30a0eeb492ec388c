import { median } from 'simple-statistics';
import { branch } from '../../core/random.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Run } from '../run.js';
import type { Eigenpair } from '../spectral/eigenpairs.js';
import { COLLISIONS, QUERY_OUTLIERS } from '../tuning.js';
import { CollisionMatrix } from '../walks/collision-matrix.js';
import { planCollisions, startsFor } from '../walks/collision-plan.js';
import { countCollisions } from '../walks/collisions.js';
import { solveWithoutOutliers } from '../walks/exhaustive.js';
import type { Question } from '../walks/question.js';
import { ClusterSampling, type Mixing } from '../walks/sampled.js';
import { findSpectrum, withoutNoise, type Spectrum } from '../walks/spectrum.js';
import { gapOf, recordVisits } from '../walks/visit-window.js';
import { subgraph, type Subgraph } from '../walks/walk-operator.js';
import { spaceOf } from './classify.js';
import { failureOf, failureText, groupByEigenvectors, learnableCount } from './cores.js';
import { followNeighbors, Labels, type Model, type Motif } from './model.js';
import { planQueries } from './query-plan.js';
import { explorationOf, VisitedVertices } from './visited.js';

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
  const exploration = explorationOf({ vertices: run.oracle.source.vertexCount, degree: 16 });
  const whole = await run.complete(sampling.readIfCheaper(exploration));
  if (whole) return { ...base, ...(await learnWhole(sampling, whole)) };
  const mixing = await run.complete(sampling.testMixing());
  if (!mixing && sampling.isolatedShare.value === 1) throw run.noEdges();
  if (!mixing) return { ...base, ...unmixed(question) };
  const model = { ...base, ...(await learnSample(sampling, mixing)) };
  return model.failure
    ? model
    : { ...model, querying: (await planQueries(sampling, mixing, model)).querying };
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
  const lookups = explorationOf(scale);
  const walkers = Math.max(2 * plan.walkers, Math.ceil(lookups / origins.length / window.count));
  const visited = new VisitedVertices(walk, lookups * scale.degree);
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
  return {
    failure,
    gaps,
    labels: Labels.of(whole.slots, followNeighbors(graph, labels, k)),
    querying: null,
  };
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
