import { mean } from 'simple-statistics';
import { drift, fromEdges } from '../../dist/index.js';
import {
  baselineOf,
  coversAll,
  exactChanges,
  exactFigures,
  flipped,
  realEdges,
  reordered,
  rewired,
  withoutVertices,
  withRandomPart,
} from '../../test/support/changes.js';
import { LEIDEN, withoutData } from '../../test/support/data.js';
import { graphSeed } from '../../test/support/drawing.js';

const changed = (graph, name, verdict, change, signs = undefined) => ({
  name: `${graph}, ${name}`,
  verdict,
  mostRuns: 40,
  graphs: 2,
  graph() {
    const edges = realEdges(LEIDEN[graph].file, signs ? 3 : 2);
    return [edges, change(edges, graphSeed())].map((list) => ({
      list,
      oracle: fromEdges(list, { signs }),
    }));
  },
  exact: ([before, after]) => exactChanges(exactFigures(before.list), exactFigures(after.list)),
  ask: async ([before, after], seed) =>
    drift(after.oracle, { baseline: await baselineOf(before.oracle, { seed }) }),
  // The sampled modularity has no exact value.
  covers: (result, exact) =>
    coversAll(result, { ...exact, modularity: result.estimates.changes.modularity.value }),
  note: (results) =>
    `modularity ${mean(results.map(({ estimates }) => estimates.changes.modularity.value)).toFixed(3)}`,
});

export const driftCases = withoutData
  ? []
  : [
      changed('DBLP', '3 % rewired', 'reject', (edges, seed) => rewired(edges, 0.03, seed)),
      changed('DBLP', '0.1 % rewired, in another order', 'accept', (edges, seed) =>
        reordered(rewired(edges, 0.001, seed), seed),
      ),
      changed('DBLP', 'a fifth more at random', 'reject', (edges, seed) =>
        withRandomPart(edges, 0.2, seed),
      ),
      changed('DBLP', 'the same, in another order', 'reject', (edges, seed) =>
        reordered(withRandomPart(edges, 0.2, seed), seed),
      ),
      changed('Deezer', '3 % of the vertices deleted', 'reject', (edges, seed) =>
        withoutVertices(edges, 0.03, seed),
      ),
      changed('Enron', '3 % rewired', 'reject', (edges, seed) => rewired(edges, 0.03, seed)),
      changed(
        'Slashdot',
        '3 % of the signs flipped',
        'reject',
        (edges, seed) => flipped(edges, 0.03, seed),
        {},
      ),
    ];
