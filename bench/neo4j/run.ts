// graphsonde beside its alternatives on a real Neo4j. It starts its own servers, so port 7687 must be free.
//   npm run bench -- [PART...] [--sizes 1e5,1e6] [--copies 10] [--against OTHER/dist] [--no-peers]
// The parts are audit, flat, clusters, which, foreground and balance; the default is all. The first two need GRAPHSONDE_DATA.
// `clusters` runs at every size, and the parts after it at the last. `--against` times another build's library beside
// this one's, and `--no-peers` leaves out GDS and the export. Each part replaces its own results in bench-results.json.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { plantedGraph } from '../../dist/index.js';
import { enlargedDblp, measureFlatness } from '../enlarged.js';
import { compareAudit } from './audit.js';
import { compareBalance } from './balance.js';
import { compareClusters } from './clusters.js';
import { withDatabase } from './database.js';
import { besideClusters } from './foreground.js';
import { plantedNodes } from './planted.js';
import { compareQueries } from './queries.js';
import { RESULTS, tablesOf } from './tables.js';

const PARTS = ['audit', 'flat', 'clusters', 'which', 'foreground', 'balance'];
const SAMPLE = 10_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: 'string', default: '1e5,1e6' },
    copies: { type: 'string', default: '10' },
    against: { type: 'string' },
    'no-peers': { type: 'boolean' },
  },
});
const unknown = positionals.find((part) => !PARTS.includes(part));
if (unknown) throw new Error(`There is no part ${unknown}. Choose among ${PARTS.join(', ')}.`);
const asks = (...parts) =>
  positionals.length === 0 || parts.some((part) => positionals.includes(part));
const sizes = values.sizes.split(',').map(Number);
const setup = { against: values.against, peers: !values['no-peers'] };

const earlier = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')) : {};
const results = {};
function keep(part, result) {
  results[part] = result;
  writeFileSync(RESULTS, JSON.stringify({ ...earlier, ...results }));
  console.error(`${new Date().toISOString()} measured ${part}`);
}

if (asks('audit'))
  keep('audit', await withDatabase(() => enlargedDblp(Number(values.copies)), setup, compareAudit));
if (asks('flat')) keep('flat', await measureFlatness());
for (const vertices of sizes) {
  const isLast = vertices === sizes.at(-1);
  if (!asks('clusters') && !(isLast && asks('which', 'foreground'))) continue;
  const graph = () => plantedGraph({ vertices });
  await withDatabase(graph, setup, async (database) => {
    const sample = await plantedNodes(database, vertices, SAMPLE);
    const runs = asks('clusters') ? await compareClusters(database, vertices, sample) : undefined;
    if (runs) keep('clusters', { ...results.clusters, [vertices]: runs });
    if (isLast && asks('foreground')) keep('foreground', await besideClusters(database, sample));
    if (isLast && asks('which'))
      keep('which', await compareQueries(database, vertices, sample, runs));
  });
}
if (asks('balance')) {
  const vertices = sizes.at(-1);
  // Camps of 40, so that there are triangles to count.
  const graph = () => plantedGraph({ vertices, clusters: vertices / 40, leak: 0.1, flip: 0.05 });
  keep('balance', { [vertices]: await withDatabase(graph, setup, compareBalance) });
}
console.log(tablesOf(results));
