import { expect, test } from 'vitest';
import { fromEdges, profile } from '../../src/index.js';
import { adjacencyOf, covers, exactProfile, howMany, overSeeds, range } from '../support/exact.js';
import { build, eachPlantedEdge } from '../support/families.js';
import { uncounted } from '../support/metering.js';
import { LONG } from '../support/long.js';

/** Heavy tails, triangles, two giant hubs, leaves, small components and vertices without an edge. */
const graph = build(40_000, (add, pick) => {
  eachPlantedEdge({ vertices: 20_000, clusters: 200, degree: 8, heavyTails: true }, add);
  for (const leaf of range(10_000, 20_000)) add(leaf, leaf % 2 ? leaf % 4 : pick(20_000));
  for (const vertex of range(6000, 30_000)) if (vertex % 12) add(vertex, vertex - 1);
  // One path is just small, and the next just too long.
  for (const vertex of range(2020, 36_000))
    if (![0, 50].includes((vertex - 36_000) % 101)) add(vertex, vertex - 1);
});
const truth = await exactProfile(graph);

test('read whole, every figure is exact', LONG, async () => {
  const { estimates } = await profile(graph, { mode: 'exhaustive' });
  for (const [name, value] of Object.entries(truth)) {
    expect(estimates[name].value).toBeCloseTo(value, 10);
    expect(estimates[name].low).toBe(estimates[name].high);
  }
  const degrees = (await adjacencyOf(graph)).map(({ length }) => length);
  expect(estimates.hubs.map(({ degree }) => degree)).toEqual(
    degrees.toSorted((a, b) => b - a).slice(0, 10),
  );
  expect(estimates.hubs.map(({ vertex }) => degrees[vertex])).toEqual(
    estimates.hubs.map(({ degree }) => degree),
  );
  for (const { from, to, share } of estimates.degrees)
    expect(share).toBeCloseTo(
      howMany(degrees, (degree) => degree >= from && degree <= to) / 40_000,
      10,
    );
});

test.each([false, true])(
  'sampled intervals cover, are narrow, and name the hubs (without edge slots: %s)',
  LONG,
  async (plain) => {
    const results = await overSeeds(40, (seed) => profile(uncounted(graph, plain), { seed }));
    for (const [name, value] of Object.entries(truth)) {
      // Each interval has a fifth of the risk, so more than 3 misses in 40 have a chance of under 0.1 %.
      expect(
        howMany(results, ({ estimates }) => covers(estimates[name], value)),
        name,
      ).toBeGreaterThanOrEqual(37);
      const { low, high } = results[0].estimates[name];
      expect(high - low).toBeLessThan(name === 'meanDegree' ? 0.4 * value : 0.15);
    }
    for (const { estimates, cost, mode } of results) {
      expect(
        estimates.hubs
          .slice(0, 2)
          .map(({ vertex }) => vertex)
          .sort(),
      ).toEqual(['1', '3']);
      expect([mode, cost.lookups < 10_000]).toEqual(['sampled', true]);
    }
  },
);

test.each(['auto', 'sampled'])('a graph without edges has a profile in %s mode', async (mode) => {
  const { verdict, estimates } = await profile(fromEdges([], { vertices: range(10) }), { mode });
  expect([
    verdict,
    estimates.isolatedShare.value,
    estimates.meanDegree.value,
    estimates.hubs,
  ]).toEqual(['accept', 1, 0, []]);
});

test('a spent budget is inconclusive', async () => {
  expect(await profile(graph, { budget: 2000 })).toMatchObject({
    verdict: 'inconclusive',
    estimates: { clustering: null },
  });
});
