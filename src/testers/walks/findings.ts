import { UNKNOWN_SHARE, type Estimate } from '../../core/statistics.js';
import type { Spectrum } from './spectrum.js';

/** What either mode has learnt about the graph. */
export interface Findings {
  /**
   * `fits`: at most k clusters. `too-many`: more than k. `outliers`: too much of the graph is in no
   * cluster. `unsettled`: the evidence decides nothing.
   */
  readonly outcome: 'fits' | 'too-many' | 'outliers' | 'unsettled';
  readonly clusters: number | null;
  /** True where the search stopped before it ran out of clusters. */
  readonly countIsFloor: boolean;
  readonly gaps: readonly number[];
  /** True where exhaustive mode stopped at a sure reject, before the figures were exact. */
  readonly cutShort?: boolean;
  /** The collisions behind a sampled count. */
  readonly spectrum?: Spectrum;
  /** Among the vertices that have an edge. */
  readonly outlierShare: Estimate;
  readonly isolatedShare: Estimate;
  /** The share of the walks' steps that met vertices whose lists were cut short. */
  readonly truncatedShare: number;
  /** Vertices that were deleted during the run. */
  readonly vanished: number;
}

export const NO_FINDINGS: Findings = {
  outcome: 'unsettled',
  clusters: null,
  countIsFloor: false,
  gaps: [],
  outlierShare: UNKNOWN_SHARE,
  isolatedShare: UNKNOWN_SHARE,
  truncatedShare: 0,
  vanished: 0,
};
