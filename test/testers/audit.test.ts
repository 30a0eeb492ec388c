import { expect, test } from 'vitest';
import { audit, plantedGraph, readGraph } from '../../src/index.js';
import { cli, scratch } from '../support/cli.js';
import { dataPath, withoutData } from '../support/data.js';
import { overSeeds } from '../support/exact.js';
import { grid } from '../support/families.js';
import { recorded } from '../support/metering.js';

const path = scratch();
const planted = (options) => plantedGraph({ vertices: 100_000, ...options });

test.each([
  ['one-mass', () => planted({ clusters: 1 }), [1, 1]],
  ['few-clusters', () => planted({ clusters: 6 }), [6, 6]],
  ['many-clusters', () => planted({ clusters: 500 }), [250, 1000]],
  ['mesh', () => grid(300), null],
])('names the shape %s', async (shape, make, counts) => {
  const graph = make();
  for (const { verdict, estimates } of await overSeeds(4, (seed) => audit(graph, { seed }))) {
    expect([verdict, estimates.shape]).toEqual(['accept', shape]);
    expect(
      counts
        ? estimates.clusters >= counts[0] && estimates.clusters <= counts[1]
        : estimates.clusters === null,
    ).toBe(true);
  }
});

test.each([300, 20_000, 500_000])(
  'all checks share one budget of %i and one cache',
  async (budget) => {
    const source = recorded(planted({ flip: 0.05 }));
    const result = await audit(source, { budget, seed: 1 });
    const read = source.batches.flat();
    expect([read.length, new Set(read).size]).toEqual([result.cost.lookups, result.cost.lookups]);
    expect(read.length).toBeLessThanOrEqual(budget);
    expect(result.verdict).toBe(budget === 300 ? 'inconclusive' : 'accept');
    if (budget === 500_000)
      expect(Object.keys(result.checks)).toEqual(['balance', 'factions', 'hierarchy', 'triangles']);
  },
);

test.skipIf(withoutData).each([
  ['unsigned/polblogs.edges', 'few-clusters', 2],
  ['formats/power_grid_4k.mtx', 'mesh', null],
])('%s is %s', async (name, shape, clusters) => {
  expect((await audit(await readGraph(dataPath(name)), { seed: 1 })).estimates).toMatchObject({
    shape,
    clusters,
  });
});

test('the command finds signs by itself, and exits with 0', async () => {
  for (const flags of [[], ['--flip', 0.05]]) {
    await cli(['generate', path('graph.csv'), '--vertices', 1000, '--force', ...flags]);
    const output = await cli(['audit', path('graph.csv'), '--json']);
    expect([
      output.code,
      output.json().estimates.clusters,
      'balance' in output.json().checks,
    ]).toEqual([0, 4, flags.length > 0]);
  }
});
