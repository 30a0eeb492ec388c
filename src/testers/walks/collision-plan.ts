import { zScore } from '../../core/statistics.js';
import { COLLISIONS, STARTS } from '../tuning.js';
import type { Scale } from './norm-test.js';
import type { Question } from './question.js';
import { eigenvalueOf, type Window } from './visit-window.js';

/** The dense collision matrix of this many starts takes 32 MB. */
export const MOST_STARTS = 2048;

/** How the walks of a collision test are laid out, and how their eigenvalues are judged. */
export interface CollisionPlan {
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
  const starts = Math.ceil((STARTS.factor * zScore(risk) ** 2 * k) / epsilon);
  return Math.min(MOST_STARTS, Math.max(96, 16 * k, starts));
}

export function planCollisions(
  question: Question,
  scale: Scale,
  starts: number,
  window: Window,
): CollisionPlan {
  const clear = eigenvalueOf(question.gap / 2, window);
  const level = eigenvalueOf(question.gap, window);
  const odds = (COLLISIONS.cutOdds * clear) / (1 - clear);
  const cut = Math.max(odds / (1 + odds), eigenvalueOf(COLLISIONS.cutGap * question.gap, window));
  // With c collisions a start, noise reaches 2 / sqrt(c); half of the walks go in the first batch.
  const collisions = (COLLISIONS.clumping * 4) / cut ** 2;
  const visits = Math.sqrt((collisions * scale.vertices) / starts) / scale.degree;
  const partners = (STARTS.smallestCluster * starts * question.epsilon) / question.k - 1;
  return {
    window,
    // A slow walk revisits the same vertices, so a window of n steps is only worth about the root of n.
    walkers: Math.max(4, Math.ceil(visits / Math.sqrt(4 * window.count) / 2)),
    cut,
    level,
    clip: cut / Math.max(partners, 0.5),
  };
}

/** The lookups of a typical collision test under this plan. */
export function plannedVisits(plan: CollisionPlan, starts: number): number {
  return 2 * plan.walkers * starts * (plan.window.first + plan.window.count - 1);
}
