import type { Estimate } from '../core/statistics.js';
import type { Cost } from '../oracle/meter.js';
import type { Verdict } from '../testers/result.js';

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
