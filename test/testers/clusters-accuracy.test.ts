// A small copy of `npm run calibrate`, on consecutive seeds.
import { median } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { clusters, plantedGraph, readGraph } from '../../src/index.js';
import { dataPath, withoutData } from '../support/data.js';
import { denseGaps, howMany, overSeeds } from '../support/exact.js';
import {
  equalBlocks,
  grid,
  poisson,
  triangleRich,
  withHubs,
  withWhiskers,
} from '../support/families.js';
import { LONG } from '../support/long.js';

const vertices = 100_000;
const planted = (options) => () => plantedGraph({ vertices, ...options });
const twenty = (graph, options) => overSeeds(20, (seed) => clusters(graph, { ...options, seed }));

test.each([
  ['an expander', 1, 1, planted({ clusters: 1 })],
  ['an expander at a loose k', 4, 1, planted({ clusters: 1 })],
  ['leak 0.05', 4, 4, planted({ leak: 0.05 })],
  ['no leak', 4, 4, planted({ leak: 0 })],
  ['unequal sizes', 4, 4, planted({ sizes: [50, 25, 15, 10] })],
  ['heavy tails', 4, 4, planted({ heavyTails: true })],
  ['8 clusters', 8, 8, planted({ clusters: 8 })],
  ['degree 6', 4, 4, planted({ degree: 6 })],
  ['triangles', 4, 4, () => triangleRich(vertices)],
  ['hubs', 4, 4, () => withHubs(vertices, 20, 800)],
  ['bipartite clusters', 4, 4, () => poisson(vertices, equalBlocks(4, 16), { bipartite: true })],
  ['whiskers', 4, 4, () => withWhiskers(vertices, 0.03)],
])('accepts and counts: %s', LONG, async (_name, k, count, graph) => {
  const results = await twenty(graph(), { k });
  expect(
    howMany(
      results,
      (result) => result.verdict === 'accept' && result.estimates.clusters === count,
    ),
  ).toBeGreaterThanOrEqual(19);
  expect(howMany(results, (result) => result.mode === 'sampled')).toBe(20);
});

test.each([
  ['2 clusters', 1, planted({ clusters: 2 })],
  ['a fifth cluster of 10 %', 4, planted({ sizes: [9, 9, 9, 9, 4] })],
  ['gaps of half the threshold', 4, planted({ clusters: 5, leak: 0.08 })],
  ['50 clusters', 4, planted({ clusters: 50 })],
  ['1,000 clusters', 4, planted({ clusters: 1000 })],
  ['a grid', 4, () => grid(300)],
  ['a third in whiskers', 4, () => withWhiskers(vertices, 0.33)],
  ['an expander too sparse for the gap', 4, planted({ clusters: 1, degree: 3 })],
])('rejects: %s', LONG, async (_name, k, graph) => {
  expect(
    howMany(await twenty(graph(), { k }), (result) => result.verdict === 'reject'),
  ).toBeGreaterThanOrEqual(19);
});

test('at a million vertices: 1.5 % read, 30 round trips, and gaps within 0.03', LONG, async () => {
  const results = await twenty(plantedGraph({ vertices: 1_000_000 }), { k: 4 });
  expect(median(results.map(({ cost }) => cost.lookups))).toBeLessThanOrEqual(15_000);
  for (const { cost, estimates } of results) {
    expect(cost.roundTrips).toBeLessThanOrEqual(30);
    expect(estimates.gaps).toHaveLength(3);
    for (const gap of estimates.gaps) expect(Math.abs(gap - (0.02 * 4) / 3)).toBeLessThan(0.03);
  }
});

test('both modes agree with a dense eigensolver', LONG, async () => {
  for (const seed of [1, 2, 3]) {
    const graph = plantedGraph({ vertices: 500, sizes: [5, 3, 2], leak: 0.02 * seed, seed });
    const exact = await denseGaps(graph);
    for (const [mode, tolerance] of [
      ['exhaustive', 0.004],
      ['sampled', 0.03],
    ]) {
      for (const { estimates } of await overSeeds(5, (run) =>
        clusters(graph, { k: 3, mode, seed: run }),
      )) {
        expect(estimates.clusters).toBe(3);
        for (const index of [0, 1])
          expect(Math.abs(estimates.gaps[index] - exact[index])).toBeLessThan(tolerance);
      }
    }
  }
});

test('exhaustive mode sets whiskers aside, and counts them', LONG, async () => {
  for (const [share, verdict] of [
    [0.05, 'accept'],
    [0.3, 'reject'],
  ]) {
    const result = await clusters(withWhiskers(6000, share), { k: 4, mode: 'exhaustive', seed: 1 });
    expect(result).toMatchObject({ verdict, estimates: { clusters: 4 } });
    expect(result.estimates.outlierShare.value).toBeCloseTo(share, 1);
  }
});

describe.skipIf(withoutData).each(['auto', 'sampled'])('real graphs in %s mode', (mode) => {
  test.each([
    ['unsigned/polblogs.edges', 2, 'accept', 2],
    ['unsigned/polblogs.edges', 1, 'reject', 2],
    ['formats/power_grid_4k.mtx', 4, 'reject', null],
  ])('%s at k = %i: %s', LONG, async (name, k, verdict, count) => {
    const results = await twenty(await readGraph(dataPath(name)), { k, mode });
    expect(
      howMany(
        results,
        (result) => result.verdict === verdict && result.estimates.clusters === count,
      ),
    ).toBeGreaterThanOrEqual(19);
  });

  test('a count with no clean jump behind it comes with a warning', LONG, async () => {
    const result = await clusters(await readGraph(dataPath('unsigned/facebook_combined.txt')), {
      k: 4,
      mode,
      seed: 1,
    });
    expect(result.verdict).toBe('reject');
    expect(result.warnings.join()).toMatch(/no clean jump/);
  });
});
