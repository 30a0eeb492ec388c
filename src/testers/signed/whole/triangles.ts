import { degreeOf, type SignedAdjacency } from '../../../oracle/adjacency.js';
import { cycleWitness, type SlotWitness } from '../findings.js';
import { keepArcs } from './partition.js';

interface TriangleCount {
  /** By their number of negative edges. */
  readonly counts: number[];
  /** One triangle of each type that occurs. */
  readonly examples: (SlotWitness | undefined)[];
}

/** Steps between two chances to be interrupted. */
export const STEPS_BETWEEN_YIELDS = 20_000_000;

/** Counts every triangle once, from its vertex of lowest degree, in time m^1.5 at worst (Chiba and Nishizeki, 1985). */
export async function countTriangles(
  graph: SignedAdjacency,
  yieldToEvents: () => Promise<void>,
): Promise<TriangleCount> {
  const { offsets, targets, signs } = orient(graph);
  const counts = [0, 0, 0, 0];
  const examples: (SlotWitness | undefined)[] = [];
  const signTo = new Int8Array(offsets.length - 1);
  let steps = 0;
  for (let a = 0; a < signTo.length; a++) {
    for (let at = offsets[a]!; at < offsets[a + 1]!; at++) signTo[targets[at]!] = signs[at]!;
    for (let at = offsets[a]!; at < offsets[a + 1]!; at++) {
      const b = targets[at]!;
      const end = offsets[b + 1]!;
      for (let on = offsets[b]!; on < end; on++) {
        const closing = signTo[targets[on]!]!;
        if (closing === 0) continue;
        const type = (3 - signs[at]! - signs[on]! - closing) >> 1;
        if (counts[type]!++ === 0)
          examples[type] = cycleWitness([a, b, targets[on]!], [signs[at]!, signs[on]!, closing]);
      }
      steps += end - offsets[b]!;
    }
    for (let at = offsets[a]!; at < offsets[a + 1]!; at++) signTo[targets[at]!] = 0;
    if (steps > STEPS_BETWEEN_YIELDS) {
      steps = 0;
      await yieldToEvents();
    }
  }
  return { counts, examples };
}

/** Keeps each edge only in the row of its end of lower degree. */
function orient(graph: SignedAdjacency): SignedAdjacency {
  return keepArcs(graph, (vertex, arc) => {
    const other = graph.targets[arc]!;
    return (degreeOf(graph, vertex) - degreeOf(graph, other) || vertex - other) < 0;
  });
}
