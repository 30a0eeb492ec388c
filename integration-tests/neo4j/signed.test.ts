import { beforeAll, describe, expect, test } from 'vitest';
import { balance, factions } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { cli } from '../../test/support/cli.js';
import { dataRows, withoutData } from '../../test/support/data.js';
import { howMany, overSeeds, range } from '../../test/support/exact.js';
import { covers, expectValidWitness, signsFrom } from '../../test/support/signed.js';
import { cypher, driver, env, erase, profile, server, store } from '../support/database.js';
import { spyOn } from '../support/spy-driver.js';

const storeRows = (rows) =>
  store({
    vertices: [...new Set(rows.flatMap((row) => row.slice(0, 2)))],
    edges: rows.map(([source, target, sign]) => ({ source, target, sign: BigInt(sign) })),
  });

test('signs come from two types, or from a property of any kind', async () => {
  await erase();
  await cypher(`CREATE (a {name: 'a'})-[:LIKES {mood: true}]->(b {name: 'b'})-[:LIKES {mood: 'positive'}]->(c {name: 'c'}),
    (c)-[:HATES {mood: -0.5}]->(a), (c)-[:KNOWS]->({name: 'd'})`);
  const run = (...flags) =>
    cli(['balance', server.url, '--id-property', 'name', '--json', ...flags], { env });
  const signOf = signsFrom([
    ['a', 'b', 1],
    ['b', 'c', 1],
    ['c', 'a', -1],
  ]);
  for (const [flags, unsignedEdges] of [
    [['--positive-type', 'LIKES', '--negative-type', 'HATES'], 0],
    [['--sign-property', 'mood'], 1],
  ]) {
    const result = (await run(...flags)).json();
    expect(result).toMatchObject({
      verdict: 'reject',
      estimates: { triangles: 1, unbalancedTriangles: 1, unsignedEdges },
    });
    await expectValidWitness(result.witness, 2, signOf);
  }
  expect((await run('--sign-property', 'mod')).stderr).toMatch(/NO_SIGNS.*"mood"/);
  await cypher("MATCH ()-[r:KNOWS]->() SET r.mood = 'purple'");
  expect((await run('--sign-property', 'mood')).stderr).toMatch(/INVALID_SIGN: "purple"/);
});

test("pair queries and edge draws are batched, scan nothing and skip a hub's list", async () => {
  await erase();
  await cypher(
    "CREATE (h:Item {name: 'hub'}) WITH h UNWIND range(1, 50000) AS i CREATE (h)-[:LINK {sign: 1}]->(:Item {name: toString(i)})",
  );
  await cypher('CREATE (:Other)');
  const spy = spyOn(driver);
  const oracle = await openNeo4j({
    driver: spy.driver,
    label: 'Item',
    idProperty: 'name',
    signs: {},
  });
  const edges = await oracle.edgeSlots();
  const opening = spy.queries.filter(({ text }) => !text.startsWith('EXPLAIN'));
  const [hub, ...leaves] = await oracle.slotsOf(['hub', ...range(10, 1).map(String)]);
  spy.queries.length = 0;
  expect(
    await oracle.signs(
      leaves.flatMap((leaf) => [
        [hub, leaf],
        [leaf, hub],
      ]),
    ),
  ).toEqual(Array(20).fill(1));
  await edges.at(range(20));
  expect(spy.queries).toHaveLength(2);
  for (const query of [...opening, ...spy.queries])
    expect((await profile(query)).hits).toBeLessThan(1000);
  expect((await profile(spy.queries[0])).operators).toContain('Expand(Into)');
});

test("the paper's model works on generated graphs, also with holes in the ids", async () => {
  for (const [family, verdict] of [
    ['pure', 'accept'],
    ['cluster-swap', 'reject'],
  ]) {
    await erase();
    await cli(['generate', server.url, '--family', family, '--vertices', 300], { env });
    await cypher('MATCH (n) WHERE n.id % 7 = 3 DETACH DELETE n');
    const oracle = await openNeo4j({ driver, idProperty: 'id', signs: {} });
    const signOf = async (a, b) =>
      (
        await cypher('MATCH ({id: $a})-[r]-({id: $b}) RETURN r.sign AS sign', {
          a: Number(a),
          b: Number(b),
        })
      )[0].sign;
    for (const result of await overSeeds(5, (seed) =>
      factions(oracle, { missing: 'negative', k: 5, seed }),
    )) {
      expect(result).toMatchObject({ verdict, mode: 'sampled', cost: { lookups: 0 } });
      if (verdict === 'reject') await expectValidWitness(result.witness, 5, signOf);
    }
  }
});

describe.skipIf(withoutData)('on real graphs', () => {
  test.each([
    ['sum', 3112, 21_677],
    ['agree', 2036, 19_702],
    ['negative', 3772, 22_153],
  ])('Bitcoin Alpha by %s', async (merge, unbalancedTriangles, triangles) => {
    await storeRows(dataRows('signed/soc-sign-bitcoinalpha.csv'));
    expect((await balance(await openNeo4j({ driver, signs: { merge } }))).estimates).toMatchObject({
      unbalancedTriangles,
      triangles,
    });
  });

  describe('Slashdot', () => {
    let rows;
    beforeAll(() => storeRows((rows = dataRows('signed/soc-sign-Slashdot090221.txt.gz'))));

    test('on a budget of 8,000', async () => {
      const oracle = await openNeo4j({ driver, idProperty: 'name', signs: {} });
      const results = await overSeeds(100, (seed) => balance(oracle, { budget: 8000, seed }));
      const shares = results.map(({ estimates }) => estimates.unbalancedShare);
      const covering = howMany(shares, (share) => covers(share, 76_251 / 571_127));
      const widest = Math.max(...shares.map(({ low, high }) => (high - low) / 2));
      console.log(
        `Slashdot on Neo4j: ${covering} of 100 intervals cover; widest ±${widest.toFixed(4)}`,
      );
      expect(covering).toBeGreaterThanOrEqual(90);
      expect(widest).toBeLessThanOrEqual(0.025);
      await expectValidWitness(results[0].witness, 2, signsFrom(rows));
    }, 900_000);
  });
});
