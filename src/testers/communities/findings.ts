import type { Mean } from '../../core/statistics.js';
import type { Assignment, Candidate } from './candidate.js';
import type { Doubt } from './doubts.js';

/** What a search for communities found, in either mode. */
export interface Findings {
  readonly best: Candidate;
  /** What Leiden finds in random graphs with the same degrees. */
  readonly chance: Mean;
  /** Null unless the graph looks like a mesh. */
  readonly dimension: number | null;
  readonly doubt: Doubt | null;
  /** Set where the clusters of the walks are known to be real. */
  readonly confirmed?: boolean;
  /** Of a graph that was read whole: its communities with more than one vertex, and every vertex's. */
  readonly count?: number;
  readonly assignments?: readonly Assignment[];
}
