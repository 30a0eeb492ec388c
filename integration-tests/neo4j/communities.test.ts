import { expect, test } from 'vitest';
import { around, audit, communities, plantedGraph, profile, readGraph } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { cli } from '../../test/support/cli.js';
import { dataPath, withoutData } from '../../test/support/data.js';
import {
  adjacencyOf,
  conductanceOf,
  covers,
  exactProfile,
  f1Score,
  range,
} from '../../test/support/exact.js';
import { cypher, driver, env, profile as planOf, server, store } from '../support/database.js';
import { spyOn } from '../support/spy-driver.js';

async function storeOracle(graph) {
  const vertices = await graph.namesOf(range(graph.slotCount));
  const edges = (await adjacencyOf(graph)).flatMap((list, a) =>
    list.filter((b) => a < b).map((b) => ({ source: vertices[a], target: vertices[b] })),
  );
  await store({ vertices, edges });
}

/** Whether a few nodes take a scan depends on the ids that earlier tests have freed, so that warning is left out. */
async function run(command, ...flags) {
  const result = (await cli([command, server.url, ...flags, '--json'], { env })).json();
  return { ...result, warnings: result.warnings.filter((one) => !one.includes('id-only scan')) };
}

test('communities, around and profile on a live graph, by seeks alone', async () => {
  const planted = plantedGraph({ vertices: 70_000, clusters: 700, degree: 8, leak: 0.1 });
  await storeOracle(planted);
  await cypher(`MATCH (n) WITH n, toInteger(n.name) / 100 AS team
    SET n.\`the \`\`team\` = team, n.tags = ['all', 'tag' + team], n.since = date('2020-01-01') + duration({days: team})
    FOREACH (_ IN CASE WHEN team % 4 = 0 THEN [1] ELSE [] END | SET n:Gold)`);
  const spy = spyOn(driver);
  const graph = await openNeo4j({ driver: spy.driver, idProperty: 'name' });
  spy.queries.length = 0;

  const { estimates, mode } = await communities(graph, {
    describe: ['the `team', 'tags', 'since'],
    seed: 1,
  });
  expect([mode, estimates.examples.length]).toEqual(['sampled', 5]);
  expect(Math.abs(estimates.modularity.value - 0.9)).toBeLessThan(0.02);
  for (const { members, traits } of estimates.examples) {
    const team = Math.floor(members[0] / 100);
    const since = new Date(Date.UTC(2020, 0, 1 + team)).toISOString().slice(0, 10);
    expect(traits.map(({ value }) => value).sort()).toEqual(
      [String(team), `tag${team}`, since].sort(),
    );
  }
  const signs = (await profile(graph, { seed: 1, edgeBudget: 100_000, confidence: 0.999 }))
    .estimates;
  expect(covers(signs.meanDegree, (await exactProfile(planted)).meanDegree)).toBe(true);
  for (const query of new Map(spy.queries.map((one) => [one.text, one])).values()) {
    if (query.parameters?.ids) expect((await planOf(query)).operators.join()).not.toMatch(/Scan/);
  }

  const [found] = (await around(graph, { vertices: ['4242'] })).estimates.communities;
  expect(f1Score(found.members, new Set(range(100, 4200).map(String)))).toBeGreaterThan(0.95);
  expect(found.conductance).toBeCloseTo(await conductanceOf(planted, found.members), 12);

  const short = await communities(graph, { seed: 1, edgeBudget: 50_000 });
  expect([short.verdict, short.cost.edgesRead <= 50_000]).toEqual(['inconclusive', true]);
  await expect(communities(graph, { describe: ['taem'] })).rejects.toMatchObject({
    code: 'INVALID_OPTION',
  });
});

test('labels describe clusters, a stray sign does not take over, and a node may lack its name', async () => {
  const pairs = range(20).flatMap((a) =>
    range(a)
      .filter((b) => a < 10 === b < 10)
      .map((b) => [a, b]),
  );
  await store({
    vertices: range(20).map(String),
    edges: [...pairs, [0, 10]].map(([a, b]) => ({ source: String(a), target: String(b) })),
  });
  await cypher('MATCH (n) WHERE toInteger(n.name) < 10 SET n:Low');
  await cypher("MATCH (a {name: '1'}), (b {name: '2'}) CREATE (a)-[:VOTED {sign: 1}]->(b)");
  await cypher("MATCH (n {name: '0'}) REMOVE n.name");

  const { estimates, checks, warnings, graph } = await run('audit', '--id-property', 'name');
  expect([estimates.shape, estimates.clusters, graph.edges, 'balance' in checks]).toEqual([
    'few-clusters',
    2,
    91,
    false,
  ]);
  expect(warnings).toEqual([expect.stringMatching(/of the edges have a sign/)]);
  expect(checks.communities.estimates.examples.flatMap(({ traits }) => traits)).toEqual([
    { property: 'label', value: 'Low', share: 1, overallShare: 0.5 },
  ]);
  expect(checks.profile.estimates.hubs.map(({ vertex }) => vertex)).toContainEqual(
    expect.stringMatching(/^\(node \d+\)$/),
  );
  expect((await run('audit', '--no-signs')).warnings).toEqual([]);
  expect((await cli(['profile', server.url, '--id-property', 'nmae'], { env })).stderr).toMatch(
    /NEO4J_ID_PROPERTY/,
  );

  await cypher('MATCH (a)-[r:LINK]->(b) SET r.sign = CASE WHEN a:Low XOR b:Low THEN -1 ELSE 1 END');
  expect((await run('audit')).checks.balance.verdict).toBe('accept');
  await cypher("MATCH ()-[r:LINK]->() SET r.sign = 'Aries'");
  expect(await run('audit')).toMatchObject({
    estimates: { clusters: 2 },
    warnings: [expect.stringMatching(/not a sign/)],
  });
});

test.skipIf(withoutData)(
  'a real graph gets the audit in Neo4j that it gets as a file',
  async () => {
    const file = await readGraph(dataPath('unsigned/lastfm_asia_edges.csv'));
    await storeOracle(file);
    const graph = await openNeo4j({ driver, idProperty: 'name' });
    for (const mode of ['auto', 'sampled']) {
      const [live, filed] = [
        await audit(graph, { mode, seed: 1 }),
        await audit(file, { mode, seed: 1 }),
      ];
      const modularityOf = ({ checks }) => checks.communities.estimates.modularity.value;
      expect([live.estimates.shape, filed.estimates.shape]).toEqual([
        'many-clusters',
        'many-clusters',
      ]);
      expect(Math.abs(modularityOf(live) - modularityOf(filed))).toBeLessThan(0.04);
      expect(live.checks.profile.estimates.hubs[0]).toEqual(filed.checks.profile.estimates.hubs[0]);
    }
  },
);
