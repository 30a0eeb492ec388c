import Graph from 'graphology';
import { describe, expect, test } from 'vitest';
import {
  communities,
  fromEdges,
  fromGraphology,
  plantedGraph,
  readGraph,
} from '../../src/index.js';
import { dataPath, LEIDEN, withoutData } from '../support/data.js';
import {
  adjacencyOf,
  answerOf,
  conductanceOf,
  modularityOf,
  overSeeds,
  range,
} from '../support/exact.js';
import {
  build,
  grid,
  poisson,
  randomRegular,
  ringOfCliques,
  withHubs,
} from '../support/families.js';
import { uncounted } from '../support/metering.js';
import { shuffled } from '../support/real-shapes.js';
import { LONG } from '../support/long.js';

const sampled = (graph, seeds = 2, options = {}) =>
  overSeeds(seeds, (seed) => communities(graph, { mode: 'sampled', seed, ...options }));

test.each([
  ['small', 200_000, 2000, 0.02],
  ['larger than a first look', 200_000, 200, 0.03],
  ['larger than any search', 500_000, 100, 0.2],
  ['giant', 500_000, 4, 0.06],
  ['half read', 50_000, 4, 0.03],
])('finds planted communities that are %s', LONG, async (_name, vertices, clusters, shortfall) => {
  const graph = plantedGraph({ vertices, clusters });
  const size = vertices / clusters;
  const truth = 0.98 - 1 / clusters;
  for (const { verdict, estimates, cost } of await sampled(graph)) {
    expect(verdict).toBe('accept');
    expect(estimates.modularity.value).toBeGreaterThan(truth - shortfall);
    expect(estimates.modularity.value).toBeLessThan(truth + 0.02);
    expect(estimates.typicalSize.value / size).toBeGreaterThan(0.7);
    expect(estimates.typicalSize.value / size).toBeLessThan(1.3);
    expect(cost.lookups).toBeLessThanOrEqual(30_000);
    for (const { members } of estimates.examples)
      expect(new Set(members.slice(0, 3).map((name) => Math.floor(name / size))).size).toBe(1);
  }
});

test.each([
  ['degree 3', () => randomRegular(100_000, 3)],
  ['degree 5', () => poisson(100_000, [[1, 5]], { leak: 0 })],
  ['degree 16', () => randomRegular(100_000, 16)],
])('rejects a random graph of %s, and shows no examples', LONG, async (_name, make) => {
  for (const { verdict, estimates, cost } of await sampled(make())) {
    expect([verdict, estimates.examples]).toEqual(['reject', []]);
    expect(cost.lookups).toBeLessThanOrEqual(30_000);
  }
});

test.each([
  [300, 3],
  [2000, 8],
  [1000, 200],
])(
  'read whole, a random graph of %i vertices and degree %i is at chance',
  LONG,
  async (vertices, degree) => {
    const graph = poisson(vertices, [[1, degree]], { leak: 0 });
    for (const { verdict, estimates } of await overSeeds(3, (seed) =>
      communities(graph, { seed }),
    )) {
      expect(verdict).toBe('reject');
      expect(Math.abs(estimates.modularity.value - estimates.chanceModularity.value)).toBeLessThan(
        0.03,
      );
    }
  },
);

test.each([
  { vertices: 1_000_000, clusters: 4, leak: 0.2 },
  { vertices: 200_000, clusters: 100, degree: 6, leak: 0.25 },
])('communities that leak too much to be measured are not rejected: %j', LONG, async (options) => {
  const graph = plantedGraph(options);
  for (const { verdict } of await sampled(graph)) expect(verdict).not.toBe('reject');
});

test('a graph whose hubs were cut short is not rejected', LONG, async () => {
  const graph = withHubs(100_000, 4, 100_000, { clusters: 1, degree: 6 });
  const cutShort = (list) =>
    list.neighbors.length > 1000
      ? { neighbors: list.neighbors.slice(0, 1000), truncated: true }
      : list;
  const [result] = await sampled(
    { ...graph, neighbors: async (slots) => (await graph.neighbors(slots)).map(cutShort) },
    1,
  );
  expect([result.verdict, result.reason]).toEqual([
    'inconclusive',
    expect.stringMatching(/cut short/),
  ]);
});

test('read whole, the figures are those of the partition that it lists', async () => {
  const graph = plantedGraph({
    vertices: 3000,
    sizes: [5, 4, 3, 2, 1],
    leak: 0.1,
    heavyTails: true,
  });
  const { estimates, mode } = await communities(graph, { assignments: true, seed: 1 });
  const of = new Map(
    estimates.assignments.map(({ vertex, community }) => [Number(vertex), community]),
  );
  expect([mode, of.size, estimates.count, estimates.typicalSize.value]).toEqual([
    'exhaustive',
    3000,
    5,
    800,
  ]);
  expect(estimates.modularity.value).toBeCloseTo(
    modularityOf(await adjacencyOf(graph), (vertex) => of.get(vertex)),
    10,
  );
  for (const [community, { size, conductance, members }] of estimates.examples.entries()) {
    const all = range(3000)
      .filter((vertex) => of.get(vertex) === community)
      .map(String);
    expect([size, members.every((name) => all.includes(name))]).toEqual([all.length, true]);
    expect(conductance).toBeCloseTo(await conductanceOf(graph, all), 10);
  }
});

test('a sampled example is a real set, and its drawing has real edges', async () => {
  const graph = plantedGraph({ vertices: 100_000, clusters: 2500, leak: 0.1 });
  const [{ estimates }] = await sampled(graph, 1);
  const { members, links, example } = estimates.drawing;
  expect(members.length).toBe(estimates.examples[example].size);
  expect(estimates.examples[example].conductance).toBeCloseTo(
    await conductanceOf(graph, members),
    10,
  );
  const lists = await graph.neighbors(members.map(Number));
  expect(links).toEqual(
    lists.map(({ neighbors }, at) =>
      range(at).filter((other) => neighbors.includes(Number(members[other]))),
    ),
  );
});

test('an oracle without edge slots or an edge count gives the same figures', LONG, async () => {
  const graph = plantedGraph({ vertices: 200_000, clusters: 2000, leak: 0.1, heavyTails: true });
  const [[full], [plain]] = [await sampled(graph, 1), await sampled(uncounted(graph, true), 1)];
  for (const field of ['modularity', 'chanceModularity'])
    expect(Math.abs(plain.estimates[field].value - full.estimates[field].value)).toBeLessThan(0.04);
  expect(plain.cost.lookups).toBeLessThanOrEqual(30_000);
});

test(
  'the answer does not depend on the cache or the batches, and a spent budget is inconclusive',
  LONG,
  async () => {
    const graph = plantedGraph({ vertices: 100_000, clusters: 4, degree: 8 });
    const [usual] = await sampled(graph, 1);
    const [other] = await sampled(graph, 1, { cacheBytes: 100_000, batchSize: 333 });
    expect(answerOf(other)).toEqual(answerOf(usual));
    const [short] = await sampled(graph, 1, { budget: 9000 });
    expect([short.verdict, short.cost.lookups <= 9000]).toEqual(['inconclusive', true]);
    expect((await sampled(graph, 1, { budget: short.suggestedBudget }))[0].verdict).toBe('accept');
  },
);

test('says that the patches of a mesh are arbitrary', async () => {
  expect(await communities(grid(40), { seed: 1 })).toMatchObject({
    reason: expect.stringMatching(/mesh/),
    estimates: { mesh: true },
  });
});

test.each(['auto', 'sampled'])('tiny and degenerate graphs in %s mode', async (mode) => {
  const star = build(40, (add) => range(39, 1).forEach((leaf) => add(0, leaf)));
  for (const graph of [fromEdges([['a', 'b']]), ringOfCliques(1, 12), star])
    expect((await communities(graph, { mode, seed: 1 })).verdict).not.toBe('accept');
  expect((await communities(ringOfCliques(6, 8), { mode, seed: 1 })).verdict).toBe('accept');
  await expect(communities(fromEdges([], { vertices: ['a'] }), { mode })).rejects.toMatchObject({
    code: 'EMPTY_GRAPH',
  });
});

describe('traits', async () => {
  const graph = new Graph();
  for (const vertex of range(600))
    graph.addNode(vertex, {
      team: `t${Math.floor(vertex / 100)}`,
      coin: vertex % 2,
      tags: vertex < 50 ? ['x', 'y'] : ['y'],
    });
  (await adjacencyOf(plantedGraph({ vertices: 600, clusters: 6 }))).forEach((list, a) =>
    list.forEach((b) => graph.mergeEdge(a, b)),
  );

  test('are the values that set a community apart, and no others', async () => {
    const { estimates } = await communities(fromGraphology(graph), {
      describe: ['team', 'coin', 'tags'],
      seed: 1,
    });
    expect(estimates.examples.length).toBe(5);
    for (const { members, traits } of estimates.examples) {
      const team = Math.floor(members[0] / 100);
      expect(traits).toEqual([
        { property: 'team', value: `t${team}`, share: 1, overallShare: 1 / 6 },
        ...(team === 0
          ? [{ property: 'tags', value: 'x', share: 0.5, overallShare: 50 / 600 }]
          : []),
      ]);
    }
  });

  test.each([
    [() => fromGraphology(graph), ['tema'], /no vertex has a property "tema".*"team"/i],
    [() => ringOfCliques(6, 8), ['team'], /--vertex-table/],
    [() => fromGraphology(graph), 'team', /array/],
  ])('a property that cannot be read is refused', async (open, describe, message) => {
    await expect(communities(open(), { describe })).rejects.toMatchObject({
      code: 'INVALID_OPTION',
      message: expect.stringMatching(message),
    });
  });
});

describe.skipIf(withoutData)('real graphs', () => {
  test.each(['DBLP', 'Slashdot', 'LFR 0.1'])(
    '%s, sampled, is close to Leiden, and its shuffle is rejected',
    LONG,
    async (name) => {
      const { file, modularity, chance } = LEIDEN[name];
      const graph = await readGraph(dataPath(file));
      for (const { verdict, estimates } of await sampled(graph)) {
        expect(verdict).toBe('accept');
        expect(estimates.modularity.value).toBeGreaterThan(modularity - 0.12);
        expect(estimates.modularity.value).toBeLessThan(modularity + 0.04);
        expect(Math.abs(estimates.chanceModularity.value - chance)).toBeLessThan(0.07);
      }
      expect((await sampled(await shuffled(graph), 1))[0].verdict).toBe('reject');
    },
  );

  test.each(['LastFM', 'Facebook friends'])(
    '%s, read whole, is within 0.01 of Leiden',
    LONG,
    async (name) => {
      const { estimates } = await communities(await readGraph(dataPath(LEIDEN[name].file)), {
        seed: 1,
      });
      expect(Math.abs(estimates.modularity.value - LEIDEN[name].modularity)).toBeLessThan(0.01);
    },
  );

  test.each(['auto', 'sampled'])(
    "the airports' communities are continents in %s mode",
    LONG,
    async (mode) => {
      const graph = await readGraph(dataPath('property/airports-rels.csv'), {
        vertexTable: dataPath('property/airports-nodes.csv'),
      });
      const { estimates } = await communities(graph, { describe: ['continent'], mode, seed: 1 });
      expect(estimates.examples.map(({ traits }) => traits[0]?.property)).toEqual(
        Array(5).fill('continent'),
      );
    },
  );
});
