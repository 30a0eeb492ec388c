import type { NeighborOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { exactCensus } from '../census.js';
import type { SignedTest } from '../findings.js';
import { forbiddenTypes, type Question } from '../question.js';
import { findCamps, membersOf } from '../whole/camps.js';
import { countFourCycles } from '../whole/four-cycles.js';
import { renamed } from '../whole/partition.js';
import { readSigned } from '../whole/read.js';
import { countTriangles } from '../whole/triangles.js';

/** Exact triangle counts, an exact verdict, and the best camps that can be found. */
export async function* observeWhole(run: Run<NeighborOracle>, question: Question): SignedTest {
  const { meter } = run.oracle;
  const yieldToEvents = (): Promise<void> => meter.yieldToEvents();
  const graph = await readSigned(run);
  meter.phase = 'counting triangles';
  const { counts, examples } = await countTriangles(graph, yieldToEvents);
  const negative = graph.signs.reduce((count, sign) => count + (sign < 0 ? 1 : 0), 0);
  const census = exactCensus(counts, negative, graph.signs.length);
  const needsFourCycles = question.tolerance > 0 && question.camps === 2 && !counts.some(Boolean);
  const fourCycles = needsFourCycles ? await countFourCycles(graph, yieldToEvents) : undefined;
  yield { found: { census, fourCycles } };

  const { partition, frustration, witness } = await findCamps(
    graph,
    question.camps,
    run.streams('camps'),
    yieldToEvents,
    meter.workLeft,
  );
  const forbidden = forbiddenTypes(question.camps);
  const shortest = forbidden.map((type) => examples[type]).find(Boolean) ?? witness;
  yield {
    found: {
      witness: shortest && renamed(shortest, graph.slots),
      frustration,
      camps: membersOf(graph, partition, graph.slots),
    },
  };
  if (frustration.high === 0) return { verdict: 'accept', basis: 'flawless' };
  if (question.tolerance === 0) {
    return witness
      ? { verdict: 'reject', basis: 'witness' }
      : { verdict: 'inconclusive', basis: 'camps-unknown' };
  }
  const share = census.shareOf(forbidden) ?? fourCycles?.unbalancedShare();
  if (!share) return { verdict: 'inconclusive', basis: 'no-triangles' };
  return { verdict: share.value > question.tolerance ? 'reject' : 'accept', basis: 'share' };
}
