import type { Estimate } from '../core/statistics.js';
import type { Cost } from '../oracle/meter.js';
import type { CheckDefinition } from '../testers/definition.js';
import type { Verdict } from '../testers/result.js';

/** A source that is down gives `error`, which is no verdict. */
export type Outcome = Verdict | 'error';

/** One run of one check, as the history file and the webhook have it. */
export interface Entry {
  readonly version: 1;
  readonly time: string;
  readonly check: string;
  readonly outcome: Outcome;
  /** The outcome that was last confirmed; null before any has been. */
  readonly state: Outcome | null;
  readonly reason: string;
  readonly seed?: string;
  readonly estimates?: Readonly<Record<string, Estimate>>;
  readonly cost?: Cost;
  readonly warnings?: readonly string[];
  /** The run that the last confirmed verdict rests on. */
  readonly basis?: Basis;
  /** Set on a run that repeated the seed of `basis`. */
  readonly replay?: boolean;
}

export interface Basis {
  readonly seed: string;
  /** Of all that the run found. It is the same for as long as the graph is. */
  readonly digest: string;
}

/** What one run found, before it is set against the check's state. */
export interface Finding extends Pick<
  Entry,
  'outcome' | 'reason' | 'seed' | 'estimates' | 'cost' | 'warnings' | 'replay'
> {
  /** For an error. */
  readonly code?: string;
  /** Inconclusive only for lying at a threshold. */
  readonly tooClose?: boolean;
  readonly news?: ReturnType<NonNullable<CheckDefinition['news']>>;
}
