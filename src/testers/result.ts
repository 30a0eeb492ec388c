import type { Cost } from '../oracle/meter.js';
import type { SketchDescription } from '../oracle/types.js';

export type Verdict = 'accept' | 'reject' | 'inconclusive';

/** `signs[i]` is the sign between `cycle[i]` and the next vertex, the last one's leading back to the first. */
interface CycleWitness {
  readonly cycle: readonly string[];
  readonly signs: readonly number[];
}

/** Edges that no division into the allowed number of camps can satisfy together. */
interface EdgesWitness {
  readonly edges: readonly {
    readonly source: string;
    readonly target: string;
    readonly sign: number;
  }[];
}

export type Witness = CycleWitness | EdgesWitness;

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
  /** `budget` is null where there was none, and `edgeBudget` absent. */
  readonly parameters: Parameters & {
    readonly confidence: number;
    readonly budget: number | null;
    readonly edgeBudget?: number;
  };
  /** `edges` is null where counting them would take a scan. With `sketch`, both count what it holds. */
  readonly graph: {
    readonly vertices: number;
    readonly edges: number | null;
    readonly sketch?: SketchDescription;
  };
  readonly estimates: Estimates;
  /** Evidence that can be checked against the store, from the checks that have any. */
  readonly witness: Witness | null;
  /** On a spent budget, one that would likely settle the question; otherwise null. */
  readonly suggestedBudget: number | null;
  readonly cost: Cost;
  readonly warnings: readonly string[];
}
