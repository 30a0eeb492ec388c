import { continued, share } from '../../core/words.js';
import { jumpsAt, NO_NATURAL_COUNT } from '../clusters/natural-count.js';
import type { Conclusion } from '../run.js';
import type { Model } from './model.js';

export function failureIn({ failure, unsure }: Model): Conclusion | undefined {
  return failure === null
    ? undefined
    : { verdict: unsure ? 'inconclusive' : 'reject', reason: failure };
}

/** An answer's reason, with how far the clusters that it rests on can be trusted. */
export function withCaution(reason: string, { gaps, k, given }: Model): string {
  if (given?.accuracy)
    return `${reason} Of the labels that were held back as a test, ${share(given.accuracy)} came out right.`;
  if (given || jumpsAt(gaps, k)) return reason;
  return `${NO_NATURAL_COUNT}, so these ${k} are one division of several, and communities or around may serve better; ${continued(reason)}`;
}
