import { branch, type Streams } from '../../core/random.js';
import { zScore } from '../../core/statistics.js';
import type { Slot } from '../../oracle/types.js';
import type { Stage } from '../stage.js';
import { COLLISIONS, STARTS } from '../tuning.js';
import { CollisionMatrix } from './collision-matrix.js';
import type { CollisionPlan } from './collision-plan.js';
import { countCollisions } from './collisions.js';
import type { Findings } from './findings.js';
import type { Question } from './question.js';
import { confirmedEigenvalues, findSpectrum, withoutNoise, type Spectrum } from './spectrum.js';
import { gapOf, recordVisits } from './visit-window.js';
import type { VisitDistributions } from './visits.js';
import type { RandomWalk } from './walkers.js';

const MOST_BATCHES = 8;

/** Filling the matrix and finding its eigenpairs take about this many steps of work for each pair of starts. */
const STEPS_PER_PAIR = 150;

type ClusterCount = Pick<Findings, 'outcome' | 'clusters' | 'countIsFloor' | 'gaps' | 'spectrum'>;

/**
 * Counts clusters as the large eigenvalues of the collision matrix, in batches of walks from fixed starts.
 *
 * Source: Czumaj, Peng and Sohler (2015) compare the starts' collisions pair by pair. Eigenvalues
 * need far fewer walks.
 *
 * The two verdicts rest on opposite bounds. Noise can only lift the leading eigenvalues of all walks
 * together, so fewer than k non-trivial ones above the cut means accept. Eigenvectors learnt from earlier
 * batches and measured on a fresh one can only give values that are too low, so k of them above the level of the
 * gap means reject. Each yield is what is known after one more batch.
 */
export async function* collisionTest(
  walk: RandomWalk,
  starts: readonly Slot[],
  question: Question,
  plan: CollisionPlan,
  streams: Streams,
): Stage<Findings['outcome'], Findings> {
  const { k, epsilon, risk } = question;
  const { meter } = walk;
  const random = streams('modes');
  const most = Math.ceil(Math.min(k / epsilon / STARTS.smallestCluster, 64 + 2 * k));
  const search = {
    fewest: k + 1,
    most,
    cut: plan.cut,
    random,
    yieldToEvents: () => meter.yieldToEvents(),
  };
  const matrixOf = (batches: VisitDistributions[]): CollisionMatrix => {
    meter.spendWork(STEPS_PER_PAIR * starts.length ** 2);
    return new CollisionMatrix(countCollisions(batches, starts.length), starts.length, plan.clip);
  };
  // A false reject has one chance in each batch after the first.
  const z = zScore(risk / (MOST_BATCHES - 1));

  const walkBatches = (walkers: number, ...numbers: number[]): Promise<VisitDistributions[]> => {
    meter.phase = `counting clusters, round ${numbers.at(-1)}`;
    const own = numbers.map((number) => branch(streams, number));
    return recordVisits(walk, { origins: starts, walkers, window: plan.window, streams: own });
  };

  // No verdict can come from fewer than two batches, so those go together.
  const batches = await walkBatches(plan.walkers, 0, 1);
  let walked = 2 * plan.walkers;
  let learnt = await findSpectrum(matrixOf(batches.slice(0, 1)), search);
  for (let confirming = 0; ;) {
    const spectrum = await findSpectrum(matrixOf(batches), search);
    const confirmed = confirmedEigenvalues(
      learnt,
      matrixOf(batches.slice(-1)),
      plan.level,
      z,
      random,
    );
    const possible = spectrum.eigenpairs.filter(({ value }) => value >= plan.cut).length - 1;
    const found = { ...countOf(spectrum, confirmed, possible, k, plan), spectrum };
    yield { found };
    if (confirmed >= Math.min(k, possible) || batches.length === MOST_BATCHES) return found.outcome;
    learnt = spectrum;
    const shortfall = spectrum.noise / (COLLISIONS.noiseTarget * plan.cut) - 1;
    // Once the noise is low, what is left to do is to confirm an eigenvalue, which takes a large fresh batch.
    const quiet = spectrum.noise <= COLLISIONS.lowNoise * plan.cut;
    if (quiet && confirming++ === COLLISIONS.mostConfirming) return found.outcome;
    const leastGrowth = quiet ? Math.min(1, batches.length / 4) : COLLISIONS.leastGrowth;
    const growth = Math.min(2, Math.max(leastGrowth, shortfall));
    const walkers = Math.max(plan.walkers, Math.ceil(walked * growth));
    batches.push(...(await walkBatches(walkers, batches.length)));
    walked += walkers;
  }
}

function countOf(
  { eigenpairs, noise }: Spectrum,
  confirmed: number,
  possible: number,
  k: number,
  plan: CollisionPlan,
): ClusterCount {
  const eigenvalues = eigenpairs
    .slice(1)
    .filter(
      ({ value }, index) =>
        index < confirmed || value > COLLISIONS.clearOfNoise * Math.max(noise, plan.level / 2),
    )
    .map(({ value }) => withoutNoise(value, noise));
  const slow = Math.max(
    confirmed,
    eigenvalues.filter((eigenvalue) => eigenvalue >= plan.cut).length,
  );
  return {
    outcome: confirmed >= k ? 'too-many' : possible < k ? 'fits' : 'unsettled',
    clusters: 1 + slow,
    countIsFloor: slow === eigenpairs.length - 1,
    gaps: eigenvalues.map((eigenvalue) => gapOf(eigenvalue, plan.window)),
  };
}
