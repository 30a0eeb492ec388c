import type { SignReader } from './sign-reader.js';
import type { Neighborhood, RequestContext, Sign, Slot } from './types.js';

/** The simple, undirected view of one vertex's stored edges. An end is -1 if it lies outside the graph. */
export function neighborhoodOf(own: Slot, ends: readonly Slot[]): Neighborhood {
  const sorted = new Float64Array(ends).sort();
  const neighbors: Slot[] = [];
  for (let at = 0, previous = -1; at < sorted.length; previous = sorted[at++]!) {
    if (sorted[at] !== previous && sorted[at] !== own) neighbors.push(sorted[at]!);
  }
  return { neighbors };
}

/** Likewise, from each edge's far end and stored sign. A pair whose signs cancel is left out. */
export function signedNeighborhoodOf(
  own: Slot,
  edges: readonly (readonly [Slot, unknown])[],
  reader: SignReader,
  context: RequestContext | undefined,
): Neighborhood {
  const sorted = edges.filter(([end]) => end >= 0 && end !== own).sort((a, b) => a[0] - b[0]);
  const neighbors: Slot[] = [];
  const signs: Sign[] = [];
  for (let from = 0, to = 0; from < sorted.length; from = to) {
    const [end] = sorted[from]!;
    while (sorted[to]?.[0] === end) to++;
    const stored = sorted.slice(from, to).map((edge) => edge[1]);
    const sign = reader.signOf(own, end, stored, context);
    if (sign === 0) continue;
    neighbors.push(end);
    signs.push(sign);
  }
  return { neighbors, signs };
}
