// How soon the command starts, and how soon the monitor answers /healthz while its heaviest check runs.
//   npm run bench:responsiveness -- [--against OTHER/dist/cli/graphsonde.cjs]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { median, quantile } from 'simple-statistics';
import { table } from './markdown.js';
import { timed } from './measure.js';

const STARTS = 41;
const PROBE_EVERY_MS = 20;

const { against } = parseArgs({ options: { against: { type: 'string' } } }).values;
const builds = { 'This build': 'dist/cli/graphsonde.cjs', ...(against && { Other: against }) };
const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
const path = (name) => join(folder, name);
const run = (command, ...args) =>
  execFileSync(process.execPath, [command, ...args], { env: {}, stdio: 'ignore' });

/** The builds take turns, so that a busy moment slows them alike. */
async function startTimes(args) {
  const times = Object.values(builds).map(() => []);
  for (let round = 0; round < STARTS; round++) {
    for (const [at, command] of Object.values(builds).entries())
      times[at].push((await timed(() => run(command, ...args))).ms);
  }
  return times.map(median);
}

/** Probes go out on a fixed schedule, so a stall delays all those that fall into it. */
async function healthTimes(command) {
  const monitor = spawn(process.execPath, [command, 'watch', path('config.yaml')], { env: {} });
  const [url] = /http:\/\/[\d.:]+/.exec(String(await once(monitor.stderr, 'data')));
  const probe = async () => (await timed(async () => (await fetch(`${url}/healthz`)).text())).ms;
  await probe();
  let finished = false;
  monitor.stdout.once('data', () => (finished = true));
  const probes = [];
  for (; !finished; await setTimeout(PROBE_EVERY_MS)) probes.push(probe());
  const times = await Promise.all(probes);
  monitor.kill();
  await once(monitor, 'exit');
  return times;
}

const row = (name, times) => ({
  Measure: name,
  ...Object.fromEntries(
    Object.keys(builds).map((build, at) => [build, `${Math.round(times[at])} ms`]),
  ),
});

try {
  writeFileSync(path('tiny.csv'), '1,2\n2,3\n3,1\n3,4\n');
  run(
    builds['This build'],
    'generate',
    path('large.csv'),
    '--triangles',
    '--vertices',
    '120000',
    '--degree',
    '12',
    '--leak',
    '0.004',
  );
  writeFileSync(
    path('config.yaml'),
    'listen: 0\nsources: { s: { file: large.csv } }\nchecks: { c: { source: s, check: triangles, k: 4, timeout: 10m } }',
  );
  const rows = [
    row('`--version`', await startTimes(['--version'])),
    row('`info`, 4 edges', await startTimes(['info', path('tiny.csv')])),
    row('`clusters`, 4 edges', await startTimes(['clusters', path('tiny.csv'), '--k', '1'])),
  ];
  const health = [];
  for (const command of Object.values(builds)) health.push(await healthTimes(command));
  for (const [name, share] of [
    ['median', 0.5],
    ['99th percentile', 0.99],
    ['slowest', 1],
  ])
    rows.push(
      row(
        `\`/healthz\`, ${name}`,
        health.map((times) => quantile(times, share)),
      ),
    );
  console.log(`${table(rows)}\n\nProbes: ${health.map(({ length }) => length).join(', ')}`);
} finally {
  rmSync(folder, { recursive: true });
}
