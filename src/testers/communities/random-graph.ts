import { randomBelow, shuffle, type Random } from '../../core/random.js';
import type { WeightedAdjacency } from '../../oracle/adjacency.js';
import { EdgeCollector } from '../../oracle/edge-collector.js';

/** The edge ends of one vertex, before they are paired. */
export interface Stubs {
  readonly degree: number;
  readonly weights?: ArrayLike<number> | undefined;
}

const MOST_SWAPS = 20;
const MOST_SEARCHED = 200;

/**
 * The configuration model (Bollobás, 1980): pairs edge ends at random. A loop or a repeat swaps an end
 * with another edge, and is dropped if that keeps failing. With weights, an end is paired with one of
 * about its own weight, so that each vertex keeps its strength too.
 */
export function randomGraph(vertices: readonly Stubs[], random: Random): WeightedAdjacency {
  const owners = new Uint32Array(vertices.reduce((sum, { degree }) => sum + degree, 0));
  const weights = vertices[0]?.weights && new Float64Array(owners.length);
  let filled = 0;
  vertices.forEach((stubs, vertex) => {
    weights?.set(stubs.weights!, filled);
    owners.fill(vertex, filled, (filled += stubs.degree));
  });
  const ends = owners.map((_, at) => at);
  shuffle(ends, random);
  const classes =
    weights && Int16Array.from(weights, (weight) => Math.round(2 * Math.log2(weight)));
  if (classes) ends.sort((a, b) => classes[a]! - classes[b]!);

  const pairs = new Set<number>();
  const keyOf = (a: number, b: number): number =>
    Math.min(owners[a]!, owners[b]!) * vertices.length + Math.max(owners[a]!, owners[b]!);
  const isFree = (a: number, b: number): boolean =>
    owners[a] !== owners[b] && !pairs.has(keyOf(a, b));
  for (let at = 0, classStart = 0; at + 1 < ends.length; at += 2) {
    if (classes && classes[ends[at]!] !== classes[ends[classStart]!]) classStart = at;
    for (
      let swaps = 0;
      swaps < MOST_SWAPS && at > classStart && !isFree(ends[at]!, ends[at + 1]!);
      swaps++
    ) {
      const other = classStart + randomBelow(random, at - classStart);
      const [a, b, c, d] = [ends[at]!, ends[at + 1]!, ends[other]!, ends[other ^ 1]!];
      if (!isFree(a, c) || !isFree(b, d) || keyOf(a, c) === keyOf(b, d)) continue;
      pairs.delete(keyOf(c, d));
      pairs.add(keyOf(b, d));
      [ends[at + 1], ends[other]] = [c, b];
    }
    pairs.add(keyOf(ends[at]!, ends[at + 1]!));
  }
  if (weights) undoLoops(ends, owners);
  const edges = new EdgeCollector(weights && 'total');
  for (let at = 0; at + 1 < ends.length; at += 2) {
    const [a, b] = [ends[at]!, ends[at + 1]!];
    edges.add(owners[a]!, owners[b]!, weights && (weights[a]! + weights[b]!) / 2);
  }
  return edges.build(vertices.length);
}

/** A hub can hold half of the ends of one weight, and its loops would lose much. Each takes the nearest edge that avoids it. */
function undoLoops(ends: Uint32Array, owners: Uint32Array): void {
  const ownerAt = (at: number): number => owners[ends[at]!]!;
  for (let at = 0; at + 1 < ends.length; at += 2) {
    const owner = ownerAt(at);
    for (let step = 1; ownerAt(at + 1) === owner && step < MOST_SEARCHED; step++) {
      const other = at + (step % 2 === 0 ? -step : step + 1);
      if (
        other < 0 ||
        other + 1 >= ends.length ||
        ownerAt(other) === owner ||
        ownerAt(other + 1) === owner
      )
        continue;
      [ends[at + 1], ends[other]] = [ends[other]!, ends[at + 1]!];
    }
  }
}
