import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { drift } from '../../src/index.js';
import { openKafka } from '../../src/kafka.js';
import { baselineOf, flipped, realEdges } from '../../test/support/changes.js';
import { scratch } from '../../test/support/cli.js';
import { LEIDEN, withoutData } from '../../test/support/data.js';
import { howMany, overSeeds, range } from '../../test/support/exact.js';
import { changesIn, serveWebhook } from '../../test/support/watching.js';
import { startBroker } from '../support/broker.js';
import { SOON, startMonitor } from '../support/monitor-process.js';

const path = scratch();
const every = '200ms';
let broker;
beforeAll(async () => void (broker = await startBroker()));
afterAll(() => broker.stop());

const events = (edges) =>
  edges.map(([source, target, sign]) => ({
    key: `${source} ${target}`,
    value: JSON.stringify({ source, target, sign }),
  }));
const RING = range(3000).map((at) => [
  at % 1000,
  (at + 1 + Math.floor(at / 1000)) % 1000,
  at % 7 ? 1 : -1,
]);
const metricOf = async (monitor, series) =>
  Number(
    (await monitor.get('/metrics'))
      .split('\n')
      .find((line) => line.startsWith(`graphsonde_${series} `))
      ?.split(' ')[1],
  );
const moreRuns = async (monitor, check, count) => {
  const runs = monitor.runsOf(check).length;
  await expect.poll(() => monitor.runsOf(check).length, SOON).toBeGreaterThanOrEqual(runs + count);
};

test('a webhook that hangs stalls nothing, and its alert and the baseline survive kill -9', async () => {
  const hook = Object.assign(await serveWebhook(), { hanging: true });
  const topic = await broker.topic(3);
  await broker.send(topic, events(RING));
  const config = {
    history: { file: 'hanging.jsonl' },
    webhook: '${HOOK}',
    sources: { s: { url: broker.url(topic), checkpoint: 'hanging.state' } },
    checks: { d: { check: 'drift', rolling: 'always', every } },
  };
  const first = await startMonitor(path('hanging.yaml'), config, { HOOK: hook.url });
  await moreRuns(first, 'd', 3);
  await broker.send(topic, events(flipped(RING, 0.2, 1)));
  await expect.poll(() => metricOf(first, 'webhook_undelivered_alerts'), SOON).toBe(1);
  await moreRuns(first, 'd', 2);
  // The first attempt is still hanging.
  expect(await metricOf(first, 'webhook_failures_total')).toBe(0);
  await expect.poll(() => metricOf(first, 'webhook_failures_total'), SOON).toBe(1);

  for (const shared of [
    { history: config.history, sources: { s: { file: 'x' } } },
    { sources: config.sources },
  ]) {
    writeFileSync(path('second.yaml'), JSON.stringify(shared));
    const { status, stderr } = spawnSync(process.execPath, [
      'dist/cli/graphsonde.cjs',
      'watch',
      path('second.yaml'),
      '--once',
    ]);
    expect([status, String(stderr)]).toEqual([3, expect.stringMatching(/STATE_IN_USE.*hanging\./)]);
  }

  await first.stop('SIGKILL');
  hook.hanging = false;
  const second = await startMonitor(path('hanging.yaml'), config, { HOOK: hook.url });
  await moreRuns(second, 'd', 3);
  expect(second.runs.at(-1)).toMatchObject({
    state: 'reject',
    reason: expect.stringMatching(/of the signs have changed/),
  });
  expect(changesIn(hook)).toEqual(['d: accept to reject']);
});

test('SIGHUP reloads, and keeps the old config if the new one is bad', async () => {
  writeFileSync(path('ring.csv'), RING.join('\n'));
  const sources = { s: { file: 'ring.csv' } };
  const monitor = await startMonitor(path('reload.yaml'), {
    sources,
    checks: { a: { check: 'info', every } },
  });
  await moreRuns(monitor, 'a', 2);
  monitor.reload('sources: [');
  await expect
    .poll(() => monitor.stderr, SOON)
    .toMatch(/INVALID_CONFIG: The earlier config goes on running[^]*line 1/);
  await moreRuns(monitor, 'a', 2);
  expect(await metricOf(monitor, 'config_last_reload_successful')).toBe(0);

  monitor.reload({
    history: { file: 'reload.jsonl' },
    sources,
    checks: { b: { check: 'profile', every } },
  });
  await moreRuns(monitor, 'b', 2);
  const runs = monitor.runsOf('a').length;
  await moreRuns(monitor, 'b', 3);
  expect(monitor.runsOf('a')).toHaveLength(runs);
  expect(await metricOf(monitor, 'config_last_reload_successful')).toBe(1);
  expect(await monitor.get('/metrics')).not.toContain('check_verdict{check="a"');
  expect(await monitor.stop()).toBe(0);
  expect(readFileSync(path('reload.jsonl'), 'utf8')).toContain('"check":"b"');
});

test('a burst of bad messages and a checkpoint that cannot be written are errors, and every query has its metrics', async () => {
  const topic = await broker.topic(3);
  await broker.send(
    topic,
    events(RING).map((event) => ({ ...event, timestamp: String(Date.now() - 3_600_000) })),
  );
  const monitor = await startMonitor(path('faults.yaml'), {
    sources: {
      s: { url: broker.url(topic), checkpoint: 'faults.state', checkpointEvery: '100ms' },
    },
    checks: { faults: { check: 'drift', every } },
  });
  const last = () => `${monitor.runs.at(-1)?.state} ${monitor.runs.at(-1)?.reason}`;
  await expect.poll(last, SOON).toMatch(/^accept/);
  expect(
    await metricOf(monitor, 'source_newest_event_age_seconds{source="s"}'),
  ).toBeGreaterThanOrEqual(3600);
  expect(await monitor.get('/')).toMatch(/lag 0 messages · newest event \d+(\.\d)? min ago/);
  expectEveryQueryToAnswer(await monitor.get('/metrics'));

  mkdirSync(path('faults.state.partial'));
  await broker.send(topic, events(RING.slice(0, 1)));
  await expect.poll(last, SOON).toMatch(/^error FILE_UNWRITABLE/);
  expect(await metricOf(monitor, 'source_checkpoint_failures_total{source="s"}')).toBeGreaterThan(
    0,
  );
  rmSync(path('faults.state.partial'), { recursive: true });
  await expect.poll(last, SOON).toMatch(/^accept/);

  await broker.send(
    topic,
    range(100).map(() => ({ value: '{' })),
  );
  await expect.poll(last, SOON).toMatch(/^error KAFKA_BAD_MESSAGES: 100 of 3101 .*Of the last/);
  expect(await metricOf(monitor, 'source_recent_unreadable_ratio{source="s"}')).toBeCloseTo(0.1, 2);
  await broker.send(topic, events(RING));
  await expect.poll(last, SOON).toMatch(/^accept/);
});

/** Prometheus's own engine runs each of the dashboard's queries, and each selector of the alert rules, on a real scrape. */
function expectEveryQueryToAnswer(metrics) {
  const dashboard = JSON.parse(readFileSync('examples/grafana-dashboard.json', 'utf8'));
  const queries = [
    ...dashboard.panels.flatMap(({ targets }) => targets.map(({ expr }) => expr)),
    ...dashboard.templating.list.flatMap(
      ({ query }) => /^label_values\((.*), \w+\)$/.exec(query)?.[1] ?? [],
    ),
    ...parse(readFileSync('examples/alerts.yaml', 'utf8')).groups[0].rules.flatMap(
      ({ expr }) => expr.match(/graphsonde_\w+({.*?})?/g) ?? [],
    ),
  ];
  const samples = [...metrics.matchAll(/^(graphsonde_.*) (\S+)$/gm)];
  const suite = {
    interval: '1m',
    input_series: samples.map(([, series, value]) => ({
      series,
      values: `${value} ${value} ${value}`,
    })),
    promql_expr_test: queries.map((query) => ({
      expr: `count(${query.replaceAll('$check', '.*').replaceAll('$estimate', 'modularity')}) > bool 0`,
      eval_time: '2m',
      exp_samples: [{ labels: '{}', value: 1 }],
    })),
  };
  expect(queries.length).toBeGreaterThan(25);
  writeFileSync(path('queries.yaml'), JSON.stringify({ tests: [suite] }));
  execFileSync('promtool', ['test', 'rules', path('queries.yaml')]);
}

test.skipIf(withoutData)(
  "flipping 3 % of Slashdot's signs in a topic is reported in 19 of 20 seeds",
  async () => {
    const hook = await serveWebhook();
    const edges = realEdges(LEIDEN.Slashdot.file, 3);
    const topic = await broker.topic(3);
    await broker.send(topic, events(edges));
    const read = () => openKafka({ brokers: broker.brokers, topic, signs: {} });
    const before = await read();
    const baselines = await overSeeds(20, (seed) => baselineOf(before, { seed: 300 + seed }));
    const config = {
      webhook: '${HOOK}',
      sources: { s: { url: broker.url(topic) } },
      checks: { slashdot: { check: 'drift', every: '2s' } },
    };
    const monitor = await startMonitor(path('slashdot.yaml'), config, { HOOK: hook.url });
    await moreRuns(monitor, 'slashdot', 2);

    await broker.send(
      topic,
      events(flipped(edges, 0.03, 300).filter(([, , sign], at) => sign !== edges[at][2])),
    );
    await expect.poll(() => changesIn(hook), SOON).toEqual(['slashdot: accept to reject']);
    expect(hook.alerts[0].text).toMatch(/of the signs have changed/);
    await monitor.stop();
    const after = await read();
    const results = await overSeeds(20, (seed) => drift(after, { baseline: baselines[seed - 1] }));
    expect(howMany(results, ({ verdict }) => verdict === 'reject')).toBeGreaterThanOrEqual(19);
  },
);
