import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { neighborOracleContract, signedOracleContract } from '../../src/contract.js';
import { balance, clusters, factions, fromEdges, signedFamily } from '../../src/index.js';
import { dataRows, withoutData } from '../support/data.js';
import { answerOf, howMany, overSeeds, range } from '../support/exact.js';
import { eachPlantedEdge } from '../support/families.js';
import { logOf, memoryLog, openLog, signedEdgesOf } from '../support/memory-log.js';
import { askOracle, covers, expectValidWitness } from '../support/signed.js';
import { LONG } from '../support/long.js';

describe.each(['snapshot', 'replay'])('contract, %s', (read) => {
  const open =
    (signs) =>
    ({ edges }) =>
      openLog(
        logOf(
          edges.map((edge, id) => ({ ...edge, id })),
          3,
        ),
        { read, signs },
      );
  for (const { name, run } of [
    ...neighborOracleContract(open(undefined)),
    ...signedOracleContract(open({})),
  ])
    test(name, run);
});

test('any history gives the graph that a plain map of latest events gives', LONG, async () => {
  const event = fc.record({
    source: fc.nat(5),
    target: fc.nat(5),
    sign: fc.constantFrom(-2, -1, 0.1, 1, 'delete', 'tombstone'),
    partition: fc.nat(2),
  });
  const property = fc.asyncProperty(
    fc.array(event, { maxLength: 80 }),
    fc.boolean(),
    fc.integer({ min: 1, max: 9 }),
    async (events, keyed, batchSize) => {
      const log = memoryLog(3, batchSize).append({ source: 'x', target: 'y', sign: 1 });
      const latest = new Map([['x', ['x', 'y', 1]]]);
      for (const { source, target, sign, partition } of events) {
        const key = `${source},${target}`;
        const value =
          typeof sign === 'number'
            ? { source, target, sign }
            : keyed && sign === 'tombstone'
              ? null
              : { source, target, op: 'delete' };
        log.append(value, keyed ? { key, partition: (source + target) % 3 } : { partition });
        if (typeof sign === 'number') latest.set(key, [source, target, sign]);
        else latest.delete(key);
      }
      const expected = fromEdges(latest.values(), { signs: {} });
      for (const read of ['snapshot', 'replay', 'sketch']) {
        const oracle = await openLog(log, { read });
        expect(await signedEdgesOf(oracle)).toEqual(await signedEdgesOf(expected));
        expect([oracle.vertexCount, oracle.edgeCount]).toEqual([
          expected.vertexCount,
          expected.edgeCount,
        ]);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

describe('on 8,000 vertices', () => {
  const events = [];
  eachPlantedEdge({ vertices: 8000 }, (source, target) =>
    events.push({ source, target, sign: (source + target) % 7 ? 1 : -1 }),
  );
  const log = logOf(events, 4);

  test('a snapshot past its memory becomes a replay with the same answers', LONG, async () => {
    const snapshot = await openLog(logOf(events.toReversed(), 2));
    const replay = await openLog(log, { memoryBytes: 1_200_000 });
    expect([snapshot, replay].map(({ description }) => description.details.read)).toEqual([
      'snapshot',
      'replay',
    ]);
    const options = { mode: 'sampled', seed: 1 };
    for (const ask of [
      (graph) => clusters(graph, { ...options, k: 4 }),
      (graph) => balance(graph, { ...options, budget: 2000 }),
      (graph) => factions(graph, { ...options, missing: 'negative' }),
    ]) {
      const [a, b] = [await ask(snapshot), await ask(replay)].map((result) => ({
        ...answerOf(result),
        warnings: null,
      }));
      expect(b).toEqual(a);
    }
    await expect(openLog(log, { memoryBytes: 1_200_000, read: 'snapshot' })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
    await expect(openLog(log, { memoryBytes: 70_000 })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
  });

  test('a sketch keeps its size and its share, and repeats leave no trace', LONG, async () => {
    const options = { read: 'sketch', sketchEdges: 5000 };
    const sketch = await openLog(log, options);
    expect(sketch.edgeCount).toBeLessThanOrEqual(5000);
    expect(sketch.edgeCount / events.length / sketch.sketch.share).toBeCloseTo(1, 1);
    const twice = memoryLog(4, 77);
    for (const round of [0, 1])
      events.forEach((event, index) =>
        twice.append(event, { partition: index % 4, timestamp: round }),
      );
    expect(await signedEdgesOf(await openLog(twice, options))).toEqual(await signedEdgesOf(sketch));
    await expect(clusters(sketch, { k: 4 })).rejects.toThrow(/sketch only answers/);
    await expect(balance(sketch, { missing: 'negative' })).rejects.toThrow(/other meaning/);
  });

  test('a sketch without a contradiction does not accept', LONG, async () => {
    const sketch = await openLog(logOf(events.map((event) => ({ ...event, sign: 1 }))), {
      read: 'sketch',
      sketchEdges: 5000,
    });
    expect(await balance(sketch)).toMatchObject({
      verdict: 'inconclusive',
      mode: 'sampled',
      graph: { sketch: { kind: 'edges' } },
    });
  });
});

test.each([
  ['pure', 'accept'],
  ['cluster-swap', 'reject'],
])("a sketch of vertices serves the paper's model: %s", LONG, async (family, verdict) => {
  const graph = signedFamily({ family, vertices: 400 });
  const pairs = range(400).flatMap((a) => range(a).map((b) => [a, b]));
  const signs = await graph.signs(pairs);
  const log = logOf(
    pairs.map(([source, target], index) => ({ source, target, sign: signs[index] })),
    3,
  );
  for (const seed of range(5)) {
    const sketch = await openLog(log, {
      read: 'sketch',
      missing: 'negative',
      sketchEdges: 20_000,
      seed,
    });
    expect(sketch.edgeCount).toBe((sketch.vertexCount * (sketch.vertexCount - 1)) / 2);
    const result = await factions(sketch, { missing: 'negative', k: 5, seed });
    expect(result.verdict).toBe(verdict);
    if (result.witness) await expectValidWitness(result.witness, 5, askOracle(graph));
  }
  const tiny = await openLog(log, { read: 'sketch', missing: 'negative', sketchEdges: 100 });
  expect((await factions(tiny, { missing: 'negative' })).verdict).not.toBe('accept');
});

test.skipIf(withoutData)("a sketch of a tenth of Slashdot's edges", LONG, async () => {
  const log = logOf(
    dataRows('signed/soc-sign-Slashdot090221.txt.gz').map((row) => row.join()),
    6,
  );
  const truth = 76_251 / 571_127;
  const results = await overSeeds(30, async (seed) =>
    balance(await openLog(log, { read: 'sketch', sketchEdges: 55_000, seed }), { seed }),
  );
  const shares = results.map(({ estimates }) => estimates.unbalancedShare);
  for (const { graph } of results) expect(graph.sketch.share).toBeLessThanOrEqual(0.1);
  expect(
    Math.sqrt(shares.reduce((sum, { value }) => sum + (value - truth) ** 2, 0) / 30),
  ).toBeLessThanOrEqual(0.01);
  expect(howMany(shares, (share) => covers(share, truth))).toBeGreaterThanOrEqual(27);
});
