import type { Cost } from '../oracle/meter.js';
import type { Verdict } from '../testers/result.js';
import { exactly, type Estimate } from '../testers/statistics.js';

/** A source that is down gives `error`, which is no verdict. */
export type Outcome = Verdict | 'error';

/** One run of one check, as the history file and the webhook have it. */
export interface Entry {
  readonly version: 1;
  readonly time: string;
  readonly check: string;
  readonly outcome: Outcome;
  /** What two runs in a row have last agreed on; null before that has happened. */
  readonly state: Outcome | null;
  readonly reason: string;
  readonly seed?: string;
  readonly estimates?: Readonly<Record<string, Estimate>>;
  readonly cost?: Cost;
  readonly warnings?: readonly string[];
}

/** The numbers among a result's estimates, under flat names. Lists of vertices and gaps stay out. */
export function numbersIn(estimates: object, prefix: string = ''): Record<string, Estimate> {
  const found = Object.entries(estimates).flatMap(
    ([name, value]: [string, unknown]): [string, Estimate][] => {
      if (typeof value === 'number') return [[prefix + name, exactly(value)]];
      if (typeof value !== 'object' || !value || Array.isArray(value)) return [];
      return 'low' in value
        ? [[prefix + name, value as Estimate]]
        : Object.entries(numbersIn(value, `${prefix}${name}.`));
    },
  );
  return Object.fromEntries(found);
}
