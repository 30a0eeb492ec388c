import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { hierarchy, learnClusters, triangles } from '../../src/index.js';
import { openNeo4j } from '../../src/neo4j.js';
import { agreement, spaced } from '../../test/support/agreement.js';
import { cli } from '../../test/support/cli.js';
import { looksLikeLine } from '../../test/support/trees.js';
import { cypher, driver, env, erase, server } from '../support/database.js';

test('which, repair and hierarchy read a live graph with holes, and write nothing', async () => {
  await erase();
  await cli(['generate', server.url, '--vertices', 30_000, '--layout', 'line', '--leak', 0.05], {
    env,
  });
  await cypher('MATCH (n) WHERE n.id % 50 = 7 DETACH DELETE n');
  await cypher(
    'MATCH (n {id: 0}) CREATE (n)-[:LINK]->(:Vertex {id: -1})-[:LINK]->(:Vertex {id: -2})-[:LINK]->(:Vertex {id: -3})',
  );
  const counts = () =>
    cypher('RETURN COUNT { MATCH (n) } AS nodes, COUNT { MATCH ()-->() } AS edges');
  const before = await counts();
  const graph = await openNeo4j({ driver, idProperty: 'id' });
  const vertices = spaced(300, 30_000);
  const oracle = await learnClusters(graph, {
    saved: await (await learnClusters(graph, { k: 4, seed: 1 })).save(),
  });
  expect(
    agreement(
      await oracle.whichCluster(vertices),
      vertices.map((vertex) => Math.floor(vertex / 7500)),
    ).ofAll,
  ).toBeGreaterThanOrEqual(0.99);
  expect(looksLikeLine((await hierarchy(graph, { k: 4, seed: 1 })).estimates)).toBe(true);

  const inAnotherProcess = async (...names) => {
    const args = [
      'dist/cli/graphsonde.cjs',
      'repair',
      server.url,
      '--k',
      '4',
      '--seed',
      '1',
      '--id-property',
      'id',
      '--json',
      '--',
      ...names,
    ];
    return JSON.parse((await promisify(execFile)(process.execPath, args, { env })).stdout).estimates
      .neighborhoods;
  };
  const [tip, ordinary] = await inAnotherProcess('-3', '100');
  expect(tip.added.length).toBeGreaterThan(12);
  const [partner, ...again] = await inAnotherProcess(tip.added[0], '100', '-3');
  expect(again).toEqual([ordinary, tip]);
  expect(partner.added).toContain('-3');
  expect(await counts()).toEqual(before);
});

test('triangles counts the clusters at both levels', async () => {
  await erase();
  await cli(
    ['generate', server.url, '--vertices', 12_000, '--degree', 12, '--leak', 0.004, '--triangles'],
    { env },
  );
  expect(await triangles(await openNeo4j({ driver }), { k: 4, seed: 1 })).toMatchObject({
    verdict: 'accept',
    mode: 'sampled',
    estimates: { vertexLevel: { clusters: 4 }, edgeLevel: { clusters: 4 } },
  });
});
