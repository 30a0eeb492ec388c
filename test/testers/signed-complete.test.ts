import { mean } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { SIGNED_FAMILIES } from '../../src/generate/signed-families.js';
import { balance, factions, fromEdges, plantedGraph, signedFamily } from '../../src/index.js';
import { answerOf, howMany, overSeeds, range } from '../support/exact.js';
import { chaoticSet, completeGraph, noisyCamps } from '../support/signed-families.js';
import { askOracle, covers, expectValidWitness } from '../support/signed.js';
import { LONG } from '../support/long.js';

const PAPER = { missing: 'negative', epsilon: 0.1, confidence: 0.9 };
const queriesOf = (results) => results.map(({ cost }) => cost.pairQueries);
const count = (results, verdict) => howMany(results, (result) => result.verdict === verdict);

describe.each([5000, 1e9])("the paper's Table 3 at %i vertices", (vertices) => {
  describe.each([
    ['balance', 2, 2, 70, 60],
    ['any number of camps', 5, undefined, 2500, 10_000],
    ['five camps', 5, 5, 1610, 1610],
  ])('%s', (_name, clusters, k, mostOnAccept, paper) => {
    test.each(SIGNED_FAMILIES)('%s', LONG, async (family) => {
      const results = await overSeeds(100, async (seed) => {
        const graph = signedFamily({ family, vertices, clusters, seed });
        const result = await (k === 2
          ? balance(graph, { ...PAPER, seed })
          : factions(graph, { ...PAPER, k, seed }));
        if (result.verdict === 'reject')
          await expectValidWitness(result.witness, k ?? Infinity, askOracle(graph));
        return result;
      });
      if (family === 'pure') {
        expect(count(results, 'accept')).toBe(100);
        expect(Math.max(...queriesOf(results))).toBeLessThanOrEqual(mostOnAccept);
      } else {
        expect(count(results, 'reject')).toBeGreaterThanOrEqual(99);
        expect(mean(queriesOf(results))).toBeLessThan(paper / 2);
      }
    });
  });
});

// At a true error of 10 %, over 60 errors in 400 runs has a chance below 1 in 1,000.
test.each([
  ['noisy camps', 2, noisyCamps(1e6, 2, 0.1)],
  ['a chaotic set', 2, chaoticSet(1e6, 0.1)],
  ['a chaotic set', undefined, chaoticSet(1e6, 0.1)],
  [
    'scattered friendships, with few bad triples',
    undefined,
    completeGraph(1e6, (_a, _b, noise) => noise < 0.1),
  ],
  ['ten camps', 5, noisyCamps(1e6, 10, 0)],
  [
    'five camps and a scattered rest',
    5,
    completeGraph(1e6, (a, b) => a % 10 < 7 && a % 10 === b % 10),
  ],
])('only just far, %s at k = %s: the confidence holds', LONG, async (_name, k, graph) => {
  const results = await overSeeds(400, (seed) => factions(graph, { ...PAPER, k, seed }));
  expect(count(results, 'reject')).toBeGreaterThanOrEqual(360);
  for (const { witness } of results.slice(0, 20).filter((result) => result.witness)) {
    await expectValidWitness(witness, k ?? Infinity, askOracle(graph));
  }
});

test.each([1, 3, 10, 20, 100, 1e6])(
  '%i flawless camps are always accepted, within 2,500 queries',
  LONG,
  async (camps) => {
    const results = await overSeeds(100, (seed) =>
      factions(noisyCamps(1e6, camps, 0), { ...PAPER, seed }),
    );
    expect(count(results, 'accept')).toBe(100);
    expect(Math.max(...queriesOf(results))).toBeLessThanOrEqual(2500);
  },
);

test.each([
  ['noisy camps', 2, (distance) => noisyCamps(1e6, 2, distance)],
  ['a chaotic set', 2, (distance) => chaoticSet(1e6, distance)],
  ['five noisy camps', undefined, (distance) => noisyCamps(1e6, 5, distance)],
  ['five noisy camps', 5, (distance) => noisyCamps(1e6, 5, distance)],
])(
  'the tolerant test tells epsilon / 4 from epsilon: %s at k = %s',
  LONG,
  async (_name, k, graphAt) => {
    const runs = k === 2 ? 100 : 10;
    for (const [distance, verdict] of [
      [0.025, 'accept'],
      [0.1, 'reject'],
    ]) {
      const results = await overSeeds(runs, (seed) =>
        factions(graphAt(distance), { ...PAPER, k, tolerance: 0.025, seed }),
      );
      expect(count(results, verdict)).toBeGreaterThanOrEqual(runs - 1);
      expect(
        howMany(results, ({ estimates }) => covers(estimates.distance, distance)),
      ).toBeGreaterThanOrEqual(0.9 * runs);
    }
  },
);

test('with a tolerance, too many flawless camps are rejected too', async () => {
  const graph = noisyCamps(1e6, 10, 0);
  const result = await factions(graph, { missing: 'negative', k: 3, tolerance: 0.02, seed: 1 });
  expect(result.verdict).toBe('reject');
  await expectValidWitness(result.witness, 3, askOracle(graph));
});

test('an implicit graph can be read whole, and matches its own edges', async () => {
  const graph = signedFamily({ family: 'half-flip', vertices: 60 });
  const pairs = range(60).flatMap((a) => range(a).map((b) => [a, b]));
  const signs = await graph.signs(pairs);
  const listed = await balance(
    fromEdges(
      pairs.map((pair, index) => [...pair, signs[index]]),
      { signs: {} },
    ),
  );
  const implicit = await balance(graph, { missing: 'negative', mode: 'exhaustive' });
  expect(implicit.estimates.triangleTypes).toEqual(listed.estimates.triangleTypes);
  expect(implicit.cost.pairQueries).toBe(pairs.length);
});

test('a small budget is inconclusive and kept; the batch size changes nothing', async () => {
  const graph = noisyCamps(1e6, 2, 0);
  for (const check of [balance, factions]) {
    const result = await check(graph, { ...PAPER, budget: 20 });
    expect(result.verdict).toBe('inconclusive');
    expect(result.cost.pairQueries).toBeLessThanOrEqual(20);
    expect(
      (await check(graph, { ...PAPER, budget: result.suggestedBudget, seed: 1 })).verdict,
    ).toBe('accept');
    expect(
      answerOf(await check(graph, { ...PAPER, seed: 1, batchSize: 1, cacheBytes: 0 })),
    ).toEqual(answerOf(await check(graph, { ...PAPER, seed: 1 })));
  }
});

test('the model is questioned on a sparse graph, and misuse is refused', async () => {
  expect((await balance(plantedGraph({ vertices: 5000, flip: 0 }), PAPER)).warnings.join()).toMatch(
    /says little/,
  );
  await expect(balance(noisyCamps(100, 2, 0))).rejects.toThrow(/missing: "negative"/);
  await expect(balance(noisyCamps(100, 2, 0), { ...PAPER, tolerance: 0.05 })).rejects.toThrow(
    /three times/,
  );
  for (const options of [PAPER, {}, { mode: 'sampled' }]) {
    await expect(balance(plantedGraph({ vertices: 500 }), options)).rejects.toMatchObject({
      code: 'NO_SIGNS',
    });
  }
});
