import { arcBetween, degreeOf, type SignedAdjacency } from '../../../oracle/adjacency.js';
import type { SignedEdge } from '../findings.js';
import { PathFinder, type Usable } from './paths.js';

/** Arcs that the searches may look at, beyond a few passes over the graph. */
const WORK = 50_000_000;
/** Short cycles first, as they use up the fewest edges. */
const PATH_LENGTHS = [2, 3, 4, 6, Infinity];

/**
 * Closes as many of `seeds` as it can into cycles along usable edges, no edge twice. If each such
 * cycle contradicts the question, every partition frustrates an edge of each: a lower bound.
 */
export async function packCycles(
  graph: SignedAdjacency,
  seeds: SignedEdge[],
  usable: Usable,
  yieldToEvents: () => Promise<void>,
): Promise<number> {
  const finder = new PathFinder(graph);
  const used = new Uint8Array(graph.targets.length);
  const free: Usable = (vertex, arc) => !used[arc] && usable(vertex, arc);
  // An edge at a vertex of low degree has few ways to be closed, so it is tried first.
  const scarcity = ([a, b]: SignedEdge): number => Math.min(degreeOf(graph, a), degreeOf(graph, b));
  let open = seeds.toSorted((a, b) => scarcity(a) - scarcity(b));
  let packed = 0;
  for (const longest of PATH_LENGTHS) {
    open = open.filter(([a, b]) => {
      if (finder.work > WORK + 4 * used.length) return false;
      const path = finder.find(a, b, free, longest);
      if (!path) return true;
      for (let index = 1; index < path.length; index++) {
        used[arcBetween(graph, path[index - 1]!, path[index]!)] = 1;
        used[arcBetween(graph, path[index]!, path[index - 1]!)] = 1;
      }
      packed++;
      return false;
    });
    await yieldToEvents();
  }
  return packed;
}
