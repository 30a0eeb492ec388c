// graphsonde beside its alternatives on a real Neo4j. It starts its own servers, so port 7687 must be free.
//   npm run bench -- [--sizes 1e5,1e6,4e6] [--balance-sizes 1e6] [--detail 1e6]
// `--detail` is the size at which `which` and the foreground load are measured too.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { plantedGraph } from '../../dist/index.js';
import { shuffle, streamsOf } from '../../src/core/random.js';
import { medianOf } from '../measure.js';
import { compareBalance } from './balance.js';
import { compareClusters } from './clusters.js';
import { withDatabase } from './database.js';
import { measureForeground } from './foreground.js';
import { timeQueries } from './queries.js';
import { RESULTS, tablesOf } from './tables.js';

const SAMPLE = 10_000;

const { values } = parseArgs({
  options: {
    sizes: { type: 'string', default: '1e5,1e6,4e6' },
    'balance-sizes': { type: 'string', default: '1e6' },
    detail: { type: 'string', default: '1e6' },
  },
});
const sizesIn = (text) => text.split(',').filter(Boolean).map(Number);

/** About `count` nodes with their planted clusters, in random order. */
async function nodesOf({ cypher }, vertices, count) {
  const nodes = await cypher(
    `MATCH (n) WITH id(n) AS id, toInteger(n.name) AS vertex WHERE vertex % toInteger($stride) = 0
     RETURN id, toInteger(4 * vertex / $vertices) AS cluster`,
    { vertices, stride: Math.max(1, Math.floor(vertices / count)) },
  );
  const order = Uint32Array.from(nodes.keys());
  shuffle(order, streamsOf('bench')('nodes'));
  return Array.from(order, (index) => nodes[index]);
}

const results = { clusters: {}, balance: {} };
const keep = (step) => {
  writeFileSync(RESULTS, JSON.stringify(results));
  console.error(`${new Date().toISOString()} measured ${step}`);
};

for (const vertices of sizesIn(values.sizes)) {
  await withDatabase(
    () => plantedGraph({ vertices }),
    async (database) => {
      const sample = await nodesOf(database, vertices, SAMPLE);
      const runs = (results.clusters[vertices] = await compareClusters(database, vertices, sample));
      keep(`clusters at ${vertices}`);
      if (vertices !== Number(values.detail)) return;
      results.foreground = await measureForeground(database, sample);
      keep('the foreground load');
      const slowest = Math.max(...Object.values(runs).map((own) => medianOf(own, 'ms')));
      const nodes = await nodesOf(database, vertices, vertices);
      results.queries = { vertices, ...(await timeQueries(database, nodes, slowest)) };
      keep('which');
    },
  );
}
for (const vertices of sizesIn(values['balance-sizes'])) {
  // Camps of 40, so that there are triangles to count.
  const graph = () => plantedGraph({ vertices, clusters: vertices / 40, leak: 0.1, flip: 0.05 });
  results.balance[vertices] = await withDatabase(graph, compareBalance);
  keep(`balance at ${vertices}`);
}
console.log(tablesOf(results));
