import neo4j from 'neo4j-driver';
import { describe, expect, test } from 'vitest';
import { neighborOracleContract, signedOracleContract } from '../../src/contract.js';
import { openNeo4j } from '../../src/neo4j.js';
import { range } from '../../test/support/exact.js';
import { auth, cypher, driver, erase, server, store } from '../support/database.js';
import { spyOn } from '../support/spy-driver.js';

describe.each([
  ['the whole database', {}, ''],
  [
    'a label and a type',
    { label: 'Item', types: ['LINK'] },
    'MATCH (a:Item) CREATE (a)-[:LINK]->(:Other), (a)-[:ELSE]->(a) WITH collect(a) AS all WITH all[0] AS a, all[5] AS b CREATE (a)-[:ELSE]->(b)',
  ],
])('contract, on %s', (_name, filter, clutter) => {
  const open = async (graph) => {
    await store(graph);
    if (clutter) await cypher(clutter);
    return openNeo4j({ ...server, ...filter, idProperty: 'name' });
  };
  for (const { name, run } of neighborOracleContract(open)) test(name, run);
});

describe('contract, with signs', () => {
  const open = async (graph) => {
    await store(graph);
    return openNeo4j({ ...server, idProperty: 'name', signs: {} });
  };
  for (const { name, run } of signedOracleContract(open)) test(name, run);
});

const PAIR = { vertices: ['a', 'b'], edges: [{ source: 'a', target: 'b' }] };

test.each([{}, { useBigInt: true }, { disableLosslessIntegers: true }])(
  "a caller's driver with %j works and stays open",
  async (config) => {
    await store(PAIR);
    const own = neo4j.driver(server.url.replace('bolt', 'neo4j'), auth, config);
    const oracle = await openNeo4j({ driver: own });
    const ids = (await cypher('MATCH (n) RETURN id(n) AS id')).map(({ id }) => String(id));
    const [a, b] = await oracle.slotsOf(ids);
    expect(await oracle.neighbors([a, b])).toEqual([{ neighbors: [b] }, { neighbors: [a] }]);
    expect(await oracle.namesOf([a, b])).toEqual(ids);
    await oracle.close();
    expect((await own.executeQuery('RETURN 1')).records).toHaveLength(1);
    await own.close();
  },
);

test('every query is a read with a timeout and metadata, in a named database after the first', async () => {
  await store(PAIR);
  const spy = spyOn(driver);
  await (await openNeo4j({ driver: spy.driver, queryTimeoutMs: 7000 })).neighbors([0]);
  expect(spy.queries.length).toBeGreaterThan(2);
  for (const [index, { session, transaction }] of spy.queries.entries()) {
    expect(session).toMatchObject({
      defaultAccessMode: 'READ',
      database: index > 0 ? 'neo4j' : undefined,
    });
    expect(transaction).toEqual({ timeout: 7000, metadata: { app: 'graphsonde' } });
  }
});

test.each(['a b', 'x`) DETACH DELETE n //', 'x\\u0060y', 'back\\slash', "it's $label"])(
  'the name %j stays a name',
  async (name) => {
    await erase();
    await cypher(
      'CREATE (a:$($name))-[:$($name)]->(b:$($name)), (a)-[:LINK]->(:Other) SET a[$name] = 1, b[$name] = 9007199254740993',
      { name },
    );
    const oracle = await openNeo4j({ driver, label: name, types: [name], idProperty: name });
    const [a, b] = await oracle.slotsOf(['1', '9007199254740993']);
    expect(await oracle.neighbors([a])).toEqual([{ neighbors: [b] }]);
    expect(await oracle.namesOf([b])).toEqual(['9007199254740993']);
    expect(await cypher('MATCH (n) RETURN count(n) AS nodes')).toEqual([{ nodes: 3 }]);
  },
);

test('an id property that is missing or shared is an error', async () => {
  await erase();
  await cypher("CREATE ({key: 'x'})-[:LINK]->({key: 'x'}), ()");
  const oracle = await openNeo4j({ driver, idProperty: 'key' });
  await expect(oracle.slotsOf(['x'])).rejects.toMatchObject({ code: 'NEO4J_ID_PROPERTY' });
  await expect(oracle.namesOf(range(oracle.slotCount))).rejects.toMatchObject({
    code: 'NEO4J_ID_PROPERTY',
  });
});
