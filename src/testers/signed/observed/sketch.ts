import { sum } from 'simple-statistics';
import { wilsonShare, type Estimate } from '../../../core/statistics.js';
import { neighborhoodIn } from '../../../oracle/adjacency.js';
import type { NeighborOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { ALL_TYPES, sumOver } from '../census.js';
import type { SignedTest } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { edgesWhere, findContradiction, renamed } from '../whole/partition.js';
import { readSigned } from '../whole/read.js';
import { EdgeCensus } from './edge-census.js';

/** A census of every edge of a sketch, so that each triangle has been added three times. */
class SketchCensus extends EdgeCensus {
  /**
   * Two triangles survive independently unless they share an edge. So the variance is the sum over
   * edges of their squared residuals, less the two times that each triangle is counted too often.
   */
  override shareOf(types: readonly number[], risk: number = this.boundRisk): Estimate | null {
    const rows = this.cycles.map((row) => [sumOver(row, types), sumOver(row, ALL_TYPES)] as const);
    const count = sum(rows.map(([, all]) => all)) / 3;
    if (count === 0) return null;
    const value = sum(rows.map(([some]) => some)) / 3 / count;
    const spread = value * (1 - value);
    // With nothing to measure, take the worst case: all triangles on an edge are alike.
    const squares = rows.map(([some, all]) =>
      spread > 0 ? (some - value * all) ** 2 / spread : all * all,
    );
    // A few edges between hubs make most of the sum, so it gets one standard error of its own on top.
    const bound = sum(squares) + Math.sqrt(sum(squares.map((square) => square * square)));
    return wilsonShare(value, count ** 2 / Math.max(count, bound - 2 * count), risk);
  }
}

/** The observed model on a sketch of the edges. It keeps triangles, but hardly any longer cycle. */
export async function* observeSketch(
  run: Run<NeighborOracle>,
  { camps, tolerance }: Question,
): SignedTest {
  const graph = await readSigned(run);
  const census = new SketchCensus(run.risk);
  for (const [a, b] of edgesWhere(graph, () => true))
    census.add({
      ends: [a, b],
      lists: [neighborhoodIn(graph, a), neighborhoodIn(graph, b)],
      weight: 1,
    });
  const forbidden = forbiddenTypes(camps);
  const witness =
    forbidden.map((type) => census.examples[type]).find(Boolean) ?? findContradiction(graph, camps);
  yield { found: { census, witness: witness && renamed(witness, graph.slots) } };
  if (tolerance > 0) return census.compare(forbidden, tolerance, run.risk / 2);
  return witness
    ? { verdict: 'reject', basis: 'witness' }
    : { verdict: 'inconclusive', basis: 'thin-sketch' };
}
