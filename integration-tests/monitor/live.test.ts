import { existsSync, readFileSync } from 'node:fs';
import neo4j from 'neo4j-driver';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cli, scratch } from '../../test/support/cli.js';
import { eachPlantedEdge } from '../../test/support/families.js';
import { changesIn, serveWebhook } from '../../test/support/watching.js';
import { startBroker } from '../support/broker.js';
import { SOON, startMonitor } from '../support/monitor-process.js';
import { withOutage } from '../support/outage.js';
import { startNeo4j } from '../support/start-neo4j.js';

const path = scratch();
let broker, database;
beforeAll(async () => void ([broker, database] = await Promise.all([startBroker(), startNeo4j()])));
afterAll(() => Promise.all([broker.stop(), database.container.stop()]));

/** In one transaction, so that no run sees a graph in between. */
async function rewireIntoSix({ url, username, password }) {
  const driver = neo4j.driver(url, neo4j.auth.basic(username, password));
  const { records } = await driver.executeQuery('MATCH (n) RETURN id(n) ORDER BY n.id');
  const pairs = [];
  eachPlantedEdge({ vertices: records.length, clusters: 6 }, (a, b) =>
    pairs.push([records[a].get(0), records[b].get(0)]),
  );
  await driver.executeQuery(
    `CALL () { MATCH ()-[r]->() DELETE r } UNWIND $pairs AS pair
     MATCH (a) WHERE id(a) = pair[0] MATCH (b) WHERE id(b) = pair[1] CREATE (a)-[:LINK]->(b)`,
    { pairs },
  );
  await driver.close();
}

test('a monitor beside a live Neo4j and a live topic', { timeout: 900_000 }, async () => {
  const { server } = database;
  const hook = await serveWebhook();
  const env = { NEO4J_PASSWORD: server.password, HOOK: hook.url };
  await cli(['generate', server.url, '--vertices', 12_000], { env });
  const topic = await broker.topic(3);
  const edges = [];
  eachPlantedEdge({ vertices: 2000, clusters: 50 }, (source, target) =>
    edges.push({ source, target, sign: 1 }),
  );
  await broker.send(
    topic,
    edges.map((edge, index) => (index % 50 ? edge : { ...edge, sign: -1 })),
  );
  const configEvery = (every) => ({
    history: { file: 'history.jsonl' },
    webhook: '${HOOK}',
    grace: '2s',
    sources: {
      db: { url: server.url, password: '${NEO4J_PASSWORD}' },
      stream: { url: broker.url(topic), checkpoint: 'stream.state' },
    },
    checks: {
      shape: { source: 'db', check: 'clusters', k: 4, mode: 'sampled', every },
      camps: { source: 'stream', check: 'balance', tolerance: 0.15, mode: 'sampled', every },
    },
  });

  // An unchanged graph raises nothing.
  const busy = await startMonitor(path('config.yaml'), configEvery('100ms'), env);
  await expect
    .poll(() => Math.min(busy.runsOf('shape').length, busy.runsOf('camps').length), {
      ...SOON,
      timeout: 600_000,
    })
    .toBeGreaterThanOrEqual(200);
  expect(hook.alerts).toEqual([]);
  expect(await busy.stop()).toBe(0);
  expect(existsSync(path('stream.state'))).toBe(true);

  // Each change raises one alert within two periods, of up to three runs each. The first may straddle the change.
  const monitor = await startMonitor(path('config.yaml'), configEvery('2s'), env);
  const expectChange = async (check, make) => {
    const known = hook.alerts.length;
    await make();
    const runs = monitor.runsOf(check).length;
    await expect
      .poll(() => changesIn(hook).slice(known), SOON)
      .toEqual([`${check}: accept to reject`]);
    const states = () => monitor.runsOf(check).map(({ state }) => state);
    await expect.poll(() => states().slice(0, runs + 6), SOON).toContain('reject');
  };
  await expectChange('shape', () => rewireIntoSix(server));
  await expectChange('camps', () =>
    broker.send(
      topic,
      edges.filter((_, index) => index % 3 === 0).map((edge) => ({ ...edge, sign: -1 })),
    ),
  );

  // A server that is down is an error and no verdict, and the monitor recovers by itself.
  for (const [{ container }, check, source] of [
    [database, 'shape', 'db'],
    [broker, 'camps', 'stream'],
  ]) {
    const known = hook.alerts.length;
    await withOutage(container, async () => {
      await expect
        .poll(() => changesIn(hook).slice(known), SOON)
        .toEqual([`${check}: reject to error`]);
      const metrics = await monitor.get('/metrics');
      expect(metrics).toContain(`graphsonde_source_up{source="${source}"} 0`);
      expect(metrics).toContain(`graphsonde_check_verdict{check="${check}",verdict="reject"} 0`);
      expect(await monitor.get('/healthz')).toBe('ok\n');
    });
    await expect
      .poll(() => changesIn(hook).slice(known + 1), SOON)
      .toEqual([`${check}: error to reject`]);
  }
  const served = (await monitor.get('/metrics')) + (await monitor.get('/'));
  expect(served).toContain('graphsonde_source_consumer_lag_messages{source="stream"} 0');
  expect(await monitor.stop()).toBe(0);

  const history = readFileSync(path('history.jsonl'), 'utf8');
  expect(
    history
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([...busy.runs, ...monitor.runs]);
  expect(history + served + monitor.stderr + JSON.stringify(hook.alerts)).not.toMatch(
    new RegExp(`hunter2|${server.password}`),
  );
});
