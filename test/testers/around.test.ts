import fc from 'fast-check';
import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { around, fromEdges, plantedGraph, readGraph } from '../../src/index.js';
import { dataPath, dataRows, LEIDEN, lfrTruth, withoutData } from '../support/data.js';
import { conductanceOf, f1Score, range } from '../support/exact.js';
import { withHubs } from '../support/families.js';
import { uncounted } from '../support/metering.js';
import { LONG } from '../support/long.js';

/** The mean F1 of single queries, each of which must keep to its cost and match a recount. */
async function meanScore(graph, vertices, truthOf) {
  const scores = [];
  for (const vertex of vertices) {
    const { estimates, cost } = await around(graph, { vertices: [vertex] });
    const [{ members, conductance }] = estimates.communities;
    expect([members.includes(vertex), cost.lookups <= 2000, cost.roundTrips <= 20]).toEqual([
      true,
      true,
      true,
    ]);
    expect(conductance).toBeCloseTo(await conductanceOf(graph, members), 12);
    scores.push(f1Score(members, truthOf(vertex)));
  }
  return mean(scores);
}

test.each([1000, 100_000])(
  'finds planted communities of 100 with leak 0.2 among %i vertices',
  LONG,
  async (vertices) => {
    const graph = uncounted(plantedGraph({ vertices, clusters: vertices / 100, leak: 0.2 }));
    const asked = range(20).map((at) => String((at * 4999) % vertices));
    const truthOf = (vertex) => new Set(range(100, vertex - (vertex % 100)).map(String));
    expect(await meanScore(graph, asked, truthOf)).toBeGreaterThan(0.9);
  },
);

test.skipIf(withoutData)('finds the communities of LFR 0.1', LONG, async () => {
  const truth = lfrTruth();
  const graph = await readGraph(dataPath(LEIDEN['LFR 0.1'].file));
  const asked = range(40).map((at) => String(1 + at * 2477));
  expect(await meanScore(graph, asked, (vertex) => truth.get(vertex))).toBeGreaterThan(0.8);
});

test.skipIf(withoutData)(
  'in a small graph it finds a conference, and not the region of 45 teams around it',
  async () => {
    const rows = dataRows('unsigned/football.clusters');
    const conferences = new Map(rows);
    const rivalsOf = (team) =>
      new Set(rows.filter(([, one]) => one === conferences.get(team)).map(([other]) => other));
    const graph = await readGraph(dataPath('unsigned/football.edges'));
    expect(await meanScore(graph, conferences.keys(), rivalsOf)).toBeGreaterThan(0.85);
  },
);

test('on any graph, the conductance is exact and an answer does not depend on the other vertices asked', async () => {
  const edges = fc.array(fc.tuple(fc.nat(30), fc.nat(30)), { maxLength: 90 });
  await fc.assert(
    fc.asyncProperty(edges, fc.constantFrom('auto', 'sampled'), async (pairs, mode) => {
      const graph = fromEdges(pairs, { vertices: range(31) });
      const all = (await around(graph, { vertices: [3, 0, 7], mode })).estimates.communities;
      for (const { vertex, members, conductance } of all) {
        expect(members).toContain(vertex);
        expect(conductance).toBeCloseTo(await conductanceOf(graph, members), 12);
      }
      expect((await around(graph, { vertices: [7], mode })).estimates.communities).toEqual([
        all[2],
      ]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test(
  'says so where the community is larger than what it reads, and finds it in exhaustive mode',
  LONG,
  async () => {
    const graph = plantedGraph({ vertices: 30_000, clusters: 6 });
    const local = await around(graph, { vertices: [0] });
    expect([local.estimates.communities[0].distinct, local.reason]).toEqual([
      false,
      expect.stringMatching(/^No distinct/),
    ]);
    const [{ members, distinct }] = (await around(graph, { vertices: [0], mode: 'exhaustive' }))
      .estimates.communities;
    expect([distinct, f1Score(members, new Set(range(5000).map(String))) > 0.99]).toEqual([
      true,
      true,
    ]);
  },
);

test('a vertex whose list was cut short is no member', async () => {
  const graph = withHubs(5000, 1, 5000, { clusters: 100 });
  const cutShort = (list, slot) =>
    slot === 5000 ? { neighbors: list.neighbors.slice(0, 20), truncated: true } : list;
  const capped = {
    ...graph,
    neighbors: async (slots) =>
      (await graph.neighbors(slots)).map((list, at) => cutShort(list, slots[at])),
  };
  const [{ members, conductance }] = (await around(capped, { vertices: [1] })).estimates
    .communities;
  expect(members).not.toContain('5000');
  expect(conductance).toBeCloseTo(await conductanceOf(graph, members), 12);
});

test('bad questions and spent budgets', async () => {
  const graph = plantedGraph({ vertices: 10_000, clusters: 100 });
  await expect(around(graph, { vertices: ['nobody'] })).rejects.toMatchObject({
    code: 'UNKNOWN_VERTEX',
  });
  await expect(around(graph, { vertices: [] })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  expect(await around(graph, { vertices: [0], budget: 50 })).toMatchObject({
    verdict: 'inconclusive',
    estimates: { communities: [] },
  });
});
