import { expect, test } from 'vitest';
import { audit, formatResult, fromEdges, profile } from '../../src/index.js';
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

test.each(['auto', 'sampled'])(
  'the degree of a hub whose list was cut short is given as a floor in %s mode',
  async (mode) => {
    const stars = fromEdges(range(700, 2).map((leaf) => [leaf < 600 ? 0 : 1, leaf]));
    const neighbors = async (slots) =>
      (await stars.neighbors(slots)).map((list) =>
        list.neighbors.length > 200
          ? { neighbors: list.neighbors.slice(0, 200), truncated: true }
          : list,
      );
    const result = await profile({ ...stars, neighbors }, { mode, seed: 1 });
    const [cut, whole] = result.estimates.hubs;
    expect([cut.vertex, cut.truncated, whole]).toEqual(['0', true, { vertex: '1', degree: 102 }]);
    expect(formatResult(result)).toMatch(
      /has at least \d+ neighbours[^]*0 \(\d+ or more\), 1 \(102\)/,
    );
  },
);

test("an audit says so where its names are the store's own ids", async () => {
  const pair = fromEdges([[1, 2]]);
  const byIds = { ...pair, description: { ...pair.description, temporaryNames: true } };
  expect(formatResult(await audit(byIds, { seed: 1 }))).toMatch(/node ids; --id-property/);
  expect(formatResult(await audit(pair, { seed: 1 }))).not.toMatch(/node ids/);
});

test('a spent budget is inconclusive', async () => {
  expect(await profile(graph, { budget: 2000 })).toMatchObject({
    verdict: 'inconclusive',
    estimates: { clustering: null },
  });
});
