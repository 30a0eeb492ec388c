import { expect, test } from 'vitest';
import { streamsOf } from '../../src/core/random.js';
import { clusters, GraphsondeError, readGraph } from '../../src/index.js';
import { dataPath, withoutData } from '../support/data.js';
import { howMany, overSeeds } from '../support/exact.js';
import { LONG } from '../support/long.js';
import { watchInMemory } from '../support/states.js';

const counting = (prefix) => {
  let count = 0;
  return () => `${prefix}-${count++}`;
};

/** A check that rejects for the share `graph.rejects` of the seeds, and gives other figures for each `graph.version`. */
const varying = (graph) => async (seed) => {
  if (graph.fault) throw new GraphsondeError(graph.fault, '');
  const draw = streamsOf(seed)(graph.version)();
  return { verdict: draw < graph.rejects ? 'reject' : 'accept', seed, estimates: { draw } };
};

test.each([0.02, 0.3, 0.5, 0.9])(
  'a graph that %s of the seeds reject never alerts while it is the same',
  async (rejects) => {
    const alerts = await overSeeds(10, async (trial) => {
      const watch = watchInMemory(varying({ rejects, version: 1 }), { nextSeed: counting(trial) });
      await overSeeds(200, () => watch.evaluate());
      return watch.changes;
    });
    expect(alerts.flat()).toEqual([]);
  },
);

test('a grey graph that changes a little at every period seldom alerts, and a clear change does at once', async () => {
  const trials = await overSeeds(20, async (trial) => {
    const graph = { rejects: 0.5, version: 0 };
    const watch = watchInMemory(varying(graph), { nextSeed: counting(trial) });
    await overSeeds(20, () => watch.evaluate());
    await overSeeds(100, () => (graph.version++, watch.evaluate()));
    const flaps = watch.changes.length;
    graph.rejects = Number(watch.entries.at(-1).state === 'accept');
    await watch.evaluate();
    expect(watch.changes).toHaveLength(flaps + 1);
    return flaps;
  });
  // Two agreeing runs alone would give about 25 in each trial.
  expect(trials.reduce((sum, flaps) => sum + flaps) / 20).toBeLessThan(1);
});

test('a change is found even where the seed of the state misses it', async () => {
  const graph = { rejects: 0, version: 1 };
  const watch = watchInMemory(
    (seed) => varying({ ...graph, rejects: seed === 'a-1' ? 0 : graph.rejects })(seed),
    { nextSeed: counting('a') },
  );
  await watch.evaluate();
  Object.assign(graph, { rejects: 1, version: 2 });
  await watch.evaluate();
  expect(watch.entries.find(({ replay }) => replay).outcome).toBe('accept');
  expect(watch.changes).toEqual(['accept to reject']);
});

test('a fault of a connection is given time, and any other is not', async () => {
  const graph = { rejects: 0, version: 1 };
  const watch = watchInMemory(varying(graph), { graceMs: 3_600_000 });
  const after = (fault) => ((graph.fault = fault), watch.evaluate());
  expect([
    await after(),
    await after('KAFKA_UNREACHABLE'),
    await after('NEO4J_TIMEOUT'),
    await after(),
  ]).toEqual(['accept', 'retry', 'retry', 'accept']);
  expect(watch.changes).toEqual([]);
  expect([await after('FILE_UNWRITABLE'), await after()]).toEqual(['error', 'accept']);

  const impatient = watchInMemory(varying({ fault: 'KAFKA_UNREACHABLE' }), { graceMs: 20 });
  await expect.poll(() => impatient.evaluate()).toBe('error');
});

test.skipIf(withoutData)(
  '200 periods on an email network in a grey zone raise no alert',
  LONG,
  async () => {
    const graph = await readGraph(dataPath('formats/out.arenas-email'));
    const watch = watchInMemory((seed) => clusters(graph, { k: 2, mode: 'sampled', seed }), {
      nextSeed: counting('email'),
    });
    await overSeeds(200, () => watch.evaluate());
    expect(howMany(watch.entries, ({ replay }) => replay)).toBeGreaterThan(5);
    expect(watch.changes).toEqual([]);
  },
);
