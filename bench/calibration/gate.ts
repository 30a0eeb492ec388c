import { binomialShare } from '../../src/core/statistics.js';

/** A row that just meets its confidence fails a count this rarely. */
const FALSE_ALARM = 0.01;
/** A row that is over its share gets this many times its runs in all, before it is judged. */
export const SECOND_LOOK = 4;

/** The failures that the stated confidence allows for. Up to here a row passes at once. */
export const allowed = (runs, risk) => Math.floor(runs * risk + 1e-9);

/** The most failures that chance explains, in a row that just meets its confidence. */
export function explained(runs, risk) {
  let most = allowed(runs, risk);
  while (most < runs && binomialShare(most + 1, runs, FALSE_ALARM).low <= risk) most++;
  return most;
}
