// What only the built command can show: its workers, under signals, stalled pipes and little memory.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { cli, scratch } from '../../test/support/cli.js';
import { SOON, startMonitor } from '../support/monitor-process.js';

const COMMAND = 'dist/cli/graphsonde.cjs';
const LITTLE_MEMORY = { NODE_OPTIONS: '--max-old-space-size=48' };
const path = scratch();

beforeAll(async () => {
  execFileSync('mkfifo', [path('stalled')]);
  writeFileSync(path('small.csv'), '1,2,1\n2,3,-1\n3,1,-1\n');
  await cli(['generate', path('large.csv'), '--vertices', 200_000]);
});

/** Its standard input stays open and silent. */
function start(args, env = {}) {
  const child = spawn(process.execPath, [COMMAND, ...args], { env });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, stderr }));
  return { child, ended };
}

const childrenOf = (pid) =>
  spawnSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' })
    .stdout.split('\n')
    .filter(Boolean)
    .map(Number);
const isRunning = (pid) =>
  /^[^Z]/.test(
    spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim(),
  );

test.each([
  ['standard input', () => ['profile', '-']],
  ['a pipe that nobody opens', () => ['audit', path('stalled')]],
  ['a table of vertices', () => ['info', path('small.csv'), '--vertex-table', path('stalled')]],
  ['a list of vertices', () => ['around', path('small.csv'), '--vertices', '-']],
  ['a large file', () => ['profile', path('large.csv')]],
])('--timeout holds while reading %s', async (_, args) => {
  expect(await start([...args(), '--timeout', '50ms']).ended).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/^error TIMEOUT: .*--timeout/),
  });
});

test.each(['SIGTERM', 'SIGINT', 'SIGKILL'])(
  '%s ends a command on a stalled pipe, and its worker',
  async (signal) => {
    const { child, ended } = start(['profile', path('stalled')]);
    await expect.poll(() => childrenOf(child.pid), SOON).toHaveLength(1);
    const [worker] = childrenOf(child.pid);
    await new Promise((resolve) => setTimeout(resolve, 1500));
    child.kill(signal);
    expect(await ended).toEqual({ code: null, signal, stderr: '' });
    await expect.poll(() => isRunning(worker), SOON).toBe(false);
  },
);

test.each([
  'audit <(cat "$2")',
  'audit /dev/fd/4 4<"$2"',
  'audit /dev/stdin < <(cat "$2")',
  'around "$2" --vertices <(echo 1)',
])('a shell may give a file as in: %s', (line) => {
  const args = ['-c', `"$0" "$1" ${line} --json`, process.execPath, COMMAND, path('small.csv')];
  expect(JSON.parse(execFileSync('bash', args)).graph).toEqual({ vertices: 3, edges: 3 });
});

test('running out of memory is an error that names the fix', async () => {
  expect(
    await start(['communities', path('large.csv'), '--csv'], LITTLE_MEMORY).ended,
  ).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/^error LIMIT_EXCEEDED: .*max-old-space-size[^\n]*\n$/),
  });
});

test('a monitor outlives a check that runs out of memory, a stalled pipe and a killed worker', async () => {
  const every = '300ms';
  const monitor = await startMonitor(
    path('limits.yaml'),
    {
      sources: {
        large: { file: 'large.csv' },
        stalled: { file: 'stalled' },
        small: { file: 'small.csv' },
      },
      checks: {
        greedy: { source: 'large', check: 'communities', mode: 'exhaustive' },
        waiting: { source: 'stalled', check: 'profile', timeout: '200ms', every },
        camps: { source: 'small', check: 'balance', every },
      },
    },
    LITTLE_MEMORY,
  );
  const last = (check) => monitor.runsOf(check).at(-1);
  await expect
    .poll(() => last('greedy'), SOON)
    .toMatchObject({ state: 'error', reason: expect.stringMatching(/^LIMIT_EXCEEDED/) });
  // More runs than Node has threads to lose to a pipe.
  await expect.poll(() => monitor.runsOf('waiting').length, SOON).toBeGreaterThan(5);
  expect(last('waiting').reason).toMatch(/^TIMEOUT/);

  for (const worker of childrenOf(monitor.pid)) spawnSync('kill', ['-KILL', String(worker)]);
  const runs = monitor.runsOf('camps').length;
  await expect.poll(() => monitor.runsOf('camps').length, SOON).toBeGreaterThan(runs + 3);
  expect(last('camps')).toMatchObject({ outcome: 'accept', state: 'accept' });
  expect(await monitor.get('/healthz')).toBe('ok\n');
  expect(await monitor.stop()).toBe(0);
});

test('SIGTERM ends a monitor that waits on a stalled pipe, and records nothing', async () => {
  const monitor = await startMonitor(path('stalled.yaml'), {
    history: { file: 'stalled.jsonl' },
    sources: { stalled: { file: 'stalled' } },
    checks: { waiting: { source: 'stalled', check: 'profile', timeout: '1d' } },
  });
  await new Promise((resolve) => setTimeout(resolve, 1500));
  expect(await monitor.stop()).toBe(0);
  expect(readFileSync(path('stalled.jsonl'), 'utf8')).toBe('');
});

test('a toy source and a toy check run in workers, from the command line and from a config', () => {
  const toy = (...args) =>
    execFileSync(process.execPath, ['--import', 'tsx', 'test/toy/program.ts', ...args], {
      encoding: 'utf8',
    });
  expect(toy('degree', 'ring://12', '--reach', '2', '--least', '4')).toMatch(/^Yes\./);
  writeFileSync(
    path('toy.yaml'),
    "sources: { s: { url: 'ring://12' } }\nchecks: { c: { source: s, check: degree, least: 2 } }",
  );
  expect(toy('watch', path('toy.yaml'), '--once')).toMatch(
    /c: accept\. The first vertex has degree 2/,
  );
});
