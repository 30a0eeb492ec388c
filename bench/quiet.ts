// Counts the changes of state that `watch` would announce on real graphs that do not change.
//   npm run bench:quiet -- [--runs 200] [--only REGEX] [--drift-only]
import { parseArgs } from 'node:util';
import { clusters, drift, readGraph } from '../dist/index.js';
import { baselineOf } from '../test/support/changes.js';
import { dataPath, REAL_GRAPHS } from '../test/support/data.js';
import { overSeeds } from '../test/support/exact.js';
import { watchInMemory } from '../test/support/states.js';
import { table } from './markdown.js';

const { values } = parseArgs({
  options: {
    runs: { type: 'string', default: '200' },
    only: { type: 'string', default: '' },
    'drift-only': { type: 'boolean' },
  },
});
const KS = [1, 2, 3, 4, 6, 8, 12];
const SAMPLED = { mode: 'sampled', budget: 30_000 };

/** The first k at which five seeds do not agree. A graph that accepts at one k accepts at every larger one. */
async function varyingK(graph) {
  for (const k of KS) {
    const results = await overSeeds(5, (seed) => clusters(graph, { ...SAMPLED, k, seed }));
    const verdicts = new Set(results.map(({ verdict }) => verdict));
    if (verdicts.size > 1) return k;
    if (!verdicts.has('reject')) return undefined;
  }
}

async function watched(ask) {
  const watch = watchInMemory(ask);
  await overSeeds(Number(values.runs), () => watch.evaluate());
  return watch;
}

const rows = [];
for (const file of REAL_GRAPHS.filter((name) => new RegExp(values.only).test(name))) {
  const graph = await readGraph(dataPath(file));
  const baseline = await baselineOf(graph);
  const drifting = await watched((seed) => drift(graph, { baseline, seed }));
  const k = values['drift-only'] ? undefined : await varyingK(graph);
  const splitting = k && (await watched((seed) => clusters(graph, { ...SAMPLED, k, seed })));
  rows.push({
    Graph: file,
    'Alerts of drift': drifting.changes.length,
    k,
    'Runs against the state': splitting?.entries.filter(
      ({ outcome, state }) => state && outcome !== state,
    ).length,
    'Alerts of clusters': splitting?.changes.length,
  });
  console.error(JSON.stringify(rows.at(-1)));
}
console.log(table(rows));
if (rows.some((row) => row['Alerts of drift'] || row['Alerts of clusters'])) process.exitCode = 1;
