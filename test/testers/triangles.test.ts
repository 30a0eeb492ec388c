import { expect, test } from 'vitest';
import { clusters, learnClusters, plantedGraph, readGraph, triangles } from '../../src/index.js';
import { EdgeSampler } from '../../src/oracle/edge-sampler.js';
import { streamsOf } from '../../src/core/random.js';
import { triangleEdgeSpace } from '../../src/testers/triangles/edge-walk.js';
import { triangleVertexSpace } from '../../src/testers/triangles/vertex-walk.js';
import {
  walkersAt,
  stepApart,
  stepIndependently,
  RandomWalk,
} from '../../src/testers/walks/walkers.js';
import { agreement, spaced } from '../support/agreement.js';
import { dataPath, withoutData } from '../support/data.js';
import { adjacencyOf, answerOf, howMany, overSeeds, range } from '../support/exact.js';
import { metered } from '../support/metering.js';
import { lanczosGaps } from '../support/spectra.js';
import { LONG } from '../support/long.js';

const blownUp = (vertices, crossLinks) =>
  plantedGraph({ vertices, degree: 12, leak: 0.004, triangles: true, crossLinks });
const thirds = (lists, a, b) => lists[a].filter((other) => lists[b].includes(other));
/** By the definition: a neighbour once for every triangle shared with it. */
const byTriangles = (lists) =>
  lists.map((list, a) => list.flatMap((b) => thirds(lists, a, b).map(() => b)));

test.each([
  ['alone', stepIndependently],
  ['fanning out', stepApart],
])('steps %s have the exact transition probabilities', LONG, async (_name, step) => {
  const graph = plantedGraph({ vertices: 400, clusters: 1, degree: 14, heavyTails: true });
  const lists = await adjacencyOf(graph);
  const byDegree = range(400).sort((a, b) => lists[b].length - lists[a].length);
  const place = (a, b) => Math.min(a, b) * 400 + Math.max(a, b);
  const cases = [
    ...[0, 3, 20, 60, 200].map((rank) => [
      triangleVertexSpace,
      byDegree[rank],
      byTriangles(lists)[byDegree[rank]],
    ]),
    ...lists[byDegree[0]]
      .slice(0, 4)
      .map((b) => [
        triangleEdgeSpace,
        place(byDegree[0], b),
        thirds(lists, byDegree[0], b).flatMap((third) => [
          place(byDegree[0], third),
          place(b, third),
        ]),
      ]),
  ].filter(([, , ways]) => ways.length > 0);
  expect(cases.length).toBeGreaterThan(6);
  for (const [spaceOf, from, ways] of cases) {
    const oracle = metered(graph);
    const streams = streamsOf('steps');
    const group = walkersAt(from, 10_000, streams(from));
    await new RandomWalk(spaceOf(oracle, streams), oracle.meter, {
      spreadLimit: 64,
      hubDegree: 64,
    }).lookUp([group]);
    step(group);
    const targets = [...new Set(ways)];
    expect(group.positions.every((position) => targets.includes(position))).toBe(true);
    const statistic = targets.reduce((sum, target) => {
      const expected = (10_000 * howMany(ways, (way) => way === target)) / ways.length;
      return (
        sum +
        (howMany(group.positions, (position) => position === target) - expected) ** 2 / expected
      );
    }, 0);
    expect(statistic).toBeLessThan(targets.length + 5 * Math.sqrt(2 * targets.length));
  }
});

test.each([
  ['edge slots', {}, 0.015],
  ['vertices', { edgeSlots: undefined }, 0.03],
])('edges drawn through %s are as even as the manual says', LONG, async (_name, change, bound) => {
  const graph = plantedGraph({ vertices: 50_000, clusters: 1, heavyTails: true });
  const lists = await adjacencyOf(graph);
  const classOf = (a, b) => Math.floor(Math.log2(Math.min(a, b)));
  const shares = Array(16).fill(0);
  for (const list of lists)
    for (const other of list)
      shares[classOf(list.length, lists[other].length)] += 1 / (2 * graph.edgeCount);
  const sampler = new EdgeSampler(metered({ ...graph, ...change }), streamsOf('edges'));
  for (let draw = 0; draw < 300; draw++) {
    for (const {
      lists: [a, b],
    } of await sampler.drawEven(64))
      shares[classOf(a.neighbors.length, b.neighbors.length)] -= 1 / (300 * 64);
  }
  expect(shares.reduce((sum, share) => sum + Math.abs(share), 0) / 2).toBeLessThan(bound);
});

test("the fixtures' true gaps, and exhaustive mode's", LONG, async () => {
  const graph = blownUp(2400, 6);
  const lists = await adjacencyOf(graph);
  const [plain, motif] = [lanczosGaps(lists, 4), lanczosGaps(byTriangles(lists), 4)];
  expect([plain[0] < 0.1, plain[1] > 0.2, motif[2] < 0.1, motif[3] > 0.2]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  const { vertexLevel } = (await triangles(graph, { k: 4, level: 'vertex', seed: 1 })).estimates;
  for (const index of range(3)) expect(vertexLevel.gaps[index]).toBeCloseTo(motif[index], 3);

  const small = blownUp(600, 0);
  const smallLists = await adjacencyOf(small);
  const edges = smallLists.flatMap((list, a) => list.filter((b) => a < b).map((b) => [a, b]));
  const numbers = new Map(
    edges.flatMap(([a, b], number) => [
      [`${a} ${b}`, number],
      [`${b} ${a}`, number],
    ]),
  );
  const exact = lanczosGaps(
    edges.map((ends) =>
      thirds(smallLists, ...ends).flatMap((third) =>
        ends.map((end) => numbers.get(`${end} ${third}`)),
      ),
    ),
    4,
  );
  const result = await triangles(small, { k: 4, seed: 1 });
  expect(result).toMatchObject({ verdict: 'accept', mode: 'exhaustive' });
  expect(exact[3]).toBeGreaterThan(0.2 / 11);
  expect(result.estimates.edgeLevel.gaps[3]).toBeCloseTo(exact[3], 2);
});

test('blown-up clusters are accepted at 4 and rejected at 3, at both levels', LONG, async () => {
  const graph = blownUp(60_000, 0);
  for (const [k, verdict] of [
    [4, 'accept'],
    [3, 'reject'],
  ]) {
    for (const result of await overSeeds(5, (seed) => triangles(graph, { k, seed }))) {
      expect(result).toMatchObject({
        verdict,
        estimates: { vertexLevel: { verdict, clusters: 4 }, edgeLevel: { verdict, clusters: 4 } },
      });
    }
  }
});

test('links outside triangles merge clusters for edges only', LONG, async () => {
  const graph = blownUp(60_000, 6);
  await overSeeds(5, async (seed) => {
    expect((await clusters(graph, { k: 2, seed })).verdict).toBe('accept');
    expect(await triangles(graph, { k: 2, seed, level: 'vertex' })).toMatchObject({
      verdict: 'reject',
      estimates: { vertexLevel: { clusters: 4 } },
    });
  });
  const vertices = spaced(400, 60_000);
  const oracle = await learnClusters(graph, { k: 4, motif: 'triangle', seed: 1 });
  expect(
    agreement(
      await oracle.whichCluster(vertices),
      vertices.map((vertex) => Math.floor(vertex / 15_000)),
    ).ofAll,
  ).toBeGreaterThan(0.97);
  const options = { k: 2, seed: 1, level: 'vertex', budget: Infinity };
  const [lean, usual] = [
    await triangles(graph, { ...options, cacheBytes: 2e6, batchSize: 99 }),
    await triangles(graph, options),
  ];
  expect({ ...answerOf(lean), estimates: lean.estimates.vertexLevel.gaps }).toEqual({
    ...answerOf(usual),
    estimates: usual.estimates.vertexLevel.gaps,
  });
});

test(
  'a sparse expander is rejected quickly, for its lack of triangles; a small budget decides nothing',
  LONG,
  async () => {
    const graph = plantedGraph({ vertices: 200_000, clusters: 1 });
    for (const { verdict, reason, cost } of await overSeeds(100, (seed) =>
      triangles(graph, { k: 1, seed }),
    )) {
      expect([verdict, reason]).toEqual(['reject', expect.stringMatching(/too few triangles/)]);
      expect(cost.lookups).toBeLessThan(2000);
    }
    expect((await learnClusters(graph, { k: 2, motif: 'triangle', seed: 1 })).failure).toMatch(
      /most vertices lie in none/,
    );
    expect((await triangles(blownUp(6000, 0), { k: 4, budget: 300 })).verdict).toBe('inconclusive');
  },
);

test.skipIf(withoutData).each(['auto', 'sampled'])(
  'so is the bipartite crime graph, in %s mode',
  async (mode) => {
    const result = await triangles(await readGraph(dataPath('unsigned/out.moreno_crime_crime')), {
      k: 4,
      mode,
    });
    expect(result).toMatchObject({
      verdict: 'reject',
      reason: expect.stringMatching(/too few triangles/),
      estimates: { triangleFreeShare: { value: 1 } },
    });
  },
);
