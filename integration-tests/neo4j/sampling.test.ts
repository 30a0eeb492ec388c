import { beforeAll, describe, expect, test } from 'vitest';
import { openNeo4j } from '../../src/neo4j.js';
import { streamsOf } from '../../src/core/random.js';
import { VertexSampler } from '../../src/oracle/sampler.js';
import { chiSquareScore, range } from '../../test/support/exact.js';
import { metered } from '../../test/support/metering.js';
import { cypher, driver, erase, profile } from '../support/database.js';
import { spyOn } from '../support/spy-driver.js';

async function drawnNames(oracle, runs, each) {
  const shared = metered(oracle);
  const slots = [];
  for (const seed of range(runs)) {
    const sample = await new VertexSampler(shared, streamsOf(String(seed))('test')).first(each);
    slots.push(...sample.map(({ slot }) => slot));
  }
  return oracle.namesOf(slots);
}

describe('with half of the nodes deleted in blocks', () => {
  // Pairs of nodes. Every third pair is Third, every 500th is Rare, and every other one has TRUST.
  beforeAll(async () => {
    await erase();
    await cypher(`UNWIND range(0, 9999) AS pair
      CREATE (a:Item {key: 2 * pair, pair: pair})-[:LINK]->(b:Item {key: 2 * pair + 1, pair: pair})
      FOREACH (_ IN CASE WHEN pair % 3 = 0 THEN [1] ELSE [] END | SET a:Third, b:Third)
      FOREACH (_ IN CASE WHEN pair % 500 = 0 THEN [1] ELSE [] END | SET a:Rare, b:Rare)
      FOREACH (_ IN CASE WHEN pair % 2 = 0 THEN [1] ELSE [] END | CREATE (a)-[:TRUST]->(b))`);
    await cypher('MATCH (n) WHERE n.pair % 200 >= 100 DETACH DELETE n');
  });

  test.each([
    [{}, 'MATCH (n)'],
    [{ label: 'Third' }, 'MATCH (n:Third)'],
    [{ types: ['TRUST'] }, 'MATCH (n)-[:TRUST]-()'],
    [{ label: 'Rare' }, 'MATCH (n:Rare)'],
  ])('draws are uniform with %j', async (filter, match) => {
    const keys = await cypher(`${match} RETURN toString(n.key) AS key`);
    const counts = new Map(keys.map(({ key }) => [key, 0]));
    const oracle = await openNeo4j({ driver, idProperty: 'key', ...filter });
    for (const name of await drawnNames(oracle, 400, Math.ceil(keys.length / 50)))
      counts.set(name, counts.get(name) + 1);
    expect(counts.size).toBe(keys.length);
    expect(Math.abs(chiSquareScore([...counts.values()]))).toBeLessThan(4.5);
    expect(oracle.description.warnings).toEqual(
      filter.label === 'Rare' ? [expect.stringMatching(/id-only scan/)] : [],
    );
  });

  test.each([{}, { label: 'Third', types: ['LINK', 'TRUST'] }])(
    'no query scans with %j',
    async (filter) => {
      const spy = spyOn(driver);
      const oracle = await openNeo4j({ driver: spy.driver, ...filter });
      await oracle.neighbors(range(20));
      await oracle.namesOf(range(20));
      const plans = await Promise.all(
        spy.queries.filter(({ text }) => !text.startsWith('EXPLAIN')).map(profile),
      );
      for (const { operators, hits } of plans) {
        expect(
          operators.filter((name) => /AllNodesScan|Relationship.*Scan|Sort|Top/.test(name)),
        ).toEqual([]);
        expect(hits).toBeLessThan(250);
      }
      expect(plans.flatMap(({ operators }) => operators)).toContain('NodeByLabelScan');
      for (const { operators } of plans.slice(-2)) {
        expect(operators).toContain('NodeByIdSeek');
        expect(operators).not.toContain('NodeByLabelScan');
      }
    },
  );

  test('without the label lookup index it scans once, and says so', async () => {
    const [{ name }] = await cypher(
      "SHOW LOOKUP INDEXES YIELD name, entityType WHERE entityType = 'NODE' RETURN name",
    );
    await cypher(`DROP INDEX ${name}`);
    try {
      const oracle = await openNeo4j({ driver, label: 'Item' });
      expect(oracle.vertexCount).toBe(10_000);
      expect(oracle.description.warnings).toEqual([
        expect.stringMatching(/lookup index is missing/),
      ]);
    } finally {
      await cypher(`CREATE LOOKUP INDEX ${name} FOR (n) ON EACH labels(n)`);
      await cypher('CALL db.awaitIndexes()');
    }
  });
});

test.each([
  ['no label', 'REMOVE n:A'],
  ['no label, hidden by nodes with two', 'REMOVE n:A, n:B'],
])('nodes with %s are still reached', async (name, strip) => {
  await erase();
  await cypher(
    `UNWIND range(1, 500) AS i CREATE (:A${name.includes('hidden') ? ':B' : ''})-[:LINK]->(:A${name.includes('hidden') ? ':B' : ''})`,
  );
  await cypher(`MATCH (n) WITH n ORDER BY id(n) DESC LIMIT 300 ${strip}`);
  const oracle = await openNeo4j({ driver });
  expect((await oracle.neighbors(range(oracle.slotCount))).filter(Boolean)).toHaveLength(1000);
  expect(oracle.description.warnings[0]).toMatch(/no label/);
});
