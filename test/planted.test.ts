import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { plantedGraph } from '../src/index.js';
import { adjacencyOf, denseGaps, overSeeds } from './support/exact.js';
import { LONG } from './support/long.js';

test('sizes, degree and leak are as asked', async () => {
  const lists = await adjacencyOf(
    plantedGraph({ vertices: 40_000, sizes: [2, 1, 1], degree: 10, leak: 0.1 }),
  );
  for (const [first, last] of [
    [0, 20_000],
    [20_000, 30_000],
    [30_000, 40_000],
  ]) {
    const ends = lists.slice(first, last).flat();
    expect(ends.length / (last - first)).toBeCloseTo(10, 1);
    expect(ends.filter((end) => end < first || end >= last).length / ends.length).toBeCloseTo(
      0.1,
      2,
    );
  }
});

test('k clusters that leak a share have k - 1 gaps near share * k / (k - 1)', LONG, async () => {
  const spectra = await overSeeds(5, (seed) =>
    denseGaps(plantedGraph({ vertices: 450, clusters: 3, leak: 0.06, seed })),
  );
  expect(Math.abs(mean(spectra.flatMap((gaps) => gaps.slice(0, 2))) - 0.09)).toBeLessThan(0.01);
  for (const gaps of spectra) expect(gaps[2]).toBeGreaterThan(0.45);
});

test('heavy tails keep the mean degree roughly, and have hubs', async () => {
  const graph = plantedGraph({ vertices: 50_000, heavyTails: true });
  expect(Math.abs((2 * graph.edgeCount) / 50_000 - 16)).toBeLessThan(2);
  expect((await adjacencyOf(graph)).some((list) => list.length > 1000)).toBe(true);
});

test('the seed decides the graph', async () => {
  const [a, b, c] = await Promise.all(
    [5, '5', 6].map((seed) => adjacencyOf(plantedGraph({ vertices: 500, seed }))),
  );
  expect(a).toEqual(b);
  expect(a).not.toEqual(c);
});

test.each([
  [{ vertices: 40 }, /cluster of 10 vertices/],
  [{ vertices: 1e9 }, /vertices must be/],
  [{ clusters: 3, sizes: [1, 1] }, /2 entries for 3/],
  [{ leak: 2 }, /leak must be/],
  [{ nodes: 5 }, /no option "nodes"/],
])('%j is refused', (options, message) => {
  expect(() => plantedGraph(options)).toThrow(message);
});
