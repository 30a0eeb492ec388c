import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import neo4j from 'neo4j-driver';
import neo4j5 from 'neo4j-driver-5';
import lite from 'neo4j-driver-lite';
import { beforeAll, expect, test } from 'vitest';
import { Connection } from '../../src/adapters/neo4j/connection.js';
import { profile } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { cli, scratch } from '../../test/support/cli.js';
import { driver, env, server, store } from '../support/database.js';
import { relayTo } from '../support/proxy.js';
import { spyOn } from '../support/spy-driver.js';

const path = scratch();

beforeAll(() => store({ vertices: ['a', 'b'], edges: [{ source: 'a', target: 'b' }] }));

test('NEO4J_URI and an Aura file stand in for the address', async () => {
  const lines = [
    '# Wait 60 seconds before connecting',
    `NEO4J_URI=${server.url}`,
    `NEO4J_USERNAME=${server.username}`,
    `NEO4J_PASSWORD=${server.password}`,
    'AURA_INSTANCEID=1234abcd',
  ];
  writeFileSync(path('aura.txt'), `\ufeff${lines.join('\r\n')}`);
  for (const [args, environment] of [
    [[], { ...env, NEO4J_URI: server.url }],
    [['--credentials', path('aura.txt')], { NEO4J_PASSWORD: 'stale' }],
  ]) {
    const { code, stdout } = await cli(['info', ...args], { env: environment });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/has 2 vertices/)]);
    expect(stdout).not.toContain(server.password);
  }
});

// The Community Edition has no single sign-on, so it can only refuse a token.
test('a token is sent as a bearer token, and is not shown', async () => {
  const relay = await relayTo(server.url);
  let sent = '';
  relay.onData = (data) => (sent += data.toString('latin1'));
  const { code, stderr } = await cli(['info', relay.url], { env: { NEO4J_TOKEN: 'hunter2' } });
  await relay.close();
  expect([code, sent.includes('bearer'), sent.includes('hunter2')]).toEqual([3, true, true]);
  expect(stderr).toMatch(/NEO4J_AUTH/);
  expect(stderr).not.toContain('hunter2');
});

test.each([
  'bolt:/user:hunter2@host',
  'neo4j:user:hunter2@host',
  'bolt//user:hunter2@host',
  'blot://user:hunter2@host',
])('%s does not echo its password', async (address) => {
  const { code, stderr } = await cli(['info', address]);
  expect([code, stderr.includes('hunter2')]).toEqual([3, false]);
});

test('an outage of ten seconds is ridden out, with any driver', async () => {
  const relay = await relayTo(server.url);
  const drivers = [neo4j, neo4j5, lite].map((one) =>
    one.driver(relay.url, one.auth.basic(server.username, server.password)),
  );
  const graphs = await Promise.all(
    [...drivers.map((own) => ({ driver: own })), { ...server, url: relay.url }].map(openNeo4j),
  );
  relay.refusing = true;
  relay.cut();
  const [patient, hasty, starting] = await Promise.all([
    Promise.all(graphs.map((graph) => profile(graph, { timeoutMs: 60_000 }))),
    profile(graphs[0], { timeoutMs: 3000 }),
    cli(['profile', relay.url, '--timeout', '60s'], { env }),
    sleep(10_000).then(() => (relay.refusing = false)),
  ]);
  expect(patient.map(({ estimates }) => estimates.meanDegree.value)).toEqual([1, 1, 1, 1]);
  expect([hasty.verdict, starting.code]).toEqual(['inconclusive', 0]);
  await Promise.all([...drivers, graphs.at(-1)].map((one) => one.close()));
  await relay.close();
});

test('each read waits for what the one before it saw', async () => {
  const spy = spyOn(driver);
  await (await openNeo4j({ driver: spy.driver })).neighbors([0]);
  expect(spy.queries.map(({ session }) => session.bookmarks.length > 0)).toEqual(
    spy.queries.map((_, at) => at > 0),
  );
});

test("an unclassified failure does not blame the server's version", async () => {
  for (const text of ['RETURN 1 / 0', 'RETRUN 1']) {
    const { code, message } = await new Connection({ driver })
      .read({ text }, String)
      .catch((error) => error);
    expect([code, /5\.26 or later/.test(message)]).toEqual(['NEO4J_QUERY', false]);
  }
});
