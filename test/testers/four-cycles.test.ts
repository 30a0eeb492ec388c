import { expect, test } from 'vitest';
import { balance, factions, formatResult, fromEdges } from '../../src/index.js';
import { covers, howMany, overSeeds, range } from '../support/exact.js';
import { LONG } from '../support/long.js';
import { fourCyclesOf, ratings } from '../support/ratings.js';

test.each([20, 30, 40, 50])('exhaustive mode counts the four-cycles of %i users', async (users) => {
  const graph = ratings(users, 15, 150, () => 0.1);
  const { count, unbalanced } = await fourCyclesOf(graph);
  const share = unbalanced / count;
  const result = await balance(graph, { tolerance: share + 0.001 });
  expect(result).toMatchObject({
    verdict: 'accept',
    estimates: {
      unbalancedShare: null,
      fourCycles: { count, unbalanced, unbalancedShare: { value: share } },
    },
  });
  expect(formatResult(result)).toMatch(/of its four-cycles are unbalanced[^]*If shuffled/);
  expect((await balance(graph, { tolerance: share - 0.001 })).verdict).toBe('reject');
});

test('the shuffled share is what independent signs give', async () => {
  const edges = range(60).flatMap((user) =>
    range(60).map((item) => [
      `u${user}`,
      `i${item}`,
      Math.sin(1e4 * (user * 60 + item) ** 1.5) > 0.9 ? -1 : 1,
    ]),
  );
  const { fourCycles } = (await balance(fromEdges(edges, { signs: {} }), { tolerance: 0.5 }))
    .estimates;
  expect(fourCycles.unbalancedShare.value).toBeLessThan(0.45);
  expect(Math.abs(fourCycles.shuffledShare.value - fourCycles.unbalancedShare.value)).toBeLessThan(
    0.01,
  );
});

test('they stand in only for missing triangles, and only for two camps', async () => {
  const square = [
    [0, 1, 1],
    [1, 2, 1],
    [2, 3, 1],
    [3, 0, -1],
  ];
  const ask = (check, edges) => check(fromEdges(edges, { signs: {} }), { tolerance: 0.1 });
  expect((await ask(balance, square)).verdict).toBe('reject');
  expect((await ask(factions, square)).verdict).toBe('inconclusive');
  expect((await ask(balance, [...square, [0, 2, 1]])).estimates.fourCycles).toBeNull();
  expect((await ask(balance, [...square.slice(0, 3), [3, 4, 1], [4, 0, -1]])).verdict).toBe(
    'inconclusive',
  );
});

test.each([
  ['evenly', () => 0.04],
  ['most on popular items', (popularity) => 0.12 * popularity ** 4],
])('on heavy tails, flipped %s, the interval covers the exact share', LONG, async (_name, flip) => {
  const graph = ratings(60_000, 8000, 400_000, flip);
  const { count, unbalanced } = await fourCyclesOf(graph, 60_000);
  const results = await overSeeds(20, (seed) =>
    balance(graph, { mode: 'sampled', tolerance: 0.02, seed }),
  );
  expect(results.map(({ verdict }) => verdict)).not.toContain('accept');
  expect(
    howMany(results, ({ estimates }) =>
      covers(estimates.fourCycles.unbalancedShare, unbalanced / count),
    ),
  ).toBeGreaterThanOrEqual(19);
});
