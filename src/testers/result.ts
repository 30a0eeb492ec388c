import type { Cost } from '../oracle/meter.js';

export type Verdict = 'accept' | 'reject' | 'inconclusive';

/** What every check returns, and what `--json` prints: plain data. */
export interface Result<Check extends string, Parameters, Estimates> {
  readonly schemaVersion: 1;
  readonly check: Check;
  readonly verdict: Verdict;
  /** One plain sentence. */
  readonly reason: string;
  readonly mode: 'sampled' | 'exhaustive';
  /** Replays the run. */
  readonly seed: string;
  /** `budget` is null where there was none. */
  readonly parameters: Parameters & { readonly confidence: number; readonly budget: number | null };
  /** `edges` is null where counting them would take a scan. */
  readonly graph: { readonly vertices: number; readonly edges: number | null };
  readonly estimates: Estimates;
  /** Evidence that can be checked against the store, from the checks that have any. */
  readonly witness: null;
  /** On a spent budget, one that would likely settle the question; otherwise null. */
  readonly suggestedBudget: number | null;
  readonly cost: Cost;
  readonly warnings: readonly string[];
}
