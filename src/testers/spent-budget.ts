import { counted, grouped } from '../core/words.js';
import type { BudgetSpent, Limits } from '../oracle/meter.js';

/** Says which limit ended a run, and how far to raise it. `likelyQueries` is the run's own forecast. */
export function explainSpent(
  { resource, needed }: BudgetSpent,
  limits: Limits,
  mode: 'sampled' | 'exhaustive',
  likelyQueries: number,
): { reason: string; suggestedBudget?: number } {
  if (resource === 'time') {
    const fix = limits.rate < Infinity ? 'the timeout or the rate' : 'the timeout';
    return {
      reason: `The time limit of ${limits.timeoutMs / 1000} s was too short to reach an answer; raise ${fix}.`,
    };
  }
  if (resource === 'work')
    return { reason: 'It was cut short, as it would take long; run it by itself for an answer.' };
  if (resource === 'edgesRead')
    return {
      reason: `An edge budget of ${grouped(limits.edgesRead)} is too small to tell; raise it to at least ${grouped(needed)}, and likely more.`,
    };
  const likely = Math.max(likelyQueries, mode === 'exhaustive' ? needed : 1.5 * needed);
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(likely)) - 1);
  const suggestedBudget = Math.ceil(likely / unit) * unit;
  const budget =
    resource === 'lookups'
      ? counted(limits.lookups, 'lookup')
      : counted(limits.pairQueries, 'pair query', 'pair queries');
  return {
    reason: `A budget of ${budget} is too small to tell; about ${grouped(suggestedBudget)} would likely settle it.`,
    suggestedBudget,
  };
}
