import { beforeAll, describe, expect, test } from 'vitest';
import { randomBelow, streamsOf } from '../../src/core/random.js';
import { clusters, communities, profile } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { EdgeSampler } from '../../src/oracle/edge-sampler.js';
import { VertexSampler } from '../../src/oracle/sampler.js';
import { cli } from '../../test/support/cli.js';
import { chiSquareScore, range } from '../../test/support/exact.js';
import { weightedEdgesOf } from '../../test/support/files.js';
import { metered } from '../../test/support/metering.js';
import { expectedEdges } from '../../test/support/shaping.js';
import {
  cypher,
  driver,
  env,
  erase,
  profile as planOf,
  server,
  storeProperties,
} from '../support/database.js';
import { spyOn } from '../support/spy-driver.js';

const NODE_CONDITIONS = {
  'age>=40': ({ age }) => age >= 40,
  'city=Oslo': ({ city }) => city === 'Oslo',
  'city!=Oslo': ({ city }) => city !== undefined && city !== 'Oslo',
  'active=true': ({ active }) => active,
};
const EDGE_CONDITIONS = {
  'w<4': ({ w }) => w < 4,
  'day>=2024-01-10': ({ day }) => day >= '2024-01-10',
};

function randomCase(seed, size, choices) {
  const random = streamsOf(String(seed))('property graph');
  const pick = (values) => values[randomBelow(random, values.length)];
  const nodes = range(size).map((at) => ({
    name: `n${at}`,
    labels: pick([['A'], ['A'], ['A', 'D'], ['B'], ['C'], ['D']]),
    age: randomBelow(random, 100),
    active: random() < 0.8,
    ...(random() < 0.9 && { city: pick(['Oslo', 'Oslo', 'Lima']) }),
  }));
  const edges = range(Math.min(12 * size, 40_000)).map(() => ({
    source: nodes[Math.floor(Math.min(size, 3000) * random() ** 2)].name,
    target: nodes[randomBelow(random, Math.min(size, 3000))].name,
    type: pick(['P', 'Q', 'R']),
    day: `2024-01-${String(1 + randomBelow(random, 28)).padStart(2, '0')}`,
    ...(random() < 0.9 && { w: randomBelow(random, 6) }),
  }));
  const maybe = (key, ...values) => random() < 0.4 && { [key]: pick(values) };
  const options = range(choices).map(() => ({
    ...maybe('label', ['A'], ['A', 'D'], ['A', 'C']),
    ...maybe('types', ['P'], ['P', 'Q']),
    ...maybe('excludeTypes', ['R']),
    ...maybe('excludeLabels', ['D']),
    ...maybe('dropHubs', 12, 25),
    ...maybe('where', ...Object.keys(NODE_CONDITIONS)),
    ...maybe('edgeWhere', ...Object.keys(EDGE_CONDITIONS)),
    ...maybe('exclude', [nodes.find(({ labels }) => labels.includes('A')).name]),
    ...pick([{}, { weight: 'w' }, { through: 'B', throughCap: pick([6, 1000]) }]),
  }));
  return { graph: { nodes, edges }, options };
}

// Ids are tried one by one in a range of up to 20,000, and drawn in a larger one.
test.each([
  [1, 120, 20],
  [2, 200, 20],
  [3, 24_000, 8],
])('random choices from random graph %i equal a plain count', async (seed, size, choices) => {
  const { graph, options } = randomCase(seed, size, choices);
  await storeProperties(graph);
  for (const chosen of options) {
    const expected = expectedEdges(
      graph,
      chosen,
      NODE_CONDITIONS[chosen.where],
      EDGE_CONDITIONS[chosen.edgeWhere],
    );
    expect(Object.keys(expected).length).toBeGreaterThan(0);
    expect(
      await weightedEdgesOf(await openNeo4j({ driver, idProperty: 'name', ...chosen })),
      JSON.stringify(chosen),
    ).toEqual(expected);
  }
});

describe('under a filter that keeps a tenth of 40,000 nodes', () => {
  // Pairs of nodes, in tenants that are stored in runs of unequal length.
  beforeAll(async () => {
    await erase();
    await cypher(`UNWIND range(0, 19999) AS pair
      WITH pair, CASE WHEN pair < 1000 OR (pair >= 2000 AND pair % 18 = 0) THEN 'acme' ELSE 'other' END AS tenant
      CREATE (a:Item {key: 2 * pair, tenant: tenant})-[:LINK {w: pair % 7 + 1}]->(b:Item {key: 2 * pair + 1, tenant: tenant})`);
    await cypher(
      'MATCH (n:Item) WHERE n.key % 50 < 3 WITH n.key / 50 AS at, collect(n) AS all CREATE (t:Tag) FOREACH (n IN all | CREATE (n)-[:HAS]->(t))',
    );
  });
  const CHOSEN = { label: 'Item', where: 'tenant=acme', idProperty: 'key' };

  test('vertices and edges are drawn uniformly, and the count is an estimate that says so', async () => {
    const keys = (
      await cypher("MATCH (n:Item {tenant: 'acme'}) RETURN toString(n.key) AS key")
    ).map(({ key }) => key);
    const graph = await openNeo4j({ driver, ...CHOSEN });
    const oracle = metered(graph);
    const scoreOf = async (slots, cells, cellOf) => {
      const counts = new Map(cells.map((cell) => [cell, 0]));
      for (const name of await graph.namesOf(slots))
        counts.set(cellOf(name), counts.get(cellOf(name)) + 1);
      expect(counts.size).toBe(cells.length);
      return Math.abs(chiSquareScore([...counts.values()]));
    };
    const slots = [];
    for (const seed of range(300))
      slots.push(
        ...(await new VertexSampler(oracle, streamsOf(String(seed))('test')).first(80)).map(
          ({ slot }) => slot,
        ),
      );
    expect(await scoreOf(slots, keys, (name) => name)).toBeLessThan(4);
    const edges = await new EdgeSampler(oracle, streamsOf('1')).draw(12_000);
    expect(
      await scoreOf(
        edges.map(({ ends }) => ends[0]),
        [...new Set(keys.map((key) => key >> 1))],
        (name) => name >> 1,
      ),
    ).toBeLessThan(4);

    expect(Math.abs(graph.vertexCount / keys.length - 1)).toBeLessThan(0.08);
    expect(
      (await cli(['info', server.url, '--label', 'Item', '--where', 'tenant=acme'], { env }))
        .stdout,
    ).toMatch(/has about [\d,]+ vertices/);
    expect((await profile(graph, { mode: 'sampled' })).graph.verticesEstimated).toBe(true);
    expect((await profile(graph, { mode: 'exhaustive' })).graph).toEqual({
      vertices: keys.length,
      edges: keys.length / 2,
    });
  });

  test('a far rarer one takes a scan, and reaches edges through vertices, and says both', async () => {
    const graph = await openNeo4j({ driver, label: 'Item', where: 'key<60' });
    expect(await profile(graph, { mode: 'sampled', seed: 1 })).toMatchObject({
      graph: { vertices: 60 },
      warnings: [expect.stringMatching(/id-only scan/), expect.stringMatching(/through vertices/)],
    });
  });

  test.each([
    { edgeWhere: 'w>2', weight: 'w', dropHubs: 5, excludeLabels: ['Tag'] },
    { through: 'Tag' },
    { label: ['Item', 'Tag'], where: 'Item.tenant=acme', excludeTypes: ['HAS'] },
  ])('no query scans with %j, although an index could be used', async (more) => {
    await cypher('CREATE INDEX tenants IF NOT EXISTS FOR (n:Item) ON (n.tenant)');
    await cypher('CALL db.awaitIndexes()');
    const spy = spyOn(driver);
    await communities(await openNeo4j({ driver: spy.driver, ...CHOSEN, ...more }), {
      mode: 'sampled',
      seed: 1,
    });
    for (const query of new Map(spy.queries.map((one) => [one.text, one])).values()) {
      if (query.text.startsWith('EXPLAIN')) continue;
      const { operators, hits } = await planOf(query);
      // Without ids, a query reads counts, or one end of a lookup index.
      if (query.parameters?.ids) expect(operators.join(), query.text).not.toMatch(/Scan|Index/);
      else expect(hits, query.text).toBeLessThan(250);
    }
    await cypher('DROP INDEX tenants');
  });
});

test('times compare alike however they were stored', async () => {
  await erase();
  await cypher(`UNWIND [2, 60] AS age WITH age, datetime({timezone: 'UTC'}) - duration({days: age}) AS at
    UNWIND [at, datetime({datetime: at, timezone: 'Asia/Tokyo'}), localdatetime(at), date(at), toString(at), toString(date(at)), at.epochMillis, at.epochSeconds] AS seen
    CREATE (:Item {age: age, seen: seen})-[:LINK {seen: seen}]->(:Item {age: age, seen: seen})`);
  await cypher("CREATE (:Item {seen: 'never'})-[:LINK {seen: true}]->(:Item)");
  const day = new Date(Date.now() - 30 * 86_400_000).toISOString().slice(0, 10);
  for (const [condition, age] of [
    ['seen>now-30d', '2'],
    ['seen <= now-30d', '60'],
    [`seen>=${day}`, '2'],
    [`seen<${day}T12:00Z`, '60'],
  ]) {
    for (const key of ['where', 'edgeWhere']) {
      const graph = await openNeo4j({ driver, [key]: condition });
      const lists = await graph.neighbors(range(graph.slotCount));
      const linked = range(graph.slotCount).filter((slot) => lists[slot]?.neighbors.length);
      expect(
        (await graph.propertiesOf(linked, ['age'])).map(
          (values) => values.find(([name]) => name === 'age')[1],
        ),
      ).toEqual(Array(16).fill(age));
    }
  }
});

test.each([
  "it's",
  'x" OR true //',
  "x' OR 1=1 //",
  '`) DETACH DELETE n //',
  '$ids',
  'a\\u0060b',
  '} MATCH (m) DETACH DELETE m //',
])('the value and the name %j stay text', async (text) => {
  await erase();
  await cypher(
    "CREATE (a:Item {v: $text})-[r:LINK {v: $text}]->(b:Item {v: $text})-[:LINK {v: 'other'}]->(:Item {v: 'other'}) SET a[$name] = 1, b[$name] = 1",
    { text, name: text.replaceAll('=', '') },
  );
  const spy = spyOn(driver);
  for (const chosen of [{ where: `v=${text}` }, { edgeWhere: `v=${text}` }])
    expect(
      Object.keys(await weightedEdgesOf(await openNeo4j({ driver: spy.driver, ...chosen }))),
    ).toHaveLength(1);
  if (text !== '$ids') expect(spy.queries.map((query) => query.text).join()).not.toContain(text);
  expect((await openNeo4j({ driver, where: `${text.replaceAll('=', '')}=1` })).vertexCount).toBe(2);
  expect(await cypher('MATCH (n) RETURN count(n) AS nodes')).toEqual([{ nodes: 3 }]);
});

test('clusters that show only in the weights, of which parallel ones add up', async () => {
  const random = streamsOf('weights')();
  const nodes = range(400).map((at) => ({ name: String(at), labels: ['Item'] }));
  const edges = range(8000).flatMap((at) => {
    const [a, b] = [at % 400, randomBelow(random, 400)];
    return Array(a % 4 === b % 4 ? 2 : 1).fill({
      source: String(a),
      target: String(b),
      type: 'LINK',
      w: a % 4 === b % 4 ? 40 : 1,
    });
  });
  await storeProperties({ nodes, edges: [...edges, { source: '0', target: '1', type: 'LINK' }] });
  const count = async (options) =>
    clusters(await openNeo4j({ driver, ...options }), { k: 4, seed: 1 });
  expect((await count({})).estimates.clusters).toBe(1);
  expect(await count({ weight: 'w' })).toMatchObject({
    estimates: { clusters: 4 },
    warnings: [expect.stringMatching(/1 edge has no "w"/)],
  });
  await cypher('MATCH ()-[r]->() WHERE r.w IS NULL SET r.w = -3');
  await expect(count({ weight: 'w' })).rejects.toMatchObject({ code: 'INVALID_WEIGHT' });
  await expect(count({ weight: 'W' })).rejects.toMatchObject({
    code: 'NEO4J_UNKNOWN_PROPERTY',
    message: expect.stringMatching(/Did you mean "w"/),
  });
});
