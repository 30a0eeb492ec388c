import type { Estimate, Weighted } from '../../core/statistics.js';
import type { Slot } from '../../oracle/types.js';

/** Shares are of all vertices, with or without an edge. */
export interface Measurements {
  readonly meanDegree: Estimate;
  readonly isolatedShare: Estimate;
  /** Vertices with exactly one neighbour. */
  readonly leafShare: Estimate;
  /** The mean share of a vertex's pairs of neighbours that are linked; 0 below two neighbours. */
  readonly clustering: Estimate;
  /** Vertices in components of at most 50, and at most half of the graph. One without an edge is such a component. */
  readonly smallComponentShare: Estimate;
  readonly hubs: readonly Hub[];
  /** A vertex of at least this degree has been seen, at the run's confidence. */
  readonly hubsSureFrom: number;
  /** The share of the vertices with a degree `from` to `to`, for the ranges 0, 1, 2 to 3, 4 to 7, and so on. */
  readonly degrees: readonly {
    readonly from: number;
    readonly to: number;
    readonly share: number;
  }[];
}

export interface Hub {
  readonly slot: Slot;
  readonly degree: number;
}

const MOST_HUBS = 10;

export function largestSmallComponent(vertexCount: number): number {
  return Math.min(50, Math.floor(vertexCount / 2));
}

export function largestHubs(vertices: readonly Hub[]): Hub[] {
  return vertices
    .filter(({ degree }) => degree > 0)
    .sort((a, b) => b.degree - a.degree || a.slot - b.slot)
    .slice(0, MOST_HUBS);
}

/** Each degree is weighted by the share of the vertices that it stands for. */
export function binDegrees(degrees: readonly Weighted[]): Measurements['degrees'] {
  const shares: number[] = [];
  for (const [degree, share] of degrees) {
    const bin = 32 - Math.clz32(degree);
    shares[bin] = (shares[bin] ?? 0) + share;
  }
  return Array.from(shares, (share = 0, bin) => ({
    from: (2 ** bin) >> 1,
    to: 2 ** bin - 1,
    share,
  }));
}
