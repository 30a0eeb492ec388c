import type { Cost } from '../oracle/meter.js';
import type { SketchDescription } from '../oracle/types.js';

export type Verdict = 'accept' | 'reject' | 'inconclusive';

/** `signs[i]` is the sign between `cycle[i]` and the next vertex, the last one's leading back to the first. */
export interface CycleWitness {
  readonly cycle: readonly string[];
  readonly signs: readonly number[];
}

/** Edges that no partition into the allowed number of camps can satisfy together. */
export interface EdgesWitness {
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
  /** A plain sentence or two. */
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
    /** Set where a filter's count comes from a sample. */
    readonly verticesEstimated?: boolean;
    readonly edges: number | null;
    /** What the edges' weights are, if they have any. */
    readonly weight?: string;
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

/** A result whose `Keys` of its estimates are not null once its verdict is known to be `When`. */
export type Answered<
  Base extends Result<string, object, object>,
  Keys extends keyof Base['estimates'],
  When extends Verdict = 'accept',
> =
  | (Omit<Base, 'verdict' | 'estimates'> & {
      readonly verdict: When;
      readonly estimates: {
        readonly [Key in keyof Base['estimates']]: Key extends Keys
          ? Exclude<Base['estimates'][Key], null>
          : Base['estimates'][Key];
      };
    })
  | (Omit<Base, 'verdict'> & { readonly verdict: Exclude<Verdict, When> });

/** Gives a result that type, and checks that it deserves it. */
export function answered<
  Base extends Result<string, object, object>,
  Keys extends keyof Base['estimates'],
  When extends Verdict,
>(result: Base, when: readonly When[], keys: readonly Keys[]): Answered<Base, Keys, When> {
  const estimates: Base['estimates'] = result.estimates;
  const missing = keys.find((key) => estimates[key] === null);
  if (missing !== undefined && when.some((verdict) => verdict === result.verdict))
    throw new Error(`${result.check} has a verdict but no ${String(missing)}.`);
  return result as unknown as Answered<Base, Keys, When>;
}
