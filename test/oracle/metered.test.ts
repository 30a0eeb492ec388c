import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ByteCache } from '../../src/oracle/cache.js';
import { BudgetSpent } from '../../src/oracle/meter.js';
import { range } from '../support/exact.js';
import { grid } from '../support/families.js';
import { metered, recorded } from '../support/metering.js';

const graph = grid(10);
const hanging = { ...graph, neighbors: () => new Promise(() => {}) };
afterEach(() => vi.useRealTimers());

const degreesIn = async (oracle, slots) =>
  (await oracle.neighbors(slots)).map(({ neighbors }) => neighbors.length);

test("any cache, batch size and budget give the store's answers and never overspend", async () => {
  const requests = fc.array(fc.array(fc.nat(110), { maxLength: 30 }), { maxLength: 8 });
  const options = fc.record({
    cacheBytes: fc.nat(8000),
    batchSize: fc.integer({ min: 1, max: 20 }),
    budget: fc.integer({ min: 1, max: 150 }),
  });
  const property = fc.asyncProperty(requests, options, async (all, limits) => {
    const source = recorded(graph);
    const oracle = metered(source, limits);
    const outcomes = await Promise.allSettled(all.map((slots) => oracle.neighbors(slots)));
    for (const [index, outcome] of outcomes.entries()) {
      if (outcome.status === 'rejected') expect(outcome.reason).toBeInstanceOf(BudgetSpent);
      else expect(outcome.value).toEqual(await graph.neighbors(all[index]));
    }
    const sent = source.batches.flat();
    expect(sent.length).toBe(new Set(sent).size);
    expect(sent.length).toBeLessThanOrEqual(limits.budget);
    expect(source.batches.every((batch) => batch.length <= limits.batchSize)).toBe(true);
    expect(oracle.meter.cost).toMatchObject({
      lookups: sent.filter((slot) => slot < 100).length,
      roundTrips: source.batches.length,
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('cached vertices cost nothing, and views share the cache', async () => {
  const oracle = metered(graph);
  await oracle.neighbors([0, 11, 11]);
  expect(await degreesIn(oracle, [0, 11])).toEqual([2, 4]);
  expect(oracle.meter.cost).toMatchObject({ lookups: 2, roundTrips: 1, cacheHits: 2 });
});

test('a request that would pass the budget is not sent at all', async () => {
  const source = recorded(graph);
  await expect(metered(source, { budget: 9, batchSize: 2 }).neighbors(range(10))).rejects.toThrow(
    BudgetSpent,
  );
  expect(source.batches).toEqual([]);
});

test('pair queries are symmetric, cached and budgeted apart', async () => {
  const source = recorded(
    { ...graph, signs: async (pairs) => pairs.map(([a, b]) => ((a + b) % 3) - 1) },
    'signs',
  );
  const oracle = metered(source, { budget: 3 });
  expect(
    await oracle.signs([
      [0, 1],
      [1, 0],
      [0, 2],
      [1, 2],
    ]),
  ).toEqual([0, 0, 1, -1]);
  expect(await oracle.signs([[1, 0]])).toEqual([0]);
  await expect(oracle.signs([[5, 6]])).rejects.toThrow(BudgetSpent);
  expect(oracle.meter.cost).toMatchObject({ pairQueries: 3, lookups: 0, roundTrips: 1 });
});

test('a failure is neither cached nor charged', async () => {
  const neighbors = vi.fn(graph.neighbors).mockRejectedValueOnce(new Error('down'));
  const oracle = metered({ ...graph, neighbors }, { budget: 1 });
  await expect(degreesIn(oracle, [0])).rejects.toThrow('down');
  expect(await degreesIn(oracle, [0])).toEqual([2]);
});

test('an adapter that loses answers is named', async () => {
  const oracle = metered({ ...graph, neighbors: async () => [] });
  await expect(oracle.neighbors([1])).rejects.toMatchObject({ code: 'ADAPTER_CONTRACT' });
});

test('progress follows each round trip', async () => {
  const seen = [];
  await metered(graph, { batchSize: 4, onProgress: ({ lookups }) => seen.push(lookups) }).neighbors(
    range(10),
  );
  expect(seen).toEqual([4, 8, 10]);
});

test('an abort ends the wait for a store that never answers', async () => {
  const controller = new AbortController();
  const pending = metered(hanging, { signal: controller.signal }).neighbors([1]);
  setImmediate(() => controller.abort());
  await expect(pending).rejects.toMatchObject({ code: 'ABORTED' });
});

describe('on a simulated clock', () => {
  test('the time budget ends that wait too', async () => {
    vi.useFakeTimers();
    const outcome = metered(hanging, { timeoutMs: 500 })
      .neighbors([1])
      .catch((error) => error);
    await vi.advanceTimersByTimeAsync(500);
    expect(await outcome).toMatchObject({ resource: 'time' });
  });

  test('the rate holds at every moment, and a pause earns no long burst', async () => {
    vi.useFakeTimers();
    const source = recorded(graph);
    const oracle = metered(source, { rate: 20 });
    const done = oracle.neighbors(range(40));
    for (const tenth of range(20, 1)) {
      await vi.advanceTimersByTimeAsync(100);
      expect(source.batches.flat().length).toBeLessThanOrEqual(2 * tenth);
    }
    expect(await done).toHaveLength(40);
    await vi.advanceTimersByTimeAsync(60_000);
    void oracle.neighbors(range(40, 40));
    await vi.advanceTimersByTimeAsync(1);
    expect(source.batches.flat().length).toBe(45);
  });
});

test('the cache holds what fits its bytes, and keeps what is in use', () => {
  const cache = new ByteCache(1000);
  for (const key of range(500)) {
    cache.add(key, key, 100);
    cache.get(0);
  }
  cache.add('huge', 1, 5000);
  expect([...range(500), 'huge'].filter((key) => cache.get(key) !== undefined)).toEqual([
    0, 498, 499,
  ]);
});
