import { branch, type Streams } from '../../oracle/random.js';
import type { Slot } from '../../oracle/types.js';
import { zScore } from '../statistics.js';
import { Affinity } from './affinity.js';
import { collide } from './collisions.js';
import type { Findings } from './findings.js';
import { gapOf, walkFootprints, type Footprints } from './footprints.js';
import { SMALLEST_CLUSTER, type Question } from './question.js';
import { confirmedModes, findSpectrum, withoutNoise, type Spectrum } from './spectrum.js';
import type { SurveyPlan } from './survey-plan.js';
import type { Terrain } from './walkers.js';

const MOST_BATCHES = 5;
const MOST_FRUGAL_BATCHES = 8;
/** Batches are sized to bring the noise down to this share of the cut. */
const NOISE_TARGET = 0.9;

export type SurveyFindings = Pick<
  Findings,
  'outcome' | 'clusters' | 'countIsFloor' | 'gaps' | 'spectrum'
>;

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
  const { k, epsilon, risk, frugal } = question;
  const mostBatches = frugal ? MOST_FRUGAL_BATCHES : MOST_BATCHES;
  const { meter } = terrain;
  const random = streams('modes');
  const most = Math.ceil(Math.min(k / epsilon / SMALLEST_CLUSTER, 64 + 2 * k));
  const search = { fewest: k + 1, most, cut: plan.cut, random, breathe: () => meter.breathe() };
  const affinityOf = (batches: Footprints[]): Affinity =>
    new Affinity(collide(batches, starts.length), starts.length, plan.clip);
  // A false reject has one chance in each batch after the first.
  const z = zScore(risk / (mostBatches - 1));

  const batches: Footprints[] = [];
  let learnt: Spectrum | undefined;
  let walkers = plan.walkers;
  let walked = 0;
  while (batches.length < mostBatches) {
    meter.phase = `counting clusters, round ${batches.length + 1}`;
    const own = branch(streams, batches.length);
    const fresh = await walkFootprints(terrain, {
      origins: starts,
      walkers,
      window: plan.window,
      streams: own,
    });
    batches.push(fresh);
    walked += walkers;
    const spectrum = await findSpectrum(affinityOf(batches), search);
    if (learnt) {
      const confirmed = confirmedModes(learnt, affinityOf([fresh]), plan.level, z, random);
      const possible = spectrum.modes.filter(({ value }) => value >= plan.cut).length - 1;
      yield { ...read(spectrum, confirmed, possible, k, plan), spectrum };
      if (confirmed >= Math.min(k, possible)) return;
    }
    learnt = spectrum;
    const shortfall = spectrum.noise / (NOISE_TARGET * plan.cut) - 1;
    // Once the noise is low, what is left to do is to confirm a mode, which takes a large fresh batch.
    const leastGrowth =
      frugal && spectrum.noise > 0.8 * plan.cut ? 0.15 : Math.min(1, batches.length / 4);
    walkers = Math.max(
      plan.walkers,
      Math.ceil(walked * Math.min(2, Math.max(leastGrowth, shortfall))),
    );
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
