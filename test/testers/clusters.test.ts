import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clusters, fromEdges, plantedGraph } from '../../src/index.js';
import { answerOf, range } from '../support/exact.js';
import { recorded } from '../support/metering.js';
import { LONG } from '../support/long.js';

const large = plantedGraph({ vertices: 60_000 });
const small = plantedGraph({ vertices: 1000 });
const clique = (first, size) =>
  range(size, first).flatMap((a) => range(a - first, first).map((b) => [a, b]));

test.each([
  ['sampled', large],
  ['exhaustive', small],
])('%s: one seed gives one answer at any cache and batch size', LONG, async (mode, graph) => {
  const expected = await clusters(graph, { k: 4, seed: 'x' });
  expect(expected.mode).toBe(mode);
  for (const options of [
    { cacheBytes: 0 },
    { cacheBytes: 50_000, batchSize: 7 },
    { batchSize: 1 },
  ]) {
    expect(answerOf(await clusters(graph, { k: 4, seed: 'x', ...options }))).toEqual(
      answerOf(expected),
    );
  }
});

test('a result without a given seed replays from the seed that it names', async () => {
  const first = await clusters(large, { k: 4 });
  expect(answerOf(await clusters(large, { k: 4, seed: first.seed }))).toEqual(answerOf(first));
  expect(JSON.parse(JSON.stringify(first))).toEqual(first);
});

test.each([1, 100, 1000, 5000])(
  'a budget of %i is kept, is inconclusive, and its suggestion settles it',
  LONG,
  async (budget) => {
    const source = recorded(large);
    const result = await clusters(source, { k: 4, budget, seed: 1 });
    expect(result.verdict).toBe('inconclusive');
    expect(result.cost.lookups).toBe(source.batches.flat().length);
    expect(result.cost.lookups).toBeLessThanOrEqual(budget);
    expect((await clusters(large, { k: 4, budget: result.suggestedBudget, seed: 1 })).verdict).toBe(
      'accept',
    );
  },
);

test('exhaustive mode needs a budget of exactly the vertices, and sends nothing without', async () => {
  expect(await clusters(small, { k: 4, mode: 'exhaustive', budget: 999 })).toMatchObject({
    verdict: 'inconclusive',
    cost: { lookups: 0 },
  });
  for (const mode of ['exhaustive', 'auto']) {
    for (const cacheBytes of [0, 2 ** 26]) {
      expect(await clusters(small, { k: 4, mode, budget: 1000, cacheBytes })).toMatchObject({
        verdict: 'accept',
        mode: 'exhaustive',
      });
    }
  }
});

test('a store that never answers is inconclusive at the timeout; an abort is an error', async () => {
  const hanging = { ...large, neighbors: () => new Promise(() => {}) };
  expect(await clusters(hanging, { k: 4, timeoutMs: 20 })).toMatchObject({
    verdict: 'inconclusive',
    reason: expect.stringMatching(/time limit/),
  });
  await expect(clusters(large, { k: 4, signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: 'ABORTED',
  });
});

test('isolated vertices are reported and do not change the verdict', async () => {
  const graph = fromEdges([...clique(0, 20), ...clique(20, 20), [0, 20]], { vertices: range(100) });
  for (const mode of ['exhaustive', 'sampled']) {
    const result = await clusters(graph, { k: 2, mode, seed: 1 });
    expect(result).toMatchObject({
      verdict: 'accept',
      estimates: { clusters: 2, isolatedShare: { value: 0.6 } },
    });
    expect(result.warnings.join()).toMatch(/60 % of the vertices have no edge/);
  }
});

test('slots beyond 2^32 and vanished vertices are survived', async () => {
  const offset = 2 ** 33;
  let draws = 0;
  const shifted = {
    ...large,
    // Draws land on the low copy, and every walk goes on in the high one.
    neighbors: async (slots) =>
      (await large.neighbors(slots.map((slot) => slot % offset))).map((list, index) => {
        if (slots[index] < offset) draws++;
        else if (slots[index] % 100 === 0) return null;
        return { neighbors: Array.from(list.neighbors, (slot) => slot + offset) };
      }),
  };
  const result = await clusters(shifted, { k: 4, seed: 1 });
  expect(draws).toBeLessThan(1000);
  expect(result).toMatchObject({ verdict: 'accept', estimates: { clusters: 4 } });
  expect(result.warnings.join()).toMatch(/deleted during the run/);
});

test('lists that are mostly cut short give no verdict', async () => {
  for (const graph of [large, small]) {
    const neighbors = async (slots) =>
      (await graph.neighbors(slots)).map((list) => ({
        neighbors: list.neighbors.slice(0, 8),
        truncated: true,
      }));
    const result = await clusters({ ...graph, neighbors }, { k: 4, seed: 1 });
    expect(result.verdict).toBe('inconclusive');
    expect(result.warnings.join()).toMatch(/per-vertex cap/);
  }
});

test('any small graph gives a well-formed result in both modes', LONG, async () => {
  const edges = fc.array(fc.tuple(fc.nat(25), fc.nat(25)), { maxLength: 80 });
  const property = fc.asyncProperty(
    edges,
    fc.integer({ min: 1, max: 30 }),
    fc.constantFrom('sampled', 'exhaustive'),
    async (pairs, k, mode) => {
      const result = await clusters(fromEdges([[0, 1], ...pairs]), { k, mode, seed: 1 });
      const { clusters: count, gaps } = result.estimates;
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
      expect(gaps).toEqual(gaps.toSorted((a, b) => a - b));
      if (result.verdict === 'accept') expect(count >= 1 && count <= k).toBe(true);
      if (mode === 'exhaustive') expect(result.verdict).not.toBe('inconclusive');
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('phi stands for a gap of half its square', async () => {
  expect((await clusters(small, { k: 4, phi: 0.5 })).parameters.gap).toBe(0.125);
});

test.each([
  [small, {}, 'INVALID_OPTION', /k must be a whole number.*missing/],
  [small, { k: 1.5 }, 'INVALID_OPTION', /k must be/],
  [small, { k: 2, gap: 0.1, phi: 0.5 }, 'INVALID_OPTION', /not both/],
  [small, { k: 2, budjet: 5 }, 'INVALID_OPTION', /no option "budjet"/],
  [small, { k: 2, confidence: 95 }, 'INVALID_OPTION', /confidence/],
  [Promise.resolve(small), { k: 2 }, 'INVALID_GRAPH', /await/],
  [fromEdges([]), { k: 2 }, 'EMPTY_GRAPH', /no vertices/],
  [
    fromEdges([], { vertices: range(50_000) }),
    { k: 2, mode: 'sampled' },
    'EMPTY_GRAPH',
    /has an edge/,
  ],
  [fromEdges([[1, 1]]), { k: 2 }, 'EMPTY_GRAPH', /has an edge/],
])('misuse %# is refused', async (graph, options, code, message) => {
  await expect(clusters(graph, options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
