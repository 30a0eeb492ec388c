// `audit` and exhaustive `clusters` on real graphs, beside loading each into graphology and running its Louvain.
//   GRAPHSONDE_DATA=… npm run bench:real -- [--only REGEX] [--rounds 3]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { readGraph } from '../dist/index.js';
import { dataPath, REAL_GRAPHS, withoutData } from '../test/support/data.js';
import { adjacencyOf, range } from '../test/support/exact.js';
import { table, whole } from './markdown.js';
import { measure, medianOf } from './measure.js';

const MOST_VERTICES = 50_000;

const { values } = parseArgs({
  options: { only: { type: 'string', default: '' }, rounds: { type: 'string', default: '3' } },
});
if (withoutData) throw new Error('Set GRAPHSONDE_DATA: see docs/development.md.');

const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
const rows = [];
for (const name of REAL_GRAPHS.filter((one) => new RegExp(values.only).test(one))) {
  const graph = await readGraph(dataPath(name));
  if (graph.vertexCount >= MOST_VERTICES) continue;
  // The baseline gets a clean edge list, and graphsonde the file as it is, with any signs.
  const plain = join(folder, 'edges.txt');
  const lists = await adjacencyOf(graph);
  writeFileSync(
    plain,
    lists.flatMap((list, a) => list.filter((b) => a < b).map((b) => `${a} ${b}\n`)).join(''),
  );
  const command = (seed, ...args) => [
    'dist/cli/graphsonde.cjs',
    ...args,
    dataPath(name),
    `--seed=${seed}`,
  ];
  const runs = { louvain: [], audit: [], clusters: [] };
  for (const seed of range(Number(values.rounds), 1)) {
    runs.louvain.push(await measure(['bench/louvain-file.js', plain]));
    runs.audit.push(await measure(command(seed, 'audit', '--json')));
    runs.clusters.push(await measure(command(seed, 'clusters', '--k=4', '--mode=exhaustive')));
  }
  const [louvain, audit, clusters] = Object.values(runs).map((own) => medianOf(own, 'ms'));
  const beside = (ms) => `${(ms / 1000).toFixed(1)} s (${(ms / louvain).toFixed(1)})`;
  rows.push({
    Graph: basename(name),
    Vertices: whole(graph.vertexCount),
    Shape: [...new Set(runs.audit.map(({ stdout }) => JSON.parse(stdout).estimates.shape))].join(
      ', ',
    ),
    Louvain: `${(louvain / 1000).toFixed(2)} s`,
    '`audit`': beside(audit),
    '`clusters`': beside(clusters),
  });
  console.error(Object.values(rows.at(-1)).join('  '));
}
rmSync(folder, { recursive: true });
console.log(table(rows));
