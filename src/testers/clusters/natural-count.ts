import { NATURAL_COUNT } from '../tuning.js';

/** Whether gaps, ascending from the first non-trivial one, jump after `count` clusters. One that is not listed is taken to be large. */
export function jumpsAt(gaps: readonly number[], count: number): boolean {
  const [last, next] = [gaps[count - 2], gaps[count - 1]];
  return last === undefined || next === undefined || next >= NATURAL_COUNT.jump * last;
}

/** How every answer starts that does not rest on a clean jump. */
export const NO_NATURAL_COUNT = 'There is no natural count of clusters';
