import type { Estimate } from '../statistics.js';
import type { Spectrum } from './spectrum.js';

/** What either mode has learnt about the graph. Sampling fills it in as it goes. */
export interface Findings {
  /**
   * `fits`: at most k clusters. `too-many`: more than k. `outliers`: too much of the graph is in no
   * cluster. `unsettled`: the evidence decides nothing.
   */
  outcome: 'fits' | 'too-many' | 'outliers' | 'unsettled';
  clusters: number | null;
  /** True where the search stopped before it ran out of clusters. */
  countIsFloor: boolean;
  gaps: number[];
  /** True where exhaustive mode stopped at a sure reject, before the figures were exact. */
  cutShort?: boolean;
  /** The collisions behind a sampled count. */
  spectrum?: Spectrum;
  /** Among the vertices that have an edge. */
  outlierShare: Estimate;
  isolatedShare: Estimate;
  /** The share of the walks' steps that met vertices whose lists were cut short. */
  truncatedShare: number;
  /** Vertices that were deleted during the run. */
  vanished: number;
}

export function noFindings(): Findings {
  const unknown = { value: 0, low: 0, high: 1 };
  return {
    outcome: 'unsettled',
    clusters: null,
    countIsFloor: false,
    gaps: [],
    outlierShare: unknown,
    isolatedShare: unknown,
    truncatedShare: 0,
    vanished: 0,
  };
}
