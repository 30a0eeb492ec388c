// Loading edge lists of one and of ten million edges, and a GraphML file.
//   npm run bench:files -- [--against OTHER/dist/index.js] [--graphology]      (graphology needs about 8 GB)
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { measure, medianOf } from './measure.js';

const ROUNDS = 5;
const { values } = parseArgs({
  options: { against: { type: 'string' }, graphology: { type: 'boolean' } },
});
const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));

async function load(way, file, { build = [], flags = [] } = {}) {
  const { stdout, megabytes } = await measure([
    ...flags,
    'bench/files-worker.js',
    way,
    file,
    ...build,
  ]);
  return { ms: Number(stdout), megabytes };
}

async function edgeList(millions) {
  const file = join(folder, `${millions}.tsv`);
  const generated = await measure([
    'dist/cli/graphsonde.cjs',
    'generate',
    file,
    '--vertices',
    String(125_000 * millions),
    '--json',
  ]);
  const { edges } = JSON.parse(generated.stdout).graph;
  const [ours, other] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await load('graphsonde', file));
    if (values.against)
      other.push(await load('graphsonde', file, { build: [resolve(values.against)] }));
  }
  const ms = medianOf(ours, 'ms');
  const theirs =
    values.graphology &&
    (await load('graphology', file, { flags: ['--max-old-space-size=14000'] }));
  return {
    ms: Math.round(ms),
    'million edges/s': Number((edges / ms / 1000).toFixed(2)),
    'peak B/edge': Math.round((medianOf(ours, 'megabytes') * 2 ** 20) / edges),
    ...(values.against && { 'other build, ms': Math.round(medianOf(other, 'ms')) }),
    ...(theirs && { 'graphology, times as long': Number((theirs.ms / ms).toFixed(1)) }),
  };
}

/** The million edges with a weight each, as networkx writes them. The memory is that of the whole process. */
async function graphml() {
  const pairs = readFileSync(join(folder, '1.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const nodes = [...new Set(pairs.flat())].map((id) => `    <node id="n${id}" />\n`);
  const edges = pairs.map(
    ([a, b], at) =>
      `    <edge source="n${a}" target="n${b}">\n      <data key="d0">${at % 5 ? 1 : -1}</data>\n    </edge>\n`,
  );
  const file = join(folder, 'graph.graphml');
  const key = '<key id="d0" for="edge" attr.name="weight" attr.type="long" />';
  writeFileSync(
    file,
    `<graphml>\n  ${key}\n  <graph>\n${nodes.join('')}${edges.join('')}  </graph>\n</graphml>\n`,
  );
  const textMegabytes = statSync(file).size / 2 ** 20;
  const { ms, megabytes } = await load('signs', file);
  return {
    ms: Math.round(ms),
    'text, MB': Math.round(textMegabytes),
    'peak over text': Number((megabytes / textMegabytes).toFixed(2)),
  };
}

try {
  console.table({ '1 million edges': await edgeList(1), '10 million edges': await edgeList(10) });
  console.table({ 'GraphML with signs': await graphml() });
} finally {
  rmSync(folder, { recursive: true });
}
