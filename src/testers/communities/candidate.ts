import type { Mean, Weighted } from '../../core/statistics.js';
import type { Adjacency } from '../../oracle/adjacency.js';
import type { Slot } from '../../oracle/types.js';
import type { Membership } from '../describe.js';

/** The most members that a drawing shows. */
export const MOST_DRAWN = 70;

/** One community of a candidate. */
export interface Community {
  readonly size: number;
  /** The share of its edge ends that leave it. */
  readonly conductance: number;
  /** False where both are estimated from a sample. */
  readonly exact: boolean;
  /** Worked out only for the few that are shown. */
  readonly details: () => Details;
}

export interface Details extends Membership {
  /** The edges among the first `MOST_DRAWN` of `leaders`, or among fewer. */
  readonly edges: Adjacency;
}

/** One way to divide the graph, with the modularity that it reaches. */
export interface Candidate {
  /**
   * `leiden`: a partition of the whole graph. `local`: sets grown around random vertices. `placed`: a
   * partition that is learnt from a sample, and judged on other edges.
   */
  readonly method: 'leiden' | 'local' | 'placed';
  readonly modularity: Mean;
  /** The size of a random vertex's community. */
  readonly sizes: readonly Weighted[];
  /** Those that were found, the best examples first. */
  readonly communities: readonly Community[];
}

export type Assignment = readonly [slot: Slot, community: number];
