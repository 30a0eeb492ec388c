import { expect, test } from 'vitest';
import { clusters } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { cli } from '../../test/support/cli.js';
import { cypher, driver, env, profile, server } from '../support/database.js';
import { spyOn } from '../support/spy-driver.js';

test('a node of degree one million costs no more than the cap', async () => {
  await cli(['generate', server.url, '--vertices', 60_000], { env });
  const [{ hub }] = await cypher('CREATE (n:Vertex) RETURN id(n) AS hub');
  await cypher(
    `MATCH (h) WHERE id(h) = $hub MATCH (n:Vertex) WHERE n.id % 3 = 0 CREATE (h)-[:LINK]->(n)`,
    { hub: BigInt(hub) },
  );
  await cypher(
    `UNWIND range(1, 100) AS round CALL () { MATCH (h) WHERE id(h) = $hub UNWIND range(1, 10000) AS i CREATE (h)-[:LINK]->(:Leaf) } IN TRANSACTIONS OF 1 ROW`,
    { hub: BigInt(hub) },
  );
  for (const filter of [{ label: 'Vertex' }, {}]) {
    const spy = spyOn(driver);
    const oracle = await openNeo4j({ driver: spy.driver, ...filter });
    const [list] = await oracle.neighbors(await oracle.slotsOf([String(hub)]));
    expect(list.truncated).toBe(true);
    expect(list.neighbors.length).toBeLessThanOrEqual(10_000);
    expect((await profile(spy.queries.at(-1))).hits).toBeLessThan(50_000);

    const result = await clusters(oracle, { k: 4, seed: 1 });
    expect(result.warnings.join()).toMatch(/1 vertex has more neighbours than the per-vertex cap/);
    // Among the leaves, half of all steps cross the hub.
    expect(result.verdict).toBe(filter.label ? 'accept' : 'inconclusive');
  }
});
