import { appendFileSync, copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { KINDS } from '../../src/monitor/checks.js';
import { loadConfig } from '../../src/monitor/config.js';
import { History } from '../../src/monitor/history.js';
import { cli, scratch } from '../support/cli.js';
import { changesIn, serveWebhook } from '../support/watching.js';

const path = scratch();
const BALANCED = '1,2,1\n2,3,-1\n3,1,-1\n';
const BASE =
  'sources: { s: { file: graph.csv } }\nchecks: { camps: { source: s, check: balance } }\n';

function once(config, env = {}) {
  writeFileSync(path('config.yaml'), config);
  return cli(['watch', path('config.yaml'), '--once'], { env });
}

test('--once gives the usual codes, and each confirmed change one alert', async () => {
  const hook = await serveWebhook();
  const codes = [];
  for (const graph of [
    BALANCED,
    BALANCED,
    '1,2,1\n2,3,1\n3,1,-1\n',
    '1,2,1\n2,3,1\n3,1,-1\n',
    '',
    BALANCED,
  ]) {
    writeFileSync(path('graph.csv'), graph);
    codes.push(
      (await once(`${BASE}history: { file: codes.jsonl }\nwebhook: \${HOOK}`, { HOOK: hook.url }))
        .code,
    );
  }
  expect(codes).toEqual([0, 0, 1, 1, 3, 0]);
  expect(changesIn(hook)).toEqual([
    'camps: accept to reject',
    'camps: reject to error',
    'camps: error to accept',
  ]);
  hook.refusing = true;
  writeFileSync(path('graph.csv'), '');
  const { stderr } = await once(`${BASE}history: { file: codes.jsonl }\nwebhook: \${HOOK}`, {
    HOOK: hook.url,
  });
  expect(stderr).toMatch(/webhook answered 500/);
  expect(stderr).not.toContain('hunter2');
});

test('a verdict that a fresh seed does not confirm alerts nobody', async () => {
  const hook = await serveWebhook();
  writeFileSync(path('graph.csv'), BALANCED);
  const config = `${BASE}history: { file: noise.jsonl }\nwebhook: \${HOOK}`;
  await once(config, { HOOK: hook.url });
  const real = KINDS.balance.run;
  vi.spyOn(KINDS.balance, 'run').mockImplementationOnce(async (...args) => ({
    ...(await real(...args)),
    verdict: 'reject',
  }));
  await once(config, { HOOK: hook.url });
  const entries = readFileSync(path('noise.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries.slice(2).map(({ outcome, state }) => [outcome, state])).toEqual([
    ['reject', 'accept'],
    ['accept', 'accept'],
  ]);
  expect(new Set(entries.map(({ seed }) => seed)).size).toBe(4);
  expect(hook.alerts).toEqual([]);
});

test.each([
  [BASE.replace('balance', 'clusters'), /checks\.camps\.k: k must be/],
  [BASE.replace('balance', 'balance, tolerence: 0.1'), /checks\.camps\.tolerence: .*no option/],
  [BASE.replace('balance', 'balance, every: soon'), /checks\.camps\.every: Give a duration/],
  [BASE.replace('balance', 'balance, rate: -1'), /checks\.camps\.rate/],
  [BASE.replace('source: s', 'source: t'), /checks\.camps\.source: .*one of: s/],
  [BASE.replace('file: graph.csv', 'url: "neo4j://127.0.0.1", lable: A'), /sources\.s: .*"lable"/],
  [
    BASE.replace('file: graph.csv', 'url: "neo4j://127.0.0.1", password: hunter2'),
    /sources\.s\.password: Secrets/,
  ],
  [
    BASE.replace('file: graph.csv', 'url: "neo4j://a:hunter2@127.0.0.1"'),
    /sources\.s\.url: Keep credentials/,
  ],
  [BASE.replace('graph.csv', '"${NOPE}"'), /sources\.s\.file: The environment has no NOPE/],
  [`${BASE}password: [hunter2`, /line \d: This is not valid YAML/],
  ['', /the file: /],
])('config %# is refused at its field', async (config, message) => {
  const { code, stderr } = await once(config);
  expect([code, stderr]).toEqual([3, expect.stringMatching(message)]);
  expect(stderr).not.toContain('hunter2');
});

test('the example config is valid', async () => {
  expect(
    (await loadConfig('examples/graphsonde.yaml', { NEO4J_PASSWORD: 'x' })).checks,
  ).toHaveLength(2);
});

test('a history of format 1 opens whole, survives a torn line and keeps its bound', async () => {
  // It must never be regenerated.
  const file = path('history.jsonl');
  copyFileSync('test/fixtures/history-v1.jsonl', file);
  const stored = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  appendFileSync(file, '{"version":1,"time":"20');
  const config = { file, maxSize: 20_000 };
  await (await History.open(config)).add(stored[0]);
  const history = await History.open(config);
  expect(history.of('camps')).toEqual([...stored, stored[0]]);

  for (let run = 0; run < 200; run++) await history.add({ ...stored[0], seed: String(run) });
  expect(statSync(file).size + statSync(`${file}.1`).size).toBeLessThanOrEqual(20_000);
  expect((await History.open(config)).of('camps').at(-1).seed).toBe('199');

  writeFileSync(file, '{"version":2}\n');
  await expect(History.open(config)).rejects.toMatchObject({ code: 'STATE_VERSION' });
  writeFileSync(file, BALANCED);
  await expect(History.open(config)).rejects.toMatchObject({ code: 'STATE_DAMAGED' });
});
