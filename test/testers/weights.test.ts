import { describe, expect, test } from 'vitest';
import {
  around,
  audit,
  balance,
  clusters,
  communities,
  fromEdges,
  hierarchy,
  learnClusters,
  profile,
  repair,
  triangles,
  which,
} from '../../src/index.js';
import {
  answerOf,
  denseGaps,
  f1Score,
  howMany,
  overSeeds,
  range,
  weightedLists,
} from '../support/exact.js';
import { LONG } from '../support/long.js';
import {
  drownedCommunities,
  groupedByWeight,
  WEIGHT_LAWS,
  withRandomWeights,
} from '../support/weighted-families.js';

/** Straight from the definition: over all pairs, the weight less what chance gives. */
function weightedModularity(lists, communityOf) {
  const volumes = new Map();
  let [total, inside] = [0, 0];
  lists.forEach((list, a) => {
    for (const [b, weight] of list) {
      total += weight;
      if (communityOf(a) === communityOf(b)) inside += weight;
      volumes.set(communityOf(a), (volumes.get(communityOf(a)) ?? 0) + weight);
    }
  });
  return [...volumes.values()].reduce((sum, volume) => sum - (volume / total) ** 2, inside / total);
}

describe.each([200, 240, 280])('on %i vertices', (vertices) => {
  const graph = groupedByWeight(vertices, 4);

  test('the gaps are those of a dense solver', async () => {
    const { estimates, graph: about } = await clusters(graph, { k: 4, seed: vertices });
    const exact = await denseGaps(graph);
    expect([estimates.clusters, about.weight]).toEqual([4, 'weight']);
    estimates.gaps.slice(0, 3).forEach((gap, at) => expect(gap).toBeCloseTo(exact[at], 3));
  });

  test('the modularity is that of the listed partition, which is the planted one', async () => {
    const { estimates } = await communities(graph, { assignments: true, seed: vertices });
    const lists = await weightedLists(graph);
    expect(estimates.modularity.value).toBeCloseTo(
      weightedModularity(lists, (vertex) => estimates.assignments[vertex].community),
      10,
    );
    expect(estimates.modularity.value).toBeGreaterThan(
      weightedModularity(lists, (vertex) => vertex % 4) - 0.005,
    );
  });
});

test.each(['sampled', 'exhaustive'])(
  'around goes by weight in %s mode, and its conductance is exact',
  async (mode) => {
    const graph = drownedCommunities(5000, 50);
    const lists = await weightedLists(graph);
    const [{ members, conductance }] = (await around(graph, { vertices: [125], mode })).estimates
      .communities;
    const ends = members.flatMap((member) => lists[member]);
    const weightOf = (some) => some.reduce((sum, [, weight]) => sum + weight, 0);
    expect(f1Score(members, new Set(range(50, 100).map(String)))).toBeGreaterThan(0.95);
    expect(conductance).toBeCloseTo(
      weightOf(ends.filter(([other]) => !members.includes(String(other)))) / weightOf(ends),
      10,
    );
  },
);

test('the unit of the weights makes no difference', LONG, async () => {
  const lists = await weightedLists(groupedByWeight(300, 3));
  const scaled = (factor) =>
    fromEdges(
      lists.flatMap((list, a) => list.map(([b, weight]) => [a, b, weight * factor])),
      { weight: true },
    );
  const [small, large] = [
    await audit(scaled(2 ** -30), { seed: 1 }),
    await audit(scaled(2 ** 30), { seed: 1 }),
  ];
  expect([small.estimates.shape, small.estimates.clusters]).toEqual(['few-clusters', 3]);
  expect(answerOf(small.checks.communities)).toEqual(answerOf(large.checks.communities));
  expect(small.estimates.gaps).toEqual(large.estimates.gaps);
});

test('a check that counts every edge alike refuses weights', async () => {
  const graph = groupedByWeight(100, 2);
  const asked = { k: 2, vertices: [0] };
  for (const run of [
    () => profile(graph),
    () => triangles(graph, { k: 2 }),
    () => hierarchy(graph, { k: 2 }),
    () => repair(graph, asked),
    () => which(graph, { ...asked, motif: 'triangle' }),
    () => balance(graph),
  ])
    await expect(run()).rejects.toMatchObject({
      code: 'INVALID_OPTION',
      message: expect.stringMatching(/Remove --weight/),
    });
});

test('clusters that were learnt with weights are not used without them, nor the reverse', async () => {
  const [weighted, plain] = [true, false].map((one) => groupedByWeight(200, 2, { weighted: one }));
  const saved = await (await learnClusters(weighted, { k: 2, seed: 1 })).save();
  expect(
    await (
      await learnClusters(weighted, { saved })
    ).sameCluster([
      [0, 2],
      [0, 1],
    ]),
  ).toEqual([true, false]);
  await expect(learnClusters(plain, { saved })).rejects.toMatchObject({ code: 'STATE_MISMATCH' });
  await expect(
    learnClusters(weighted, { saved: await (await learnClusters(plain, { k: 1 })).save() }),
  ).rejects.toMatchObject({ code: 'STATE_MISMATCH' });
});

test('a million vertices have 4 clusters by weight, and 1 without', LONG, async () => {
  for (const [weighted, count] of [
    [true, 4],
    [false, 1],
  ]) {
    const graph = groupedByWeight(1e6, 4, { weighted });
    const results = await overSeeds(20, (seed) => clusters(graph, { k: 4, seed }));
    expect(
      howMany(
        results,
        ({ verdict, mode, estimates }) =>
          verdict === 'accept' && mode === 'sampled' && estimates.clusters === count,
      ),
    ).toBeGreaterThanOrEqual(19);
  }
});

test('sampled gaps of half the threshold are seen, and come out a little high', LONG, async () => {
  const options = { degree: 32, factor: 36 };
  const [exact] = (
    await clusters(groupedByWeight(8000, 4, options), { k: 4, seed: 0, mode: 'exhaustive' })
  ).estimates.gaps.slice(1);
  const graph = groupedByWeight(200_000, 4, options);
  const results = await overSeeds(10, (seed) => clusters(graph, { k: 3, seed, mode: 'sampled' }));
  console.log(
    exact,
    results.map((r) => r.verdict + r.estimates.gaps),
  );
  expect(exact).toBeLessThan(0.1);
  expect(
    howMany(
      results,
      ({ verdict, estimates }) =>
        verdict === 'reject' && Math.abs(estimates.gaps[1] - exact) < 0.04,
    ),
  ).toBeGreaterThanOrEqual(9);
});

test('sampled which and audit go by weight', LONG, async () => {
  const graph = groupedByWeight(200_000, 4);
  const exact = weightedModularity(await weightedLists(graph), (vertex) => vertex % 4);
  for (const seed of range(3, 1)) {
    const found = await (
      await learnClusters(graph, { k: 4, seed, mode: 'sampled' })
    ).whichCluster(range(2000));
    const usual = range(4).map(
      (group) =>
        range(4).toSorted(
          (a, b) =>
            howMany(found, (one, at) => at % 4 === group && one === b) -
            howMany(found, (one, at) => at % 4 === group && one === a),
        )[0],
    );
    expect(new Set(usual).size).toBe(4);
    expect(howMany(found, (one, at) => one === usual[at % 4])).toBeGreaterThan(1900);
    const { estimates, checks } = await audit(graph, { seed, mode: 'sampled' });
    expect([estimates.shape, estimates.clusters]).toEqual(['few-clusters', 4]);
    expect(Math.abs(checks.communities.estimates.modularity.value - exact)).toBeLessThan(0.05);
  }
});

test('a sample finds communities that show only in the weights', LONG, async () => {
  const graph = drownedCommunities(100_000, 50);
  const exact = weightedModularity(await weightedLists(graph), (vertex) => Math.floor(vertex / 50));
  for (const { verdict, mode, estimates } of await overSeeds(5, (seed) =>
    communities(graph, { seed }),
  )) {
    expect([verdict, mode]).toEqual(['accept', 'sampled']);
    expect(Math.abs(estimates.modularity.value - exact)).toBeLessThan(0.03);
  }
});

describe.each(Object.keys(WEIGHT_LAWS))('%s weights', (law) => {
  test.each([
    [1500, 8],
    [100_000, 2],
  ])('on a random graph of %i vertices make no communities', LONG, async (vertices, seeds) => {
    const results = await overSeeds(seeds, (seed) =>
      communities(withRandomWeights({ vertices, clusters: 1, degree: 8, seed }, law), { seed }),
    );

    expect(results.map(({ verdict }) => verdict)).not.toContain('accept');
  });
});
