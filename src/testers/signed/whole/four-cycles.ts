import { exactly } from '../../../core/statistics.js';
import { degreeOf, type SignedAdjacency } from '../../../oracle/adjacency.js';
import type { FourCycleCensus } from '../findings.js';
import { STEPS_BETWEEN_YIELDS } from './triangles.js';

/**
 * Counts every four-cycle once, as two paths of two edges from its vertex of highest degree (Chiba and
 * Nishizeki, 1985). It is unbalanced where the paths differ in sign.
 */
export async function countFourCycles(
  graph: SignedAdjacency,
  yieldToEvents: () => Promise<void>,
): Promise<FourCycleCensus> {
  const { offsets, targets, signs } = graph;
  const size = offsets.length - 1;
  const isBelow = (a: number, b: number): boolean =>
    (degreeOf(graph, a) - degreeOf(graph, b) || a - b) < 0;
  const [positive, negative] = [new Uint32Array(size), new Uint32Array(size)];
  let [all, unbalanced, steps] = [0, 0, 0];
  for (let top = 0; top < size; top++) {
    const reached: number[] = [];
    for (let at = offsets[top]!; at < offsets[top + 1]!; at++) {
      const middle = targets[at]!;
      if (!isBelow(middle, top)) continue;
      for (let on = offsets[middle]!; on < offsets[middle + 1]!; on++) {
        const end = targets[on]!;
        if (!isBelow(end, top)) continue;
        if (positive[end]! + negative[end]! === 0) reached.push(end);
        (signs[at] === signs[on] ? positive : negative)[end]!++;
      }
      steps += degreeOf(graph, middle);
    }
    for (const end of reached) {
      const paths = positive[end]! + negative[end]!;
      all += (paths * (paths - 1)) / 2;
      unbalanced += positive[end]! * negative[end]!;
      positive[end] = negative[end] = 0;
    }
    if (steps > STEPS_BETWEEN_YIELDS) {
      steps = 0;
      await yieldToEvents();
    }
  }
  return {
    counts: { all, unbalanced },
    unbalancedShare: () => (all === 0 ? null : exactly(unbalanced / all)),
  };
}
