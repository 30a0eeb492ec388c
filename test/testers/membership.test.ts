import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  clusters,
  fromEdges,
  learnClusters,
  plantedGraph,
  readGraph,
  repair,
  which,
} from '../../src/index.js';
import { agreement, spaced } from '../support/agreement.js';
import { dataPath, dataRows, withoutData } from '../support/data.js';
import { adjacencyOf, covers, overSeeds, range } from '../support/exact.js';
import { grid, threeBlocks, withWhiskers } from '../support/families.js';
import { lanczosGaps } from '../support/spectra.js';
import { LONG } from '../support/long.js';

const medium = plantedGraph({ vertices: 40_000 });
const shareOf = (flags) => flags.filter(Boolean).length / flags.length;

test('at a million vertices: 1 % wrong, 15 lookups a query, 5 % to learn', LONG, async () => {
  const graph = plantedGraph({ vertices: 1_000_000, leak: 0.05 });
  const vertices = spaced(2000, 1_000_000);
  for (const { estimates, cost } of await overSeeds(3, (seed) =>
    which(graph, { k: 4, vertices, seed }),
  )) {
    const found = estimates.assignments.map(({ cluster }) => cluster);
    expect(
      agreement(
        found,
        vertices.map((vertex) => Math.floor(vertex / 250_000)),
      ).ofAll,
    ).toBeGreaterThanOrEqual(0.99);
    expect(estimates.learningLookups).toBeLessThanOrEqual(50_000);
    expect((cost.lookups - estimates.learningLookups) / 2000).toBeLessThanOrEqual(15);
  }
});

test.each([
  [0.02, 0.98],
  [0.08, 0.88],
])(
  'at degree 6 and leak %d, close votes are carried on until %d are right',
  LONG,
  async (leak, least) => {
    const graph = plantedGraph({ vertices: 200_000, degree: 6, leak });
    const vertices = spaced(2000, 200_000);
    const truth = vertices.map((vertex) => Math.floor(vertex / 50_000));
    for (const oracle of await overSeeds(5, (seed) => learnClusters(graph, { k: 4, seed }))) {
      const found = await oracle.whichCluster(vertices);
      expect(agreement(found, truth).ofAll).toBeGreaterThanOrEqual(least);
      const loaded = await learnClusters(graph, { saved: await oracle.save() });
      expect(await loaded.whichCluster(vertices)).toEqual(found);
    }
  },
);

test.each([undefined, { walkers: 0 }, { walkers: 1e9 }, { extraSteps: -1 }, { spreadLimit: 'x' }])(
  'saved clusters whose queries are set to %o are refused',
  LONG,
  async (change) => {
    const saved = await (await learnClusters(medium, { k: 4, seed: 1 })).save();
    const querying = change && { ...saved.querying, ...change };
    await expect(learnClusters(medium, { saved: { ...saved, querying } })).rejects.toMatchObject({
      code: 'STATE_DAMAGED',
    });
  },
);

test('dangling cliques and paths are outliers, and little else is', LONG, async () => {
  const graph = withWhiskers(200_000, 0.02);
  for (const oracle of await overSeeds(5, (seed) => learnClusters(graph, { k: 4, seed }))) {
    expect(shareOf(await oracle.isOutlier(range(1000, 199_000)))).toBeGreaterThanOrEqual(0.9);
    expect(shareOf(await oracle.isOutlier(spaced(1000, 196_000)))).toBeLessThanOrEqual(0.02);
  }
});

test.each(['auto', 'sampled'])(
  'three blocks in %s mode: at most 0.3 % wrong',
  LONG,
  async (mode) => {
    const graph = threeBlocks();
    for (const oracle of await overSeeds(5, (seed) => learnClusters(graph, { k: 3, mode, seed }))) {
      expect(
        agreement(
          await oracle.whichCluster(range(3000)),
          range(3000).map((vertex) => Math.floor(vertex / 1000)),
        ).ofAll,
      ).toBeGreaterThanOrEqual(0.997);
    }
  },
);

test.skipIf(withoutData).each([
  ['polblogs', 2, 'ofPlaced', 0.93],
  ['football', 12, 'ofAll', 0.85],
])('%s agrees with its labels', LONG, async (name, k, measure, least) => {
  const graph = await readGraph(dataPath(`unsigned/${name}.edges`));
  const rows = dataRows(`unsigned/${name}.clusters`);
  for (const oracle of await overSeeds(20, (seed) => learnClusters(graph, { k, seed }))) {
    const scores = agreement(
      await oracle.whichCluster(rows.map(([vertex]) => vertex)),
      rows.map(([, label]) => label),
    );
    expect(scores[measure]).toBeGreaterThanOrEqual(least);
    expect(scores.outliers).toBeLessThanOrEqual(0.1);
  }
});

test('answers do not depend on order, batching or cache', LONG, async () => {
  const graph = withWhiskers(40_000, 0.05);
  const vertices = spaced(200, 40_000);
  const one = await learnClusters(graph, { k: 4, seed: 1 });
  const other = await learnClusters(graph, { k: 4, seed: 1, cacheBytes: 0, batchSize: 31 });
  const singly = [];
  for (const vertex of vertices.toReversed()) singly.unshift(await other.whichCluster(vertex));
  expect(singly).toEqual(await one.whichCluster(vertices));
  expect(
    await one.sameCluster([
      [1, 2],
      [1, 30_000],
      [39_995, 39_995],
    ]),
  ).toEqual([true, false, false]);
  expect([await one.sameCluster(1, '2'), await one.isOutlier(39_995)]).toEqual([true, true]);
});

test.each([
  ['an expander', () => plantedGraph({ vertices: 40_000, clusters: 1 }), 4, /no split/],
  ['a small expander', () => plantedGraph({ vertices: 2000, clusters: 1 }), 2, /no split/],
  ['too few clusters', () => medium, 5, /no split/],
  ['eleven clear clusters', () => plantedGraph({ vertices: 2200, clusters: 11 }), 12, /no split/],
  ['too many', () => medium, 3, /has more/],
  ['too many for one', () => medium, 1, /has more/],
  ['a mesh', () => grid(200), 4, /mesh/],
])('says that there is nothing to learn: %s', LONG, async (_name, graph, k, reason) => {
  expect(await which(graph(), { k, vertices: [1], seed: 1 })).toMatchObject({
    verdict: 'reject',
    reason: expect.stringMatching(reason),
    estimates: { assignments: [] },
  });
});

test('unknown vertices and spent budgets are told apart from answers', async () => {
  await expect(which(medium, { k: 4, vertices: ['007'] })).rejects.toMatchObject({
    code: 'UNKNOWN_VERTEX',
  });
  expect((await which(medium, { k: 4, vertices: [1], budget: 500 })).verdict).toBe('inconclusive');
  await expect(learnClusters(medium, { k: 4, budget: 500 })).rejects.toMatchObject({
    code: 'BUDGET_SPENT',
  });
});

describe('saved clusters', () => {
  const vertices = spaced(300, 40_000);

  test(
    'give the same answers, also when the store has numbered its vertices anew',
    LONG,
    async () => {
      const learnt = await learnClusters(medium, { k: 4, seed: 1 });
      const saved = JSON.parse(JSON.stringify(await learnt.save()));
      const loaded = await learnClusters(medium, { saved });
      expect(loaded.cost.lookups).toBeLessThan(100);
      const expected = await learnt.whichCluster(vertices);
      expect(await loaded.whichCluster(vertices)).toEqual(expected);
      const edges = (await adjacencyOf(medium)).flatMap((list, a) => list.map((b) => [a, b]));
      expect(
        await (await learnClusters(fromEdges(edges.reverse()), { saved })).whichCluster(vertices),
      ).toEqual(expected);

      await expect(
        learnClusters(plantedGraph({ vertices: 40_000, seed: 2 }), { saved }),
      ).rejects.toMatchObject({ code: 'STATE_MISMATCH' });
      await expect(learnClusters(medium, { saved, k: 3 })).rejects.toThrow(/k = 4/);
      await expect(
        learnClusters(medium, { saved: { ...saved, version: 3 } }),
      ).rejects.toMatchObject({
        code: 'STATE_VERSION',
      });
      await expect(
        learnClusters(medium, { saved: { ...saved, labels: [] } }),
      ).rejects.toMatchObject({
        code: 'STATE_DAMAGED',
      });
    },
  );

  test('of format 1 open whole', async () => {
    // Learnt in sampled mode on the graph beside it. Neither file may be regenerated.
    const saved = JSON.parse(readFileSync('test/fixtures/clusters-v1.json', 'utf8'));
    const oracle = await learnClusters(await readGraph('test/fixtures/clusters-v1-graph.txt'), {
      saved,
    });
    expect(await oracle.whichCluster([0, 79, 80, 119])).toEqual([0, 0, 1, 1]);
    expect((await oracle.save()).names).toEqual(saved.names);
  });
});

describe('repair', () => {
  const noisy = withWhiskers(20_000, 0.02);

  test('over a whole noisy graph', LONG, async () => {
    const before = await adjacencyOf(noisy);
    expect(lanczosGaps(before, 4)[3]).toBeLessThan(0.02);
    let covered = 0;
    for (const oracle of await overSeeds(3, (seed) => learnClusters(noisy, { k: 4, seed }))) {
      const after = await adjacencyOf(oracle.repaired());
      const outliers = await oracle.isOutlier(range(20_000));
      const faults = after.flatMap((list, a) => {
        const added = list.filter((b) => !before[a].includes(b));
        const sound =
          list.length === before[a].length + added.length &&
          added.length <= 16 &&
          added.every((b) => after[b].includes(a) && (outliers[a] || outliers[b]));
        return sound ? [] : [a];
      });
      expect(faults).toEqual([]);
      expect(lanczosGaps(after, 4)[3]).toBeGreaterThanOrEqual(0.1);

      const again = await learnClusters(noisy, { k: 4, seed: oracle.seed });
      const backwards = await again.repaired().neighbors(range(500, 19_500).reverse());
      expect(backwards.reverse().map(({ neighbors }) => neighbors)).toEqual(after.slice(19_500));
      const { addedEdges } = (await repair(noisy, { k: 4, vertices: [], seed: oracle.seed }))
        .estimates;
      const added = after.flat().length / 2 - noisy.edgeCount;
      covered += Number(covers(addedEdges, added));
    }
    // At 95 %, two of three miss less than once in a hundred.
    expect(covered).toBeGreaterThanOrEqual(2);
  });

  test('adds under 2 % to a clean graph, which any check can then read', LONG, async () => {
    const clean = plantedGraph({ vertices: 20_000 });
    const repaired = (await learnClusters(clean, { k: 4, seed: 1 })).repaired();
    expect((await adjacencyOf(repaired)).flat().length / 2 / clean.edgeCount).toBeLessThan(1.02);
    expect(await clusters(repaired, { k: 4, seed: 1 })).toMatchObject({
      verdict: 'accept',
      estimates: { clusters: 4 },
    });
  });

  test('with nothing to learn lays the whole expander, also over empty slots', LONG, async () => {
    const mesh = grid(40);
    const live = (slot) => slot % 3 === 0;
    const holey = {
      ...mesh,
      slotCount: 4800,
      neighbors: (slots) =>
        Promise.all(
          slots.map(async (slot) =>
            live(slot)
              ? {
                  neighbors: (await mesh.neighbors([slot / 3]))[0].neighbors.map(
                    (other) => 3 * other,
                  ),
                }
              : null,
          ),
        ),
      namesOf: async (slots) => slots.map((slot) => (live(slot) ? String(slot) : null)),
    };
    const lists = await (
      await learnClusters(holey, { k: 2, seed: 1 })
    )
      .repaired()
      .neighbors(range(1600).map((vertex) => 3 * vertex));
    const after = lists.map(({ neighbors }) => neighbors.map((slot) => slot / 3));
    expect(after.every((list, a) => list.every((b) => after[b].includes(a)))).toBe(true);
    expect(lanczosGaps(after, 1)[0]).toBeGreaterThan(0.4);
  });
});
