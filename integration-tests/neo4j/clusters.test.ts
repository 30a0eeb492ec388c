import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { clusters } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { cli } from '../../test/support/cli.js';
import { dataRows, withoutData } from '../../test/support/data.js';
import { answerOf, howMany, overSeeds } from '../../test/support/exact.js';
import { cypher, driver, env, erase, server, store } from '../support/database.js';
import { spyOn } from '../support/spy-driver.js';

const counts = () =>
  cypher('RETURN COUNT { MATCH (n) } AS vertices, COUNT { MATCH ()-->() } AS edges');

describe('on 4 generated clusters', () => {
  let written;
  const generate = async () => {
    await erase();
    written = (await cli(['generate', server.url, '--vertices', 60_000, '--json'], { env })).json()
      .graph;
  };
  beforeAll(generate);

  test('generate wrote what it said, and will not write again', async () => {
    expect(await cli(['generate', server.url, '--vertices', 100], { env })).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/NEO4J_NOT_EMPTY/),
    });
    expect(await counts()).toEqual([written]);
    const [{ leak }] = await cypher(
      'MATCH (a:Vertex)-[:LINK]->(b) RETURN avg(toInteger(a.cluster <> b.cluster)) AS leak',
    );
    expect(leak).toBeCloseTo(0.02, 2);
  });

  test('the built command accepts, rejects and ends by itself', async () => {
    const run = (k) =>
      promisify(execFile)(
        process.execPath,
        [
          'dist/cli/graphsonde.cjs',
          'clusters',
          server.url.replace('bolt', 'neo4j'),
          '--k',
          k,
          '--seed',
          '1',
        ],
        { env },
      );
    expect((await run('4')).stdout).toMatch(/^Yes\. The graph splits into 4/);
    await expect(run('3')).rejects.toMatchObject({ code: 1, stderr: '' });
  });

  test('19 of 20 seeds are right within 30 queries, opening included', async () => {
    const runs = await overSeeds(20, async (seed) => {
      const spy = spyOn(driver);
      const result = await clusters(await openNeo4j({ driver: spy.driver }), { k: 4, seed });
      expect(spy.queries.length).toBeLessThanOrEqual(30);
      return result;
    });
    expect(
      howMany(runs, ({ verdict, estimates }) => verdict === 'accept' && estimates.clusters === 4),
    ).toBeGreaterThanOrEqual(19);
  });

  test('a budget of 100 asks the server for at most 100 nodes', async () => {
    const spy = spyOn(driver);
    const result = await clusters(await openNeo4j({ driver: spy.driver }), { k: 4, budget: 100 });
    expect(result.verdict).toBe('inconclusive');
    const ids = spy.queries.flatMap(({ parameters }) => parameters?.ids ?? []);
    const [{ read }] = await cypher(
      'UNWIND $ids AS i MATCH (n) WHERE id(n) = i RETURN count(n) AS read',
      { ids },
    );
    expect(read).toBe(result.cost.lookups);
    expect(read).toBeLessThanOrEqual(100);
  });

  test('one seed gives one answer at any cache and batch size', async () => {
    const oracle = await openNeo4j({ driver });
    const lean = await clusters(oracle, { k: 4, seed: 3, cacheBytes: 0, batchSize: 97 });
    expect(answerOf(lean)).toEqual(answerOf(await clusters(oracle, { k: 4, seed: 3 })));
  });

  test('nodes deleted during a run are survived and reported', async () => {
    onTestFinished(generate);
    const deleting = (count) =>
      cypher('MATCH (n:Vertex) WHERE n.id % 400 = $count DETACH DELETE n', { count });
    const spy = spyOn(driver, deleting);
    const result = await clusters(await openNeo4j({ driver: spy.driver }), { k: 4, seed: 1 });
    expect(result).toMatchObject({ verdict: 'accept', estimates: { clusters: 4 } });
    expect(result.warnings.join()).toMatch(/deleted during the run/);
  });
});

describe.skipIf(withoutData)('on real graphs', () => {
  test.each([
    ['unsigned/polblogs.edges', { 1: 'reject', 2: 'accept' }, 2],
    ['formats/power_grid_4k.mtx', { 4: 'reject' }, null],
  ])('%s', async (name, verdicts, count) => {
    const rows = dataRows(name);
    await store({
      vertices: [...new Set(rows.flatMap((row) => row.slice(0, 2)))],
      edges: rows.map(([source, target]) => ({ source, target })),
    });
    const oracle = await openNeo4j({ driver });
    for (const [k, verdict] of Object.entries(verdicts)) {
      const results = await overSeeds(20, (seed) => clusters(oracle, { k: Number(k), seed }));
      expect(
        howMany(
          results,
          (result) => result.verdict === verdict && result.estimates.clusters === count,
        ),
      ).toBeGreaterThanOrEqual(19);
    }
  });
});
