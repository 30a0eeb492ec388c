import { zScore } from '../statistics.js';
import { signalOf, type Window } from './footprints.js';
import { SMALLEST_CLUSTER, type Question } from './question.js';
import type { Scale } from './traps.js';

/** The dense collision matrix of this many starts takes 32 MB. */
export const MOST_STARTS = 2048;

/**
 * Starts for each z² k / epsilon. A cluster of 2 epsilon / k then gets at least `CUT_ODDS` of its
 * expected starts, except with the allowed risk.
 */
const STARTS_FACTOR = 2.4;

/**
 * A mode counts from this share of the odds, signal / (1 - signal), that a gap of g/2 leaves. A
 * small cluster's odds grow in proportion to its number of starts, so this is the room for bad luck.
 */
const CUT_ODDS = 0.58;

/** Collisions come in clumps. Measured on random regular graphs of degree 16. */
const CLUMPING = 1.6;

/** How the walks of a survey are laid out, and how their eigenvalues are judged. */
export interface SurveyPlan {
  readonly window: Window;
  /** Walkers for each start in the first batch. */
  readonly walkers: number;
  /** An eigenvalue below this is not from a gap of g/2 or less. */
  readonly cut: number;
  /** An eigenvalue above this is from a gap below g. */
  readonly level: number;
  /** The most that one partner may add to a start's normalised collisions. */
  readonly clip: number;
}

export function startsFor({ k, epsilon, risk }: Question): number {
  const starts = Math.ceil((STARTS_FACTOR * zScore(risk) ** 2 * k) / epsilon);
  return Math.min(MOST_STARTS, Math.max(96, 16 * k, starts));
}

export function planSurvey(
  question: Question,
  scale: Scale,
  starts: number,
  window: Window,
): SurveyPlan {
  const clear = signalOf(question.gap / 2, window);
  const level = signalOf(question.gap, window);
  const odds = (CUT_ODDS * clear) / (1 - clear);
  const cut = Math.max(odds / (1 + odds), signalOf(0.75 * question.gap, window));
  // With c collisions a start, noise reaches 2 / sqrt(c); half of the walks go in the first batch.
  const collisions = (CLUMPING * 4) / cut ** 2;
  const visits = Math.sqrt((collisions * scale.vertices) / starts) / scale.degree;
  const partners = (SMALLEST_CLUSTER * starts * question.epsilon) / question.k - 1;
  return {
    window,
    // Long windows are for slow walks, whose steps repeat each other, so they count by their root.
    walkers: Math.max(4, Math.ceil(visits / Math.sqrt(4 * window.count) / 2)),
    cut,
    level,
    clip: cut / Math.max(partners, 0.5),
  };
}

/** The lookups of a typical survey under this plan. */
export function surveyVisits(plan: SurveyPlan, starts: number): number {
  return 2 * plan.walkers * starts * (plan.window.first + plan.window.count - 1);
}
