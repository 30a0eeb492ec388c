import type { Neighborhood, RequestContext, Sign, Slot } from '../oracle/types.js';
import type { SignReader } from './sign-reader.js';

/** One edge as seen from a vertex: its far end, or -1 if that is outside the graph, and its stored sign. */
export type StoredEdge = readonly [Slot, unknown];

/** The simple, undirected view of one vertex's stored edges; with signs if there is a reader. */
export function neighborhoodOf(
  own: Slot,
  edges: readonly StoredEdge[],
  reader: SignReader | undefined,
  context: RequestContext | undefined,
): Neighborhood {
  const sorted = edges.filter(([end]) => end >= 0 && end !== own).sort((a, b) => a[0] - b[0]);
  const neighbors: Slot[] = [];
  const signs: Sign[] = [];
  for (let from = 0, to = 0; from < sorted.length; from = to) {
    const [end] = sorted[from]!;
    while (sorted[to]?.[0] === end) to++;
    const sign = reader?.signOf(
      own,
      end,
      sorted.slice(from, to).map((edge) => edge[1]),
      context,
    );
    if (sign === 0) continue;
    neighbors.push(end);
    if (sign) signs.push(sign);
  }
  return reader ? { neighbors, signs } : { neighbors };
}
