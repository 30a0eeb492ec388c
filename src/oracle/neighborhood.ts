import type { SignReader } from './sign-reader.js';
import type { Neighborhood, RequestContext, Sign, Slot } from './types.js';

/** Up to this length, sorting by insertion is faster than making a typed array to sort. */
const SHORT_LIST = 48;

/** The simple, undirected view of one vertex's stored edges. An end is -1 if it lies outside the graph. */
export function neighborhoodOf(own: Slot, ends: readonly Slot[]): Neighborhood {
  const ordered = ends.length > SHORT_LIST ? new Float64Array(ends).sort() : ends;
  const neighbors: Slot[] = [];
  for (let next = 0; next < ordered.length; next++) {
    const end = ordered[next]!;
    if (end < 0 || end === own) continue;
    let at = neighbors.length;
    for (; at > 0 && neighbors[at - 1]! > end; at--) neighbors[at] = neighbors[at - 1]!;
    if (at > 0 && neighbors[at - 1] === end) neighbors.splice(at, 1);
    else neighbors[at] = end;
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

/** Likewise, from each edge's far end and weight. Parallel edges add up, and those of weight 0 are left out. */
export function weightedNeighborhoodOf(
  own: Slot,
  edges: readonly (readonly [Slot, number])[],
): Neighborhood {
  const kept = edges.filter(([end, weight]) => end >= 0 && end !== own && weight > 0);
  const neighbors: Slot[] = [];
  const weights: number[] = [];
  // Sorting by weight too makes a sum the same from both ends, to the last bit.
  for (const [end, weight] of kept.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    if (neighbors.at(-1) === end) weights[weights.length - 1]! += weight;
    else weights[neighbors.push(end) - 1] = weight;
  }
  return { neighbors, weights };
}

export function keepNeighbors(list: Neighborhood, keeps: (slot: Slot) => boolean): Neighborhood {
  const { neighbors, signs, weights } = list;
  const kept = (values: ArrayLike<number>): number[] =>
    Array.from(values).filter((_, at) => keeps(neighbors[at]!));
  return {
    ...list,
    neighbors: kept(neighbors),
    ...(signs && { signs: kept(signs) }),
    ...(weights && { weights: kept(weights) }),
  };
}
