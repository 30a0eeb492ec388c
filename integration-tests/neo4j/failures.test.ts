import neo4j from 'neo4j-driver';
import { beforeEach, expect, test } from 'vitest';
import { Connection } from '../../src/adapters/neo4j/connection.js';
import { clusters } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { cli } from '../../test/support/cli.js';
import { auth, cypher, driver, env, erase, server, store } from '../support/database.js';
import { relayTo } from '../support/proxy.js';
import { spyOn } from '../support/spy-driver.js';

beforeEach(() => store({ vertices: ['a', 'b'], edges: [{ source: 'a', target: 'b' }] }));

async function failureOf(args, environment = env) {
  const { code, stdout, stderr } = await cli(['clusters', ...args, '--k', 2], { env: environment });
  expect({ code, stdout }).toEqual({ code: 3, stdout: '' });
  expect(stderr).not.toMatch(new RegExp(`hunter2|${server.password}`));
  return stderr;
}

test.each(['bolt', 'neo4j'])('over %s://, each mistake is named with its fix', async (scheme) => {
  const url = server.url.replace('bolt', scheme);
  expect(await failureOf([url], { NEO4J_PASSWORD: 'hunter2' })).toMatch(
    /NEO4J_AUTH.*NEO4J_PASSWORD/,
  );
  expect(await failureOf([url, '--database', 'nope'])).toMatch(
    /NEO4J_UNKNOWN_DATABASE.*"nope".*"neo4j"/,
  );
  expect(await failureOf([url.replace('//', '//neo4j:hunter2@')])).toMatch(/NEO4J_AUTH/);
  expect(await failureOf([url, '--label', 'item'])).toMatch(/NEO4J_UNKNOWN_LABEL.*"item".*"Item"/);
  expect(await failureOf([url], {})).toMatch(/NEO4J_AUTH/);
  expect(await failureOf([url, '--type', 'LINK', '--type', 'KNOWS'])).toMatch(
    /NEO4J_UNKNOWN_TYPE.*"KNOWS".*"LINK"/,
  );

  const relay = await relayTo(url);
  await relay.close();
  expect(await failureOf([relay.url])).toMatch(/NEO4J_UNREACHABLE.*Bolt port/);
});

test('an empty graph is an error, not an answer', async () => {
  await cypher('MATCH ()-[r]->() DELETE r');
  expect(await failureOf([server.url])).toMatch(/EMPTY_GRAPH.*no relationships/);
  await erase();
  expect(await failureOf([server.url])).toMatch(/EMPTY_GRAPH.*no nodes/);
});

test('a cut connection is retried, and a server that stays away for as long as was asked', async () => {
  const relay = await relayTo(server.url);
  const relayed = neo4j.driver(relay.url, auth);
  const spy = spyOn(relayed, async (count) => {
    if (count !== 2) return;
    relay.silent = true;
    setTimeout(() => {
      relay.silent = false;
      relay.cut();
    }, 100);
  });
  const oracle = await openNeo4j({ driver: spy.driver, retryMs: 1000 });
  expect(spy.queries[2].text).toBe(spy.queries[1].text);
  await relay.close();
  const before = spy.queries.length;
  await expect(oracle.neighbors([0])).rejects.toMatchObject({ code: 'NEO4J_UNREACHABLE' });
  expect(spy.queries.length - before).toBe(3);
  await relayed.close();
});

test('a server that goes silent ends in the time budget, or in the query timeout', async () => {
  const relay = await relayTo(server.url);
  const oracle = await openNeo4j({
    ...server,
    url: relay.url,
    queryTimeoutMs: 2000,
    retryMs: 1000,
  });
  relay.silent = true;
  expect((await clusters(oracle, { k: 1, timeoutMs: 200 })).verdict).toBe('inconclusive');
  await expect(clusters(oracle, { k: 1 })).rejects.toMatchObject({
    code: expect.stringMatching(/NEO4J_(TIMEOUT|UNREACHABLE)/),
  });
  await oracle.close();
  await relay.close();
});

test('the server ends a query at its timeout, and refuses a write on a read', async () => {
  const connection = new Connection({ driver, queryTimeoutMs: 100 });
  const slow =
    'UNWIND range(1, 100000) AS a UNWIND range(1, 100000) AS b MATCH (n) RETURN sum(a % b)';
  await expect(connection.read({ text: slow }, String)).rejects.toMatchObject({
    code: 'NEO4J_TIMEOUT',
    cause: { code: expect.stringMatching(/TimedOut/) },
  });
  await expect(new Connection({ driver }).read({ text: 'CREATE ()' }, String)).rejects.toThrow(
    /AccessMode/,
  );
});
