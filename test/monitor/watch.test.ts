import { appendFileSync, copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { loadConfig } from '../../src/monitor/config.js';
import { History } from '../../src/monitor/history.js';
import { REGISTRY } from '../../src/runner/built-in.js';
import { balanceCheck } from '../../src/testers/signed/definition.js';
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

test('a source is chosen by the same options as on the command line', async () => {
  writeFileSync(
    path('orders.csv'),
    'order,item,w\n1,tea,2\n1,milk,1\n2,tea,1\n2,jam,4\n3,salt,1\n3,tea,1\n',
  );
  const watching = (fields, check) =>
    once(
      `sources: { s: { file: orders.csv, ${fields} } }\nchecks: { c: { source: s, check: ${check} } }`,
    );
  expect((await watching('through: order, exclude: [salt], dropHubs: 5', 'info')).stdout).toMatch(
    /3 vertices and 2 edges/,
  );
  expect((await watching('weight: w', 'profile')).stderr).toMatch(
    /INVALID_CONFIG[^]*cannot use weights/,
  );
  const neo4j =
    "url: 'neo4j://127.0.0.1:1', label: [A, B], where: 'x=1', edgeWhere: [y<2, z>3], excludeLabel: [C], excludeType: [T], token: '${T}'";
  writeFileSync(
    path('config.yaml'),
    `sources: { s: { ${neo4j} } }\nchecks: { c: { source: s, check: audit } }`,
  );
  expect(
    JSON.stringify(await loadConfig(path('config.yaml'), { T: 't' }, REGISTRY), [
      'checks',
      'job',
      'source',
      'options',
      'excludeLabels',
      'edgeWhere',
    ]),
  ).toContain('"excludeLabels":["C"],"edgeWhere":["y<2","z>3"]');
});

test('a verdict that the seed of the state does not confirm alerts nobody', async () => {
  const hook = await serveWebhook();
  writeFileSync(path('graph.csv'), BALANCED);
  const config = `${BASE}history: { file: noise.jsonl }\nwebhook: \${HOOK}`;
  await once(config, { HOOK: hook.url });
  const real = balanceCheck.run;
  vi.spyOn(balanceCheck, 'run').mockImplementationOnce(async (...args) => ({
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
  expect(new Set(entries.map(({ seed }) => seed)).size).toBe(3);
  expect(entries[3]).toMatchObject({ seed: entries[1].seed, replay: true });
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
  [
    BASE.replace('balance', 'audit, describe: [a]').replace(
      'file: graph.csv',
      'url: "kafka://127.0.0.1/t"',
    ),
    /checks\.camps\.describe: .*no properties/,
  ],
  [
    BASE.replace('balance', 'profile').replace(
      'file: graph.csv',
      'url: "kafka://127.0.0.1/t", read: sketch',
    ),
    /checks\.camps\.check: A sketch/,
  ],
  [
    BASE.replace('file: graph.csv', 'url: "kafka://127.0.0.1/t", sasl: hunter2'),
    /sources\.s\.sasl: sasl must be one of/,
  ],
  [
    BASE.replace('file: graph.csv', 'url: "kafka://127.0.0.1/t", group: { id: a }'),
    /sources\.s\.group\.stateTopic: /,
  ],
  [BASE.replace('file: graph.csv', 'url: "kafka://127.0.0.1"'), /sources\.s: A Kafka URL/],
  [BASE.replace('file: graph.csv', 'url: graph.csv'), /sources\.s: Give either a file/],
  [BASE.replace('graph.csv', 'graph.csv, signs: { merge: most }'), /sources\.s\.signs\.merge: /],
  [BASE.replace('balance', 'balance, seed: 1'), /checks\.camps\.seed: /],
  [BASE.replace('balance', 'clusters, k: 2, gap: 0.1, phi: 0.3'), /checks\.camps: Give gap or phi/],
  [BASE.replace('balance', 'which, vertices: [1], load: none.json'), /checks\.camps: Cannot read/],
  [BASE.replace('balance', 'around'), /checks\.camps\.vertices: /],
  [BASE.replace('balance', 'shape'), /checks\.camps\.check: .*one of audit/],
  [
    `${BASE}listen: 70000\nhistory: {}\nwebhook: ftp://x`,
    /listen: [^]*history\.file: [^]*webhook: /,
  ],
  ['', /the file: /],
  [`${BASE}sources: {}`, /line 3: .*already used/],
  ['sources:\n\ts: { file: a }', /line 2: .*a tab/],
  [BASE.replace('file: graph.csv', 'url: ${URL}'), /line 1: .*needs quotes/],
  [`${BASE}webhook: *hunter2`, /line 3: .*no anchor/],
  [`${BASE}\nlisten: hunter2`, /listen: .*\(line 4\)/],
  [
    BASE.replace('file: graph.csv', 'url: "kafka://127.0.0.1/t", sasl: plain'),
    /sources\.s\.sasl: SASL needs/,
  ],
  [
    BASE.replace(
      'file: graph.csv',
      'url: "kafka://127.0.0.1/t", checkpoint: c, group: { id: a, stateTopic: b }',
    ),
    /sources\.s: A group/,
  ],
  [
    `${BASE.replace('file: graph.csv', 'url: "kafka://127.0.0.1/t", checkpoint: ./h')}history: { file: h }`,
    /sources\.s\.checkpoint: history\.file writes the same file/,
  ],
  [
    BASE.replace('balance', 'balance, rules: { unbalancedShare: { over: 1 } }'),
    /rules\.unbalancedShare\.over: .*above, below/,
  ],
  [
    BASE.replace('balance', 'balance, rules: { unbalancedShare: { above: 0.1, below: 0.2 } }'),
    /swap them/,
  ],
])('config %# is refused at its field', async (config, message) => {
  const { code, stderr } = await once(config);
  expect([code, stderr]).toEqual([3, expect.stringMatching(message)]);
  expect(stderr).not.toContain('hunter2');
});

test('a field may have its units or its name in the library, and come from the environment', async () => {
  writeFileSync(
    path('fields.yaml'),
    `sources: { s: { url: 'bolt://127.0.0.1', types: KNOWS, queryTimeout: 5, maxDegree: '\${CAP}' } }
checks:
  a: { source: s, check: profile, timeout: 3m, cacheBytes: 1MB, budget: null }
  b: { source: s, check: profile, timeoutMs: 250, every: 90 }`,
  );
  const { checks } = await loadConfig(path('fields.yaml'), { CAP: '50' }, REGISTRY);
  expect(checks[0].job.source.options).toEqual({
    types: ['KNOWS'],
    queryTimeoutMs: 5000,
    maxDegree: 50,
  });
  expect(checks.map(({ everyMs, job }) => [everyMs, job.options])).toEqual([
    [300_000, { timeoutMs: 180_000, cacheBytes: 2 ** 20 }],
    [90_000, { timeoutMs: 250 }],
  ]);
});

test('every check can be watched, and exports its figures', async () => {
  await cli(['generate', path('three.csv'), '--vertices', 300, '--clusters', 3, '--flip', 0]);
  writeFileSync(path('names.txt'), '1\n299\n');
  const wanted = {
    audit: [
      {},
      { 'shape.few-clusters': 1, 'shape.mesh': 0, clusters: 3, 'factions.badTriangles': 0 },
    ],
    communities: [{}, { count: 3 }],
    around: [{ vertices: [1] }, { 'size.1': 100 }],
    profile: [{}, { isolatedShare: 0 }],
    drift: [{}, { 'changes.replacedShare': 0, isolatedShare: 0 }],
    balance: [{ tolerance: 0.5 }, { unsignedEdges: 0 }],
    factions: [{}, { badTriangles: 0 }],
    clusters: [{ k: 3 }, { clusters: 3 }],
    which: [{ k: 3, vertices: 'names.txt', save: 'kept.json' }, { learningLookups: 300 }],
    repair: [{ k: 3, vertices: [1] }, { addedEdges: 0 }],
    hierarchy: [{ k: 3 }, { outliers: 0 }],
    triangles: [{ k: 3, level: 'vertex' }, { 'vertexLevel.clusters': 3 }],
    info: [{}, { vertices: 300 }],
  };
  expect(Object.keys(wanted)).toEqual(REGISTRY.checks.map(({ name }) => name));
  const checks = Object.entries(wanted).map(([check, [fields]]) => [
    check,
    { source: 's', check, ...fields },
  ]);
  writeFileSync(
    path('all.yaml'),
    JSON.stringify({ sources: { s: { file: 'three.csv' } }, checks: Object.fromEntries(checks) }),
  );
  const { code, stdout } = await cli(['watch', path('all.yaml'), '--once', '--json']);
  const entries = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  for (const [check, [, figures]] of Object.entries(wanted)) {
    const { estimates, state } = entries.findLast((entry) => entry.check === check);
    expect([check, state]).toEqual([check, 'accept']);
    for (const [name, value] of Object.entries(figures))
      expect([name, estimates[name]?.value]).toEqual([name, value]);
  }
  expect(code).toBe(0);
  expect(JSON.parse(readFileSync(path('kept.json'), 'utf8')).k).toBe(3);
});

test('the example config is valid', async () => {
  expect(
    (await loadConfig('examples/graphsonde.yaml', { NEO4J_PASSWORD: 'x' }, REGISTRY)).checks,
  ).toHaveLength(3);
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
