import type { Thresholds } from '../walks/question.js';
import type { Count } from './few-clusters.js';
import type { Shape } from './shape.js';

/** What an audit has found by the time that it runs the other checks. */
export interface AuditContext {
  readonly shape: Shape | null;
  readonly thresholds: Omit<Thresholds, 'k'>;
  readonly describe: readonly string[];
  /** For `few-clusters`: the clusters, and the run that learnt them. */
  readonly few: Count['few'];
  /** Limits a check's computing, so that it cannot hold the audit up. */
  briefly<T>(check: () => Promise<T>): Promise<T>;
}
