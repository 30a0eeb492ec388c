import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { balance, factions, fromEdges, readGraph } from '../../src/index.js';
import { dataPath, dataRows, withoutData } from '../support/data.js';
import { overSeeds, range } from '../support/exact.js';
import { bruteFrustration, covers, expectValidWitness, signsFrom } from '../support/signed.js';
import { LONG } from '../support/long.js';

const vertices = range(7).map(String);
const pairs = vertices.flatMap((a, index) => vertices.slice(0, index).map((b) => [a, b]));
const triples = pairs.flatMap(([a, b]) => vertices.slice(0, Number(b)).map((c) => [a, b, c]));

/** Camps with some pairs missing and some flipped, so that every verdict occurs. */
const smallGraphs = fc
  .record({
    camps: fc.array(fc.nat(4), { minLength: 7, maxLength: 7 }),
    missing: fc.uniqueArray(fc.integer({ min: 1, max: 20 }), { maxLength: 16 }),
    flipped: fc.uniqueArray(fc.nat(40), { maxLength: 6 }),
  })
  .map(({ camps, missing, flipped }) =>
    pairs
      .map(([a, b], index) => [a, b, (camps[a] === camps[b]) !== flipped.includes(index) ? 1 : -1])
      .filter((_, index) => !missing.includes(index)),
  );

test.each(['unknown', 'negative'])(
  'with missing pairs %s, exhaustive mode agrees with brute force',
  LONG,
  async (missing) => {
    const verdicts = new Set();
    const property = fc.asyncProperty(
      smallGraphs,
      fc.constantFrom(1, 2, 3, 4, undefined),
      async (rows, k) => {
        const stored = signsFrom(rows);
        const signOf = (a, b) => stored(a, b) || (missing === 'negative' ? -1 : 0);
        const edges = pairs
          .map(([source, target]) => ({ source, target, sign: signOf(source, target) }))
          .filter(({ sign }) => sign);
        const index = bruteFrustration(edges, k ?? Infinity);
        const { verdict, witness, estimates } = await factions(
          fromEdges(rows, { vertices, signs: {} }),
          { k, missing, seed: 1 },
        );

        verdicts.add(`${k} ${verdict}`);
        expect(verdict).toBe(index === 0 ? 'accept' : 'reject');
        if (index > 0) await expectValidWitness(witness, k ?? Infinity, signOf);
        const types = triples
          .map(([a, b, c]) => [signOf(a, b), signOf(b, c), signOf(a, c)])
          .filter((signs) => !signs.includes(0))
          .map((signs) => signs.filter((sign) => sign < 0).length);
        expect(estimates.triangles).toBe(types.length);
        expect(estimates.badTriangles).toBe(
          types.filter((type) => type === 1 || (k === 2 && type === 3) || (k === 1 && type > 0))
            .length,
        );
        if (missing === 'negative') {
          expect(covers(estimates.distance, index / pairs.length)).toBe(true);
          return;
        }

        expect(covers(estimates.frustration, index)).toBe(true);
        if (k <= 2) expect(estimates.frustration.high).toBe(index);
        expect(estimates.camps.length).toBeLessThanOrEqual(k ?? 7);
        const campOf = (name) => estimates.camps.findIndex((camp) => camp.includes(name));
        expect(
          edges.filter(
            ({ source, target, sign }) => (campOf(source) === campOf(target)) !== sign > 0,
          ),
        ).toHaveLength(estimates.frustration.high);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 500 });
    for (const k of [2, 3, undefined]) expect(verdicts).toContain(`${k} reject`);
    expect(verdicts).toContain('4 accept');
  },
);

test('sampling never rejects without a valid witness, on any small graph', LONG, async () => {
  const property = fc.asyncProperty(
    smallGraphs,
    fc.constantFrom(1, 2, 3, undefined),
    fc.constantFrom('unknown', 'negative'),
    fc.nat(),
    async (rows, k, missing, seed) => {
      const stored = signsFrom(rows);
      const { verdict, witness } = await factions(fromEdges(rows, { vertices, signs: {} }), {
        k,
        missing,
        mode: 'sampled',
        seed,
      });
      expect(witness === null).toBe(verdict !== 'reject');
      if (witness)
        await expectValidWitness(
          witness,
          k ?? Infinity,
          (a, b) => stored(a, b) || (missing === 'negative' ? -1 : 0),
        );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('camps that no clique shows to be too many are still found out', async () => {
  // A wheel with five spokes needs four colours. Its hub is two friends.
  const rim = range(5).flatMap((vertex) => [
    [vertex, (vertex + 1) % 5, -1],
    [vertex, vertex < 2 ? 'x' : 'y', -1],
  ]);
  const rows = [...rim, ['x', 'y', 1]];
  const graph = fromEdges(rows, { signs: {} });
  expect((await factions(graph, { k: 4 })).verdict).toBe('accept');
  await expectValidWitness((await factions(graph, { k: 3 })).witness, 3, signsFrom(rows));
});

describe.skipIf(withoutData)('published figures', () => {
  const open = (name, merge) => readGraph(dataPath(`signed/${name}`), { signs: { merge } });

  test.each([
    ['highlandtribes.txt', 'sum', 9, 68, 0],
    ['congress.txt', 'sum', 7, 212, 0],
    ['soc-sign-bitcoinalpha.csv', 'sum', 3112, 21_677, 0],
    ['soc-sign-bitcoinalpha.csv', 'agree', 2036, 19_702, 0],
    ['soc-sign-bitcoinalpha.csv', 'negative', 3772, 22_153, 0],
    ['sgcn_bitcoin_otc.csv', 'sum', 4201, 32_944, 58],
    ['soc-sign-Slashdot090221.txt.gz', 'sum', 76_251, 571_127, 0],
  ])(
    '%s by %s: %i of %i',
    LONG,
    async (name, merge, unbalancedTriangles, triangles, unsignedEdges) => {
      const result = await balance(await open(name, merge), { mode: 'exhaustive', seed: 1 });
      expect(result).toMatchObject({
        verdict: 'reject',
        estimates: { unbalancedTriangles, triangles, unsignedEdges },
      });
      expect(result.warnings).toHaveLength(unsignedEdges ? 1 : 0);
      if (merge === 'sum')
        await expectValidWitness(result.witness, 2, signsFrom(dataRows(`signed/${name}`)));
    },
  );

  test.each([
    ['highlandtribes.txt', 7],
    ['congress.txt', 18],
  ])('%s has the frustration index %i', LONG, async (name, index) => {
    const graph = await open(name);
    for (const { estimates } of await overSeeds(20, (seed) => balance(graph, { seed }))) {
      expect(estimates.frustration.high).toBe(index);
      expect(estimates.frustration.low).toBeLessThanOrEqual(index);
      expect(estimates.frustration.low).toBeGreaterThan(index / 2);
    }
  });
});
