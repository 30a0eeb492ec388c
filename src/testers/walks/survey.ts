import { branch, type Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import { zScore } from '../statistics.js';
import { Affinity } from './affinity.js';
import { collide } from './collisions.js';
import type { Findings } from './findings.js';
import { gapOf, walkFootprints } from './footprints.js';
import type { Footprints } from './meetings.js';
import { SMALLEST_CLUSTER, type Question } from './question.js';
import { confirmedModes, findSpectrum, withoutNoise, type Spectrum } from './spectrum.js';
import type { SurveyPlan } from './survey-plan.js';
import type { Terrain } from './walkers.js';

const MOST_BATCHES = 8;
/** A mode that this many large batches cannot confirm holds too few of the starts. */
const MOST_CONFIRMING = 3;
/** Batches are sized to bring the noise down to this share of the cut. */
const NOISE_TARGET = 0.9;
const LOW_NOISE = 0.8;
/** Near the target, small batches keep a sparse graph's lookups from overshooting it. */
const LEAST_GROWTH = 0.15;

/** Filling the matrix and finding its modes take about this many steps of work for each pair of starts. */
const STEPS_PER_PAIR = 150;

type SurveyFindings = Pick<Findings, 'outcome' | 'clusters' | 'countIsFloor' | 'gaps' | 'spectrum'>;

/**
 * Counts the slow modes of the walk, in batches of walks from fixed starts.
 *
 * The two verdicts rest on opposite bounds. Noise can only lift the leading eigenvalues of all walks
 * together, so fewer than k non-trivial ones above the cut means accept. Modes learnt from earlier
 * batches and measured on a fresh one can only come out too low, so k of them above the level of the
 * gap means reject. Each yield is what is known after one more batch.
 */
export async function* survey(
  terrain: Terrain,
  starts: readonly Slot[],
  question: Question,
  plan: SurveyPlan,
  streams: Streams,
): AsyncGenerator<SurveyFindings> {
  const { k, epsilon, risk } = question;
  const { meter } = terrain;
  const random = streams('modes');
  const most = Math.ceil(Math.min(k / epsilon / SMALLEST_CLUSTER, 64 + 2 * k));
  const search = { fewest: k + 1, most, cut: plan.cut, random, breathe: () => meter.breathe() };
  const affinityOf = (batches: Footprints[]): Affinity => {
    meter.spendWork(STEPS_PER_PAIR * starts.length ** 2);
    return new Affinity(collide(batches, starts.length), starts.length, plan.clip);
  };
  // A false reject has one chance in each batch after the first.
  const z = zScore(risk / (MOST_BATCHES - 1));

  const walk = (walkers: number, ...numbers: number[]): Promise<Footprints[]> => {
    meter.phase = `counting clusters, round ${numbers.at(-1)}`;
    const own = numbers.map((number) => branch(streams, number));
    return walkFootprints(terrain, { origins: starts, walkers, window: plan.window, streams: own });
  };

  // No verdict can come from fewer than two batches, so those go together.
  const batches = await walk(plan.walkers, 0, 1);
  let walked = 2 * plan.walkers;
  let learnt = await findSpectrum(affinityOf(batches.slice(0, 1)), search);
  for (let confirming = 0; ;) {
    const spectrum = await findSpectrum(affinityOf(batches), search);
    const confirmed = confirmedModes(learnt, affinityOf(batches.slice(-1)), plan.level, z, random);
    const possible = spectrum.modes.filter(({ value }) => value >= plan.cut).length - 1;
    yield { ...read(spectrum, confirmed, possible, k, plan), spectrum };
    if (confirmed >= Math.min(k, possible) || batches.length === MOST_BATCHES) return;
    learnt = spectrum;
    const shortfall = spectrum.noise / (NOISE_TARGET * plan.cut) - 1;
    // Once the noise is low, what is left to do is to confirm a mode, which takes a large fresh batch.
    const quiet = spectrum.noise <= LOW_NOISE * plan.cut;
    if (quiet && confirming++ === MOST_CONFIRMING) return;
    const leastGrowth = quiet ? Math.min(1, batches.length / 4) : LEAST_GROWTH;
    const growth = Math.min(2, Math.max(leastGrowth, shortfall));
    const walkers = Math.max(plan.walkers, Math.ceil(walked * growth));
    batches.push(...(await walk(walkers, batches.length)));
    walked += walkers;
  }
}

function read(
  { modes, noise }: Spectrum,
  confirmed: number,
  possible: number,
  k: number,
  plan: SurveyPlan,
): SurveyFindings {
  const signals = modes
    .slice(1)
    .filter(
      ({ value }, index) => index < confirmed || value > 1.25 * Math.max(noise, plan.level / 2),
    )
    .map(({ value }) => withoutNoise(value, noise));
  const slow = Math.max(confirmed, signals.filter((signal) => signal >= plan.cut).length);
  return {
    outcome: confirmed >= k ? 'too-many' : possible < k ? 'fits' : 'unsettled',
    clusters: 1 + slow,
    countIsFloor: slow === modes.length - 1,
    gaps: signals.map((signal) => gapOf(signal, plan.window)),
  };
}
