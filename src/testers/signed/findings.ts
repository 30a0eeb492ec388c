import type { Estimate } from '../../core/statistics.js';
import type { Slot } from '../../oracle/types.js';
import type { Verdict } from '../result.js';
import type { Stage } from '../stage.js';

export type SignedEdge = readonly [Slot, Slot, number];

/** A witness in slots. In a cycle, each edge starts where the one before it ends. */
export interface SlotWitness {
  readonly kind: 'cycle' | 'edges';
  readonly edges: readonly SignedEdge[];
}

/** `signs[i]` leads from `vertices[i]` to the next. */
export function cycleWitness(vertices: readonly Slot[], signs: readonly number[]): SlotWitness {
  const edges = vertices.map((vertex, index): SignedEdge => [
    vertex,
    vertices[(index + 1) % vertices.length]!,
    signs[index]!,
  ]);
  return { kind: 'cycle', edges };
}

/** What is known of the triangles and the edges. */
export interface Census {
  /** The share of triangles with one of these numbers of negative edges; null if none was seen. */
  shareOf(types: readonly number[]): Estimate | null;
  negativeShare(): Estimate | null;
  /** Triangles by their number of negative edges, where all were counted. */
  readonly counts?: readonly number[];
}

/** What is known of the four-cycles. */
export interface FourCycleCensus {
  /** Null if none was seen. */
  unbalancedShare(): Estimate | null;
  /** Where all were counted. */
  readonly counts?: { readonly all: number; readonly unbalanced: number };
}

/** Why a verdict was reached. `conclusion.ts` puts it into words. */
export type Basis =
  | 'witness'
  | 'flawless'
  | 'no-witness'
  | 'share'
  | 'distance'
  | 'no-triangles'
  | 'thin-sketch'
  | 'camps-unknown';

export interface Judgement {
  readonly verdict: Verdict;
  readonly basis: Basis;
}

/** What the stages have found. A spent budget still reports it. */
export interface Findings {
  readonly census?: Census;
  /** Set where they stand in for triangles. */
  readonly fourCycles?: FourCycleCensus | undefined;
  readonly witness?: SlotWitness | undefined;
  /** The share of all pairs whose signs would have to change. */
  readonly distance?: Estimate;
  /** The number of edges that disagree with the best partition into camps. */
  readonly frustration?: Estimate;
  readonly camps?: readonly Slot[][];
}

/** A stage that tests a signed graph. */
export type SignedTest = Stage<Judgement, Findings>;
