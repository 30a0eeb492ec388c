import { boundsOf, weightedMean, type Estimate, type Mean } from '../../core/statistics.js';
import type { KeptPanel } from './baseline.js';
import type { Comparison } from './compare.js';
import { newShare, shareIn, type Term } from './differences.js';
import type { Changes, Turnover } from './figures.js';
import { growthOf, type GraphSize } from './graph-size.js';
import { MOST_NAMED } from './moved.js';
import type { EdgeReading, VertexReading } from './readings.js';

/** How much of a graph was exchanged. */
export interface Exchange {
  readonly shares: Required<Pick<Changes, Exclude<Turnover, 'flippedShare'>>> &
    Pick<Changes, 'flippedShare'>;
  readonly edgeGrowth: Mean;
  readonly vertexGrowth: Mean;
  /** The share of today's edge ends that lie at vertices which had no edge then. */
  readonly unseenEnds: Estimate;
  readonly examples: Omit<Comparison['examples'], 'newVertices'>;
}

interface Remeasured {
  readonly edges: readonly EdgeReading[];
  readonly vertices: readonly (VertexReading | null)[];
  readonly size: GraphSize;
}

/** The panel shows what is gone. What is new follows from that and from the counts. */
export function turnoverOf(
  panel: KeptPanel,
  { edges, vertices, size }: Remeasured,
  risk: number,
): Exchange {
  const { complete } = panel;
  const pairs = panel.edges.map(([a, b, weight, degreeA, degreeB, sign], at) => {
    const now = edges[at]!;
    const signed = sign !== 0 && now.present;
    return {
      names: [a, b] as const,
      weight,
      gone: !now.present,
      signed,
      flipped: signed && now.sign !== sign,
      growth: (now.degrees[0] / (degreeA || 1) + now.degrees[1] / (degreeB || 1)) / 2,
    };
  });
  const replacedShare = shareIn(
    pairs.map(({ gone, weight }) => [gone ? weight : 0, weight]),
    complete.edges,
    risk,
  );
  const signs = pairs
    .filter(({ signed }) => signed)
    .map(({ flipped, weight }): Term => [flipped ? weight : 0, weight]);
  const deletedVertexShare = shareIn(
    vertices.map((one) => [Number(!one), 1]),
    complete.vertices,
    risk,
  );
  const vertexGrowth = growthOf(panel.size.vertices, size.vertices);
  const newVertexShare = newShare(deletedVertexShare, vertexGrowth, risk);

  const sampled = weightedMean(pairs.map(({ growth, weight }) => [growth, weight]));
  const oldEnds = complete.edges ? { ...sampled, error: 0 } : sampled;
  // Where edges cannot be counted, new vertices are taken to have as many as old ones.
  const oldShare = Math.max(1 - newVertexShare.value, Number.EPSILON);
  const edgeGrowth =
    panel.size.edges && size.edges
      ? growthOf(panel.size.edges, size.edges)
      : {
          value: oldEnds.value / oldShare,
          error: Math.hypot(oldEnds.error, vertexGrowth.error) / oldShare,
        };
  const addedShare = newShare(replacedShare, edgeGrowth, risk);
  const unseen = newShare(
    boundsOf({ ...oldEnds, value: 1 - oldEnds.value }, risk),
    edgeGrowth,
    risk,
  );
  const named = (kind: 'gone' | 'flipped'): (readonly [string, string])[] =>
    [
      ...new Map(
        pairs
          .filter((pair) => pair[kind])
          .map(({ names }) => [JSON.stringify(names.toSorted()), names]),
      ).values(),
    ].slice(0, MOST_NAMED);
  return {
    shares: {
      replacedShare,
      addedShare,
      ...(signs.length > 0 && { flippedShare: shareIn(signs, complete.edges, risk) }),
      deletedVertexShare,
      newVertexShare,
    },
    edgeGrowth,
    vertexGrowth,
    unseenEnds: {
      value: Math.min(unseen.value, addedShare.value),
      low: Math.min(unseen.low, addedShare.low),
      high: Math.min(unseen.high, addedShare.high),
    },
    examples: {
      replacedEdges: named('gone'),
      flippedEdges: named('flipped'),
      deletedVertices: [
        ...new Set(panel.vertices.filter((_, at) => !vertices[at]).map(([name]) => name)),
      ].slice(0, MOST_NAMED),
    },
  };
}
