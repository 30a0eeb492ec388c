import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openNeo4j } from '../../src/neo4j.js';
import { cli } from '../../test/support/cli.js';
import { dataPath, withoutData } from '../../test/support/data.js';
import { range } from '../../test/support/exact.js';
import { weightedEdgesOf } from '../../test/support/files.js';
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

const run = (command, ...flags) => cli([command, server.url, ...flags], { env });
const json = async (command, ...flags) => (await run(command, ...flags, '--json')).json();
const sizeOf = async (...flags) => (await json('profile', '--mode', 'exhaustive', ...flags)).graph;

describe('people, films and studios', () => {
  const fill = async () => {
    await erase();
    await cypher(`UNWIND range(0, 9) AS film CREATE (m:Film {id: film, title: 'film ' + film})
      WITH m, film UNWIND range(film * 2, film * 2 + 3) AS at
      MERGE (p:Person {id: at % 20}) SET p.name = 'person ' + p.id CREATE (p)-[:ACTED_IN {times: 1}]->(m)`);
    await cypher('UNWIND range(0, 99) AS at CREATE (:Studio {code: at})-[:OWNS]->(:Lot)');
  };

  test('info shows the schema, and each command that it suggests gives an answer', async () => {
    await fill();
    const { labels, types, suggestions } = (await json('info')).source.schema;
    expect(labels).toContainEqual({ name: 'Person', count: 20, properties: ['id', 'name'] });
    expect(types).toContainEqual({
      name: 'ACTED_IN',
      count: 40,
      from: { Person: 40 },
      to: { Film: 40 },
      properties: ['times'],
    });
    expect((await run('info')).stdout).toMatch(
      /40 \(Person\)-\[ACTED_IN\]->\(Film\) \{times\}[^]*--label Person --through Film/,
    );
    for (const { command } of suggestions)
      expect((await cli(command.split(' ').slice(1), { env })).code, command).toBeLessThan(2);
  });

  test('a type alone takes the labels that it joins, and one side alone gets the fix', async () => {
    await fill();
    expect(await sizeOf('--type', 'ACTED_IN')).toEqual({ vertices: 30, edges: 40 });
    expect((await run('audit', '--label', 'Person', '--type', 'ACTED_IN')).stderr).toMatch(
      /EMPTY_GRAPH.*--label Film.*--through Film/,
    );
  });

  test('keys may differ by label, or be unique only within one', async () => {
    await fill();
    const around = (vertex, ...keys) =>
      run('around', vertex, '--type', 'ACTED_IN', ...keys.flatMap((key) => ['--id-property', key]));
    expect((await around('film 3', 'name', 'title')).stdout).toMatch(/Members.*person 7/);
    expect((await around('3', 'id')).stderr).toMatch(/NEO4J_ID_PROPERTY.*--id-property \w+\.id/);
    expect((await around('Film:3', 'Film.id', 'Person.id')).stdout).toMatch(/Members.*Person:7/);
    expect((await around('3', 'nmae')).stderr).toMatch(/NEO4J_ID_PROPERTY.*Did you mean "name"/);
    expect((await run('info', '--where', 'titel=x')).stderr).toMatch(
      /NEO4J_UNKNOWN_PROPERTY.*Did you mean "title"/,
    );
  });

  test('an index finds a name, even where no label was chosen', async () => {
    await fill();
    await cypher('CREATE INDEX people FOR (n:Person) ON (n.name)');
    await cypher('CALL db.awaitIndexes()');
    const spy = spyOn(driver);
    const graph = await openNeo4j({ driver: spy.driver, idProperty: 'name' });
    expect(await graph.slotsOf(['person 3'])).not.toEqual([null]);
    const { operators } = await planOf(spy.queries.at(-1));
    await cypher('DROP INDEX people');
    expect(operators.filter((name) => /Scan|Seek/.test(name))).toEqual(['NodeIndexSeek']);
  });
});

test('ids that the JavaScript driver stored as floats are whole numbers', async () => {
  await erase();
  await cypher('UNWIND $ids AS id CREATE (:Item {id: id})-[:LINK]->(:Item {id: id + 0.5})', {
    ids: [17, 1e15],
  });
  expect(await weightedEdgesOf(await openNeo4j({ driver, idProperty: 'id' }))).toMatchObject({
    '17 ~ 17.5': 1,
  });
  const graph = await openNeo4j({ driver, idProperty: 'id' });
  const names = ['17', '17.5', '1000000000000000'];
  expect(await graph.namesOf(await graph.slotsOf(names))).toEqual(names);
});

test.each([
  [[1, 1, 0], 0.5],
  [[5, 4, 1], 3],
])('the signs %j raise the question about --neutral', async (signs, neutral) => {
  const nodes = range(3).map((at) => ({ name: String(at), labels: ['Item'] }));
  await storeProperties({
    nodes,
    edges: signs.map((sign, at) => ({
      source: String(at),
      target: String((at + 1) % 3),
      type: 'RATED',
      sign,
    })),
  });
  expect((await run('balance')).stderr).toMatch(/INVALID_SIGN.*--neutral/);
  expect((await run('balance', '--neutral', neutral)).code).toBe(1);
  const { checks, warnings, graph } = await json('audit');
  expect([graph.edges, 'balance' in checks, warnings]).toEqual([
    3,
    false,
    expect.arrayContaining([expect.stringMatching(/--neutral/)]),
  ]);
});

test('audit names the category nodes that blur three groups, and its flag shows them', async () => {
  await erase();
  await cypher('UNWIND range(0, 119) AS at CREATE (:Product {at: at})');
  await cypher(
    'UNWIND [2, 5, 7] AS kinds UNWIND range(0, kinds - 1) AS at CREATE (:Trait {kinds: kinds, at: at})',
  );
  await cypher(`MATCH (p:Product) WITH p ORDER BY p.at WITH collect(p) AS products
    UNWIND range(0, 1499) AS at CREATE (c:Customer) WITH c, at, products
    CALL (c, at) { MATCH (t:Trait) WHERE at % t.kinds = t.at CREATE (c)-[:IS]->(t) }
    UNWIND [11, 13, 17, 19, 23] AS prime WITH c, products[(at * at * prime / 29 + prime) % 40 * 3 + at % 3] AS p CREATE (c)-[:BOUGHT]->(p)`);
  const { categoryHubs } = (await json('audit', '--seed', 1)).estimates;
  expect(categoryHubs).toMatchObject({
    label: 'Trait',
    count: 14,
    flags: ['--exclude-label', 'Trait'],
  });
  expect((await json('audit', '--seed', 1, ...categoryHubs.flags)).estimates).toMatchObject({
    clusters: 3,
    categoryHubs: null,
  });
});

describe.skipIf(withoutData)('real property graphs', () => {
  /** Of these files, only the names hold quotes and commas. */
  const rowsOf = (name) =>
    readFileSync(dataPath(`property/${name}.csv`), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(','));

  test('airports', async () => {
    await storeProperties({
      nodes: rowsOf('airports-nodes').map((row) => ({
        name: row[0],
        continent: row.at(-2) || null,
        labels: [row.at(-1)],
      })),
      edges: rowsOf('airports-rels').map(([source, target, type, distance]) => ({
        source,
        target,
        type,
        distance: distance ? Number(distance) : null,
      })),
    });
    expect((await sizeOf()).edges).toBe(31_744);
    expect(await sizeOf('--type', 'HAS_ROUTE')).toEqual({ vertices: 3503, edges: 24_738 });
    expect(await sizeOf('--label', 'Airport', '--where', 'continent=EU')).toEqual({
      vertices: 605,
      edges: 7450,
    });
    expect((await sizeOf('--edge-where', 'distance<500')).edges).toBe(7507);
    const { modularity, examples } = (
      await json('communities', '--type', 'HAS_ROUTE', '--describe', 'continent', '--seed', 1)
    ).estimates;
    expect(Math.abs(modularity.value - 0.61)).toBeLessThan(0.01);
    expect(examples.slice(0, 3).map(({ traits }) => traits[0].property)).toEqual(
      Array(3).fill('continent'),
    );
  });

  test('Stack Overflow', async () => {
    await storeProperties({
      nodes: rowsOf('stackoverflow-nodes').map(([name, tag, label]) => ({
        name,
        tag: tag || null,
        labels: [label],
      })),
      edges: rowsOf('stackoverflow-rels').map(([source, target, type]) => ({
        source,
        target,
        type,
      })),
    });
    const { graph, estimates } = await json('communities', '--seed', 1);
    expect(graph).toEqual({ vertices: 6193, edges: 11_540 });
    expect(Math.abs(estimates.modularity.value - 0.64)).toBeLessThan(0.015);
    // A shuffle that drops repeated pairs gives 0.58. Ours keeps them apart, so the large tags keep their degrees.
    expect(Math.abs(estimates.chanceModularity.value - 0.58)).toBeLessThan(0.04);
    expect(await sizeOf('--label', 'Tag', '--through', 'Question')).toMatchObject({
      vertices: 476,
      edges: 1625,
    });
    const weights = Object.values(
      await weightedEdgesOf(await openNeo4j({ driver, label: 'Tag', through: 'Question' })),
    );
    expect(weights.reduce((sum, weight) => sum + weight)).toBe(4936);
    expect(
      (await json('profile', '--type', 'TAGGED', '--id-property', 'tag')).estimates.hubs[0],
    ).toEqual({ vertex: 'neo4j', degree: 1524 });
    expect((await json('info')).source.schema.labels).toContainEqual(
      expect.objectContaining({ name: 'Question', count: 1589 }),
    );
  });
});
