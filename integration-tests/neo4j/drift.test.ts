import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { drift, fromEdges } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import {
  baselineOf,
  realEdges,
  reordered,
  rewired,
  withRandomPart,
} from '../../test/support/changes.js';
import { cli, scratch } from '../../test/support/cli.js';
import { LEIDEN, withoutData } from '../../test/support/data.js';
import { howMany, overSeeds } from '../../test/support/exact.js';
import { eachPlantedEdge } from '../../test/support/families.js';
import { cypher, driver, env, erase, server } from '../support/database.js';

const path = scratch();
const open = (options) => openNeo4j({ driver, label: 'Item', idProperty: 'name', ...options });

async function inBatches(text, rows) {
  for (let from = 0; from < rows.length; from += 50_000)
    await cypher(`UNWIND $rows AS row ${text}`, { rows: rows.slice(from, from + 50_000) });
}

/** Adds edges, and their ends where those are new. Gives the node ids by name. */
async function add(edges, ids = new Map()) {
  const names = [...new Set(edges.flat())].filter((name) => !ids.has(name));
  await inBatches('CREATE (:Item {name: row, even: toInteger(row) % 2 = 0})', names);
  for (const { name, id } of await cypher('MATCH (n:Item) RETURN n.name AS name, id(n) AS id'))
    ids.set(name, id);
  await inBatches(
    'MATCH (a) WHERE id(a) = row[0] MATCH (b) WHERE id(b) = row[1] CREATE (a)-[:LINK]->(b)',
    edges.map((edge) => edge.map((name) => ids.get(name))),
  );
  return ids;
}

/** Turns the stored `edges` into `changed`, which has as many. */
async function replace(edges, changed, ids) {
  const places = [...edges.keys()].filter((at) => String(edges[at]) !== String(changed[at]));
  const byId = (list) => places.map((at) => list[at].map((name) => ids.get(name)));
  const ends = 'MATCH (a) WHERE id(a) = row[0] MATCH (b) WHERE id(b) = row[1]';
  await inBatches(
    `${ends} CALL (a, b) { MATCH (a)-[r]->(b) WITH r LIMIT 1 DELETE r }`,
    byId(edges),
  );
  await inBatches(`${ends} CREATE (a)-[:LINK]->(b)`, byId(changed));
}

test('a baseline survives a reload under new node ids, and other writes to the database', async () => {
  await erase();
  await cypher('CREATE INDEX IF NOT EXISTS FOR (n:Item) ON (n.name)');
  const edges = [];
  eachPlantedEdge({ vertices: 24_000, clusters: 600, degree: 8 }, (a, b) => edges.push([a, b]));
  const first = await add(edges);
  const run = (...flags) => cli(['drift', server.url, '--label', 'Item', ...flags], { env });
  const named = ['--id-property', 'name'];
  const half = [...named, '--where', 'even=true'];
  expect((await run(...named, '--save', path('named.json'), '--seed', 1)).stderr).toBe('');
  await run(...half, '--save', path('half.json'), '--seed', 1);
  expect((await run('--save', path('ids.json'))).stderr).toMatch(/node ids.*--id-property/);

  await cypher('UNWIND range(1, 5000) AS i CREATE (:Log)-[:LINK]->(:Log)');
  expect((await run(...named, '--baseline', path('named.json'))).code).toBe(0);
  expect((await run(...half, '--baseline', path('half.json'))).code).toBe(0);

  await erase();
  const second = await add(reordered(edges, 1));
  expect(howMany([...first], ([name, id]) => second.get(name) === id)).toBeLessThan(100);
  const { verdict, estimates } = (
    await run(...named, '--baseline', path('named.json'), '--json')
  ).json();
  expect([verdict, new Set(Object.values(estimates.changes).map(({ value }) => value))]).toEqual([
    'accept',
    new Set([0]),
  ]);
  expect((await run(...half, '--baseline', path('half.json'))).code).toBe(0);
  expect(await run('--baseline', path('ids.json'))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/node ids/),
  });
  expect((await run(...half, '--baseline', path('named.json'))).stderr).toMatch(
    /STATE_MISMATCH.*--where was not set/,
  );

  // An import can be checked against the file that it came from.
  expect(
    (await drift(await open(), { baseline: await baselineOf(fromEdges(edges), { seed: 1 }) }))
      .verdict,
  ).not.toBe('reject');
  expect(
    (
      await drift(fromEdges(edges.slice(5000)), {
        baseline: JSON.parse(readFileSync(path('named.json'), 'utf8')),
      })
    ).verdict,
  ).toBe('reject');
});

test.skipIf(withoutData)(
  'on DBLP it tells a bad import from noise in 19 of 20 seeds',
  { timeout: 1_200_000 },
  async () => {
    await erase();
    await cypher('CREATE INDEX IF NOT EXISTS FOR (n:Item) ON (n.name)');
    const edges = realEdges(LEIDEN.DBLP.file);
    const ids = await add(edges);
    const baselines = await overSeeds(20, async (seed) =>
      baselineOf(await open(), { seed: 400 + seed }),
    );
    const expectVerdict = async (verdict) => {
      const graph = await open();
      const results = await overSeeds(20, (seed) =>
        drift(graph, { baseline: baselines[seed - 1] }),
      );
      const costs = results.map(({ cost }) => cost.lookups);
      expect(howMany(results, (result) => result.verdict === verdict)).toBeGreaterThanOrEqual(19);
      expect(Math.max(...costs)).toBeLessThanOrEqual(30_000);
    };
    const [slightly, badly] = [rewired(edges, 0.001, 400), rewired(edges, 0.03, 401)];
    await replace(edges, slightly, ids);
    await expectVerdict('accept');
    await replace(slightly, badly, ids);
    await expectVerdict('reject');
    await replace(badly, edges, ids);
    await add(withRandomPart(edges, 0.2, 402).slice(edges.length), ids);
    await expectVerdict('reject');
  },
);
