import { describe, expect, test } from 'vitest';
import { balance, factions, plantedGraph, readGraph } from '../../src/index.js';
import { dataPath, withoutData } from '../support/data.js';
import { answerOf, howMany, overSeeds } from '../support/exact.js';
import { signedGrid } from '../support/signed-families.js';
import { askOracle, covers, expectValidWitness } from '../support/signed.js';
import { LONG } from '../support/long.js';

/** Rich in triangles: 2,000 small camps whose ties are nearly all inside. */
const social = plantedGraph({
  vertices: 60_000,
  clusters: 2000,
  degree: 12,
  leak: 0.1,
  flip: 0.05,
});
const exact = (await balance(social, { mode: 'exhaustive', seed: 1 })).estimates;
const truth = exact.unbalancedShare.value;

test.each([
  ['uniform edges', social],
  ['edges reached through vertices', { ...social, edgeSlots: undefined }],
])('with %s, intervals cover the exact shares', LONG, async (_name, graph) => {
  const results = await overSeeds(100, (seed) => balance(graph, { seed }));
  expect(results[0].mode).toBe('sampled');
  for (const pick of [
    (all) => all.unbalancedShare,
    (all) => all.triangleTypes['+--'],
    (all) => all.triangleTypes['---'],
    (all) => all.negativeShare,
    (all) => all.shuffledShare,
  ]) {
    expect(
      howMany(results, ({ estimates }) => covers(pick(estimates), pick(exact).value)),
    ).toBeGreaterThanOrEqual(90);
  }
});

test('the shuffled baseline is what independent signs give', () => {
  expect(exact.shuffledShare.value).toBeCloseTo(
    (1 - (1 - 2 * exact.negativeShare.value) ** 3) / 2,
    12,
  );
});

test('a tolerance is judged rightly, and seldom wrongly at its very edge', LONG, async () => {
  const verdicts = async (tolerance, budget) =>
    (
      await overSeeds(40, (seed) => balance(social, { tolerance, budget, seed, mode: 'sampled' }))
    ).map(({ verdict }) => verdict);
  expect(new Set(await verdicts(truth + 0.02))).toEqual(new Set(['accept']));
  expect(new Set(await verdicts(truth - 0.02))).toEqual(new Set(['reject']));
  expect(
    howMany(await verdicts(truth, 4000), (verdict) => verdict === 'inconclusive'),
  ).toBeGreaterThanOrEqual(35);
  expect(new Set(await verdicts(0.9, 100))).toEqual(new Set(['inconclusive']));
});

test(
  'the bounds of a run that stops on its share still cover, and agree with its verdict',
  LONG,
  async () => {
    const tolerance = truth + 0.01;
    const results = await overSeeds(100, (seed) =>
      balance(social, { tolerance, seed, mode: 'sampled' }),
    );
    const shares = results.map(({ estimates }) => estimates.unbalancedShare);
    expect(howMany(shares, (share) => covers(share, truth))).toBeGreaterThanOrEqual(96);
    expect(shares.map(({ high }) => high <= tolerance)).toEqual(
      results.map(({ verdict }) => verdict === 'accept'),
    );
  },
);

test('one seed gives one answer at any cache and batch size', async () => {
  const lean = await balance(social, { seed: 1, cacheBytes: 0, batchSize: 13 });
  expect(answerOf(lean)).toEqual(answerOf(await balance(social, { seed: 1 })));
});

describe.each([
  ['a grid', 2, (flip) => signedGrid(500, flip)],
  ['a grid', undefined, (flip) => signedGrid(500, flip, 3)],
  [
    'a sparse random graph',
    2,
    (flip) => plantedGraph({ vertices: 300_000, clusters: 2, degree: 4, leak: 0.4, flip }),
  ],
  [
    'a sparse random graph',
    undefined,
    (flip) => plantedGraph({ vertices: 300_000, clusters: 5, degree: 6, leak: 0.3, flip }),
  ],
])('without triangles: %s at k = %s', (name, k, graphAt) => {
  test('flipped signs are rejected with a valid cycle', LONG, async () => {
    // Among many camps, few flips of a grid contradict anything.
    const graph = graphAt(k === 2 ? 0.05 : name === 'a grid' ? 0.5 : 0.15);
    const results = await overSeeds(20, (seed) => factions(graph, { k, seed }));
    expect(howMany(results, ({ verdict }) => verdict === 'reject')).toBeGreaterThanOrEqual(19);
    for (const { witness, estimates } of results.filter((result) => result.witness)) {
      await expectValidWitness(witness, k ?? Infinity, askOracle(graph));
      if (name === 'a grid')
        expect(estimates).toMatchObject({
          badTriangleShare: null,
          triangleTypes: null,
          shuffledShare: null,
        });
    }
  });

  test('a flawless one is accepted, but not on a spent budget', LONG, async () => {
    const graph = graphAt(0);
    for (const result of await overSeeds(5, (seed) => factions(graph, { k, seed }))) {
      expect(result).toMatchObject({ verdict: 'accept', mode: 'sampled', witness: null });
    }
    const starved = await factions(graph, { k, budget: 400, seed: 1 });
    expect(starved.verdict).toBe('inconclusive');
    expect(starved.cost.lookups).toBeLessThanOrEqual(400);
  });
});

test.each(['sampled', 'exhaustive'])(
  '%s: without triangles, a tolerance is a share of the four-cycles',
  LONG,
  async (mode) => {
    // With 5 % of the signs flipped, about 17 % of a grid's squares are unbalanced.
    for (const [tolerance, verdict] of [
      [0.1, 'reject'],
      [0.25, 'accept'],
    ])
      expect(await balance(signedGrid(60, 0.05), { tolerance, mode, seed: 1 })).toMatchObject({
        verdict,
        estimates: { unbalancedShare: null },
      });
    expect((await balance(signedGrid(60, 0), { tolerance: 0.2, mode, seed: 1 })).verdict).toBe(
      'accept',
    );
  },
);

test('a sample never vouches for three or more camps', LONG, async () => {
  const graph = plantedGraph({ vertices: 20_000, clusters: 3, leak: 0.3, flip: 0 });
  expect((await factions(graph, { k: 3, mode: 'sampled' })).verdict).toBe('inconclusive');
  expect(await factions(graph, { k: 3 })).toMatchObject({ verdict: 'accept', mode: 'exhaustive' });
});

test.skipIf(withoutData)('Slashdot on a budget of 8,000', LONG, async () => {
  const graph = await readGraph(dataPath('signed/soc-sign-Slashdot090221.txt.gz'), {
    signs: {},
  });
  const results = await overSeeds(100, (seed) => balance(graph, { budget: 8000, seed }));
  expect(
    howMany(results, ({ estimates }) => covers(estimates.unbalancedShare, 76_251 / 571_127)),
  ).toBeGreaterThanOrEqual(90);
  for (const { estimates, cost, verdict } of results) {
    expect(verdict).toBe('reject');
    expect(cost.lookups).toBeLessThanOrEqual(8000);
    expect(
      (estimates.unbalancedShare.high - estimates.unbalancedShare.low) / 2,
    ).toBeLessThanOrEqual(0.025);
  }
});
