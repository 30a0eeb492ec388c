import type { Capability, Option, OptionsOf, Schema } from '../core/options.js';
import type { Page, Row } from '../core/sections.js';
import type { Estimate } from '../core/statistics.js';
import type { NeighborOracle, Oracle } from '../oracle/types.js';
import type { AuditContext } from './audit/context.js';
import type { Result } from './result.js';
import type { Run } from './run.js';

export type CheckResult = Result<string, object, object>;

export interface Movement {
  readonly estimate: string;
  readonly from: number;
  readonly to: number;
}

/**
 * All that the command line, the monitor, the audit and the reports know of a check. To add a check,
 * write one of these and list it in `src/runner/checks.ts`.
 */
export interface CheckDefinition<
  S extends Schema = Schema,
  Answer extends CheckResult = CheckResult,
> {
  readonly name: string;
  /** One line for the help. */
  readonly question: string;
  readonly options: S & { readonly timeoutMs: Option };
  /** What the source must offer. Needing `signs` makes it read them. */
  readonly needs: readonly Capability[];
  /** For a check that can do without signs: it gets them if a flag asks for them, or if the source has any. */
  readonly optionalSigns?: 'if-asked' | 'if-any';
  /** Set if it uses the edges' weights. Any other check refuses `--weight`. */
  readonly usesWeights?: boolean;
  /** Whether its verdict answers its question with yes or no, rather than saying that it has an answer. */
  readonly yesOrNo: boolean;
  /** True where a plain yes or no would mislead, so that the report starts with the reason. */
  hedged?(result: Answer): boolean;
  /** True where a sampled verdict is certain, so that the report gives no confidence. */
  proved?(result: Answer): boolean;
  /** Throws on options that are each valid but do not go together. It runs before the source is opened. */
  validate?(options: OptionsOf<S>): unknown;
  /** `signed` is the same graph with its signs, where `if-any` finds them on only some edges. */
  run(graph: Oracle, options: OptionsOf<S>, signed?: Oracle): Promise<Answer>;
  /** Makes it a part of the audit, under the audit's budget. Undefined where it does not apply. */
  inAudit?(run: Run<NeighborOracle>, audit: AuditContext): Promise<Answer | undefined>;
  /** What the monitor exports. Default: the numbers among its estimates. */
  metrics?(result: Answer): Record<string, Estimate>;
  /** For an alert: vertices to look at, and the figures that moved. Default: the witness, and the metrics that differ from before. */
  news?(result: Answer): { vertices: readonly string[]; changes?: readonly Movement[] };
  /** True for an inconclusive result that lies at its threshold, which leaves the monitor's state as it is. */
  tooClose?(result: Answer): boolean;
  /** Makes it the check of a source that a config gives none, with these fields. */
  readonly watchedByDefault?: Readonly<Record<string, unknown>>;
  /** Its lines of the text report. */
  rows(result: Answer): Row[];
  /** Set if it makes no lookup, so that its report has no cost and no seed. */
  readonly free?: boolean;
  /** Gives it `--html`. */
  page?(result: Answer): Page;
  /** Gives it `--csv`, which also sets `options`. The text is empty where the run ended too soon. */
  readonly csv?: {
    readonly help: string;
    readonly options?: Partial<OptionsOf<S>>;
    text(result: Answer): string;
  };
}

/** Infers the types of a definition's options and result. */
export function defineCheck<S extends Schema, Answer extends CheckResult>(
  definition: CheckDefinition<S, Answer>,
): CheckDefinition<S, Answer> {
  return definition;
}
