import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FileLock } from '../../src/io/lock.js';
import { rewired } from '../support/changes.js';
import { cli, scratch } from '../support/cli.js';
import { eachPlantedEdge } from '../support/families.js';
import { changesIn, serveWebhook } from '../support/watching.js';

const path = scratch();
const EDGES = [];
eachPlantedEdge({ vertices: 400, clusters: 8, degree: 8 }, (a, b) =>
  EDGES.push([`v${a}`, `v${b}`]),
);

/** Gives a function that writes these edges, and runs the config once. */
function watching(name, config, hook = undefined) {
  const all = {
    history: { file: `${name}.jsonl` },
    sources: { [name]: { file: `${name}.csv` } },
    ...(hook && { webhook: '${HOOK}' }),
    ...config,
  };
  writeFileSync(path(`${name}.yaml`), JSON.stringify(all));
  return (edges, ...flags) => {
    writeFileSync(path(`${name}.csv`), edges.join('\n'));
    return cli(['watch', path(`${name}.yaml`), ...(flags.length > 0 ? flags : ['--once'])], {
      env: { HOOK: hook?.url },
    });
  };
}

const grown = (steps) =>
  EDGES.concat(
    Array.from({ length: 8 * steps }, (_, at) => [`v${at}`, `v${(at * 7 + 201) % 400}`]),
  );

/**
 * A step of growth moves the modularity by half the tolerance, which a rare seed cannot tell from all of it.
 * A config takes no seed, but a baseline keeps its own, also when it is renewed.
 */
async function seedBaseline(name, file) {
  writeFileSync(path(`${name}.csv`), EDGES.join('\n'));
  await cli(['drift', path(`${name}.csv`), '--save', path(file), '--seed', 1]);
}

test('a source alone is watched for drift: slow growth is no alarm, and a bad import is', async () => {
  const hook = await serveWebhook();
  const once = watching('alone', {}, hook);
  await seedBaseline('alone', 'alone-drift.baseline.json');
  for (const steps of [0, 1, 2, 3, 4]) expect((await once(grown(steps))).code).toBe(0);
  const kept = readFileSync(path('alone-drift.baseline.json'), 'utf8');
  expect(kept).toMatch(/"seed": ?"1"/);
  for (let run = 0; run < 2; run++) expect((await once(rewired(grown(4), 0.3, 1))).code).toBe(1);
  expect(readFileSync(path('alone-drift.baseline.json'), 'utf8')).toBe(kept);
  expect((await once(grown(4))).code).toBe(0);

  expect(changesIn(hook)).toEqual([
    'alone-drift: accept to reject',
    'alone-drift: reject to accept',
  ]);
  const [{ text, changes, vertices }] = hook.alerts;
  expect(text).toMatch(
    /of the edges are gone.*modularity fell from 0\.\d+ to 0\.\d+.*Look at: v\d+, /,
  );
  const { from, to } = changes.find(({ estimate }) => estimate === 'modularity');
  expect(from - to).toBeGreaterThan(0.1);
  expect(vertices).toHaveLength(10);
});

test('a fixed baseline adds slow growth up, and a damaged one stops the start', async () => {
  const once = watching('fixed', { checks: { d: { check: 'drift', baseline: 'kept.json' } } });
  await seedBaseline('fixed', 'kept.json');
  const codes = [];
  for (const steps of [0, 1, 4]) codes.push((await once(grown(steps))).code);
  expect(codes).toEqual([0, 0, 1]);
  const damaged = readFileSync(path('kept.json'), 'utf8').slice(0, -40);
  writeFileSync(path('kept.json'), damaged);
  expect(await once(EDGES)).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/STATE_DAMAGED.*kept\.json/),
  });
  expect(readFileSync(path('kept.json'), 'utf8')).toBe(damaged);
});

test('a rule is judged on its interval, and its alert says from what to what', async () => {
  const hook = await serveWebhook();
  const rule = (rules, more) => ({ checks: { p: { check: 'profile', rules, ...more } } });
  const once = watching('rule', rule({ meanDegree: { below: 6 } }), hook);
  expect((await once(EDGES)).code).toBe(0);
  expect((await once(EDGES.filter((_, at) => at % 2))).code).toBe(1);
  expect(hook.alerts.map(({ text }) => text)).toEqual([
    expect.stringMatching(
      /A rule is broken: meanDegree is \d\.?\d*, below 6\..*Moved: meanDegree from \d\.?\d* to \d/,
    ),
  ]);
  // No vertex lacks an edge, but a sample cannot show that the share is below 0.01 %.
  const close = await watching(
    'close',
    rule({ isolatedShare: { above: 0.0001 } }, { mode: 'sampled' }),
  )(EDGES);
  expect([close.code, close.stdout]).toEqual([2, expect.stringMatching(/too close to 0\.0001/)]);
  const misspelt = await watching('typo', rule({ meanDegre: { above: 1 } }))(EDGES);
  expect([misspelt.code, misspelt.stdout]).toEqual([
    2,
    expect.stringMatching(/Did you mean "meanDegree"/),
  ]);
});

test('an alert that was refused is delivered after a restart, once and in order', async () => {
  const hook = await serveWebhook();
  const once = watching('late', {}, hook);
  await once(EDGES);
  hook.refusing = true;
  await once(rewired(EDGES, 0.3, 1));
  await once(EDGES);
  expect(hook.alerts).toEqual([]);
  hook.refusing = false;
  await once(EDGES);
  await once(EDGES);
  expect(changesIn(hook)).toEqual(['late-drift: accept to reject', 'late-drift: reject to accept']);
  expect(existsSync(path('late.jsonl.outbox'))).toBe(false);
});

test('an outbox of format 1 is delivered, and the states of a history of format 1 are kept', async () => {
  // Neither must ever be regenerated.
  copyFileSync('test/fixtures/outbox-v1.json', path('old.jsonl.outbox'));
  copyFileSync('test/fixtures/history-v1.jsonl', path('old.jsonl'));
  const hook = await serveWebhook();
  const once = watching('old', { checks: { camps: { check: 'balance' } } }, hook);
  const { state } = JSON.parse(readFileSync(path('old.jsonl'), 'utf8').trim().split('\n').at(-1));
  await once(['1,2,1', '2,3,1', `3,1,${state === 'accept' ? -1 : 1}`]);
  expect(changesIn(hook)).toEqual([
    'people-drift: accept to reject',
    `camps: ${state} to ${state === 'accept' ? 'reject' : 'accept'}`,
  ]);
  writeFileSync(path('old.jsonl.outbox'), '{"format":"graphsonde-outbox","version":2}');
  expect((await once(EDGES)).stderr).toMatch(/STATE_VERSION/);
});

test('a history is not shared, and --check neither minds that nor writes', async () => {
  const once = watching('shared', {});
  expect(await once(EDGES, '--check')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/is valid: shared-drift runs drift/),
  });
  expect(existsSync(path('shared.jsonl'))).toBe(false);
  const lock = await FileLock.take(path('shared.jsonl'));
  expect(await once(EDGES)).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/STATE_IN_USE.*shared\.jsonl/),
  });
  expect((await once(EDGES, '--check')).code).toBe(0);
  await lock.release();
  expect((await once(EDGES)).code).toBe(0);
  const nowhere = watching('nowhere', {
    sources: { s: { url: 'kafka://127.0.0.1:1/t', checkpoint: 'none/state' } },
  });
  for (const flag of ['--check', '--once'])
    expect((await nowhere([], flag)).stderr).toMatch(/^error FILE_UNWRITABLE/);
});

test('a lock that another has taken over forbids the next write', async () => {
  const first = await FileLock.take(path('file'));
  rmSync(path('file.lock'));
  const second = await FileLock.take(path('file'));
  await expect(first.verify()).rejects.toMatchObject({ code: 'STATE_IN_USE' });
  await first.release();
  await expect(second.verify()).resolves.toBeUndefined();
  await second.release();
});

test('logs are JSON on request, errors too', async () => {
  const lines = ({ stdout, stderr }) =>
    (stdout + stderr)
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  expect(lines(await watching('json', {})(EDGES, '--once', '--log-format', 'json'))).toMatchObject([
    { outcome: 'accept' },
    { state: 'accept' },
  ]);
  expect(
    lines(await watching('json', { listen: 'x' })(EDGES, '--log-format', 'json')),
  ).toMatchObject([{ level: 'error', code: 'INVALID_CONFIG' }]);
});
