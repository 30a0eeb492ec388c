import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  dasguptaCost,
  fromEdges,
  hierarchy,
  learnClusters,
  plantedGraph,
} from '../../src/index.js';
import { bestTree, leavesOf, ancestorSizes } from '../../src/testers/hierarchy/tree.js';
import { spaced } from '../support/agreement.js';
import { adjacencyOf, howMany, overSeeds, range } from '../support/exact.js';
import { covers } from '../support/signed.js';
import { describedTree, inPlantedOrder, looksLikeLine } from '../support/trees.js';
import { LONG } from '../support/long.js';

const { tree: anyTree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constant(0),
    fc.array(tie('tree'), { minLength: 1, maxLength: 3 }),
  ),
}));

test('the exact cost is the sum over edges of the smallest subtree that holds both ends', async () => {
  const property = fc.asyncProperty(
    anyTree,
    fc.array(fc.tuple(fc.nat(), fc.nat())),
    async (shape, picks) => {
      let count = 0;
      const number = (subtree) => (Array.isArray(subtree) ? subtree.map(number) : count++);
      const tree = number(shape);
      const subtrees = (subtree) =>
        Array.isArray(subtree) ? [leavesOf(subtree), ...subtree.flatMap(subtrees)] : [];
      const graph = fromEdges(
        picks.map((pair) => pair.map((pick) => pick % count)),
        { vertices: range(count) },
      );
      const costs = (await adjacencyOf(graph)).flatMap((list, a) =>
        list.map((b) =>
          Math.min(
            ...subtrees(tree)
              .filter((set) => set.includes(a) && set.includes(b))
              .map((set) => set.length),
          ),
        ),
      );
      expect(await dasguptaCost(graph, tree)).toBe(costs.reduce((sum, cost) => sum + cost, 0) / 2);
    },
  );
  await fc.assert(property, { seed: 1 });
  await expect(
    dasguptaCost(
      fromEdges([
        [1, 2],
        [2, 3],
      ]),
      [1, 2],
    ),
  ).rejects.toThrow(/every vertex/);
});

test('the tree over the clusters is the cheapest of all', () => {
  const allTrees = (set) =>
    set.length === 1
      ? set
      : range(2 ** (set.length - 1) - 1, 1).flatMap((mask) => {
          const [left, right] = [1, 0].map((side) =>
            allTrees(set.filter((_, bit) => ((mask >> bit) & 1) === side)),
          );
          return left.flatMap((a) => right.map((b) => [a, b]));
        });
  const numbers = (length) =>
    fc.array(fc.integer({ min: 1, max: 50 }), { minLength: length, maxLength: length });
  const property = fc.property(numbers(5), numbers(25), (sizes, weights) => {
    const links = range(5).map((a) =>
      range(5).map((b) => weights[5 * Math.min(a, b) + Math.max(a, b)]),
    );
    const costOf = (tree) =>
      ancestorSizes(tree, sizes)
        .flatMap((row, a) => row.slice(0, a).map((size, b) => size * links[a][b]))
        .reduce((a, b) => a + b);
    expect(costOf(bestTree({ sizes, links }, range(5)))).toBe(
      Math.min(...allTrees(range(5)).map(costOf)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test.each(['line', 'clique'])('8 clusters in a %s', LONG, async (layout) => {
  const graph = plantedGraph({ vertices: 200_000, clusters: 8, layout, leak: 0.04 });
  const runs = await overSeeds(5, async (seed) => {
    let saved;
    const { estimates } = await hierarchy(graph, {
      k: 8,
      seed,
      onLearnt: (state) => void (saved = state),
    });
    return { estimates, oracle: await learnClusters(graph, { saved, budget: Infinity }) };
  });
  for (const { estimates, oracle } of runs) {
    expect(looksLikeLine(estimates)).toBe(layout === 'line');
    if (layout === 'line')
      expect(inPlantedOrder(estimates.tree, await oracle.whichCluster(spaced(8, 200_000)))).toBe(
        true,
      );
  }
  const [{ estimates, oracle }] = runs;
  const exact = await dasguptaCost(
    graph,
    await describedTree(graph, estimates.tree, await oracle.whichCluster(range(200_000))),
  );
  expect(Math.abs(estimates.dasguptaCost.value / exact - 1)).toBeLessThan(0.15);
});

test('the bounds on the cost allow for vertices that a sparse graph misplaces', LONG, async () => {
  const graph = plantedGraph({ vertices: 100_000, degree: 6, leak: 0.06 });
  const planted = range(100_000).map((vertex) => Math.floor(vertex / 25_000));
  const balanced = [
    [0, 1],
    [2, 3],
  ];
  const exact = await dasguptaCost(graph, await describedTree(graph, balanced, planted));
  const results = await overSeeds(10, (seed) => hierarchy(graph, { k: 4, seed }));
  expect(results[0].mode).toBe('sampled');
  expect(
    howMany(results, ({ estimates }) => covers(estimates.dasguptaCost, exact)),
  ).toBeGreaterThanOrEqual(9);
});

test('a graph that is read whole is read once, even without a cache', LONG, async () => {
  const { mode, cost } = await hierarchy(plantedGraph({ vertices: 2000 }), {
    k: 4,
    seed: 1,
    cacheBytes: 0,
  });
  expect([mode, cost.lookups]).toEqual(['exhaustive', 2000]);
});

test(
  'with labels: 20 in a line, exact when read whole, and covered when sampled',
  LONG,
  async () => {
    const graph = plantedGraph({
      vertices: 20_000,
      clusters: 20,
      layout: 'line',
      leak: 0.2,
      heavyTails: true,
    });
    const nameOf = (cluster) => `it's ${(cluster * 7) % 20}`;
    const labels = new Map(
      range(20_000).map((vertex) => [String(vertex), nameOf(Math.floor(vertex / 1000))]),
    );
    const { estimates } = await hierarchy(graph, { labels, mode: 'exhaustive', seed: 1 });
    const planted = range(20).map((cluster) => estimates.names.indexOf(nameOf(cluster)));
    expect(inPlantedOrder(estimates.tree, planted)).toBe(true);
    expect(estimates.newick).toContain("'it''s 0'");
    expect(estimates.links.flatMap((row, a) => row.slice(0, a + 1)).reduce((a, b) => a + b)).toBe(
      graph.edgeCount,
    );
    const exactOf = async (tree) =>
      dasguptaCost(
        graph,
        await describedTree(
          graph,
          tree,
          range(20_000).map((vertex) => planted[Math.floor(vertex / 1000)]),
        ),
      );
    expect(estimates.dasguptaCost.value / (await exactOf(estimates.tree))).toBeCloseTo(1, 2);
    const covered = await overSeeds(20, async (seed) => {
      const sampled = (await hierarchy(graph, { labels, seed })).estimates;
      return covers(sampled.dasguptaCost, await exactOf(sampled.tree));
    });
    expect(howMany(covered, Boolean)).toBeGreaterThanOrEqual(17);
  },
);

test('one irregular expander: the degree classes', LONG, async () => {
  const graph = plantedGraph({ vertices: 50_000, clusters: 1, heavyTails: true });
  const degrees = (await adjacencyOf(graph)).map(({ length }) => length);
  const atLeast = (degree) => degrees.filter((one) => one >= degree).length;
  const classes = range(17).reduce(
    (sum, power) =>
      sum + 2 ** power * (atLeast(2 ** power) - atLeast(2 ** (power + 1))) * atLeast(2 ** power),
    0,
  );
  const exact = await dasguptaCost(
    graph,
    await describedTree(
      graph,
      0,
      degrees.map(() => 0),
    ),
  );
  for (const { estimates } of await overSeeds(10, (seed) => hierarchy(graph, { k: 1, seed }))) {
    expect(Math.abs(estimates.degreeClassCost / classes - 1)).toBeLessThan(0.1);
    expect(Math.abs(estimates.dasguptaCost.value / exact - 1)).toBeLessThan(0.15);
  }
});
