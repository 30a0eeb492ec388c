import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  audit,
  clusters,
  formatResult,
  hierarchy,
  plantedGraph,
  readGraph,
  which,
} from '../../src/index.js';
import { cli, scratch } from '../support/cli.js';
import { dataPath, withoutData } from '../support/data.js';
import { overSeeds, range } from '../support/exact.js';
import { build, geometric, grid, randomRegular, ringOfCliques } from '../support/families.js';
import { recorded } from '../support/metering.js';
import { LONG } from '../support/long.js';

const path = scratch();
const planted = (options) => plantedGraph({ vertices: 100_000, ...options });

test.each([
  ['one-mass', () => planted({ clusters: 1 }), [1, 1]],
  ['few-clusters', () => planted({ clusters: 6 }), [6, 6]],
  ['many-clusters', () => planted({ clusters: 500 }), [250, 1000]],
  ['mesh', () => grid(300), null],
])('names the shape %s', LONG, async (shape, make, counts) => {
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

test.each([300, 20_000, 30_000, 500_000])(
  'all checks share one budget of %i and one cache',
  LONG,
  async (budget) => {
    const source = recorded(planted({ flip: 0.05 }));
    const result = await audit(source, { budget, seed: 1 });
    const read = source.batches.flat();
    expect([read.length, new Set(read).size]).toEqual([result.cost.lookups, result.cost.lookups]);
    expect(read.length).toBeLessThanOrEqual(budget);
    // A few clusters are only reported once they have been learnt, which 20,000 does not pay for.
    expect(result.verdict).toBe(budget < 30_000 ? 'inconclusive' : 'accept');
    if (budget < 30_000)
      expect((await audit(source, { budget: result.suggestedBudget, seed: 1 })).verdict).toBe(
        'accept',
      );
    if (budget === 500_000)
      expect(Object.keys(result.checks)).toEqual([
        'communities',
        'profile',
        'balance',
        'factions',
        'hierarchy',
        'triangles',
      ]);
  },
);

test.skipIf(withoutData).each([
  ['unsigned/polblogs.edges', 'few-clusters', 2],
  ['formats/power_grid_4k.mtx', 'mesh', null],
])('%s is %s', LONG, async (name, shape, clusters) => {
  expect((await audit(await readGraph(dataPath(name)), { seed: 1 })).estimates).toMatchObject({
    shape,
    clusters,
  });
});

test('the command finds signs by itself, and exits with 0', LONG, async () => {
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

test.each([
  ['a small grid', () => grid(12), 'mesh'],
  [
    'a ring',
    () => build(5000, (add) => range(5000).forEach((vertex) => add(vertex, (vertex + 1) % 5000))),
    'mesh',
  ],
  ['a geometric graph', () => geometric(5000, 10), 'mesh'],
  ['a geometric graph too large to read', () => geometric(70_000, 12), 'mesh'],
  ['a dense geometric graph', () => geometric(6000, 50), 'mesh'],
  ['a geometric solid', () => geometric(5000, 12, 3), 'mesh'],
  ['a ring of cliques', () => ringOfCliques(500, 8), 'many-clusters'],
  ['small sparse clusters', () => planted({ clusters: 1000, degree: 4 }), 'many-clusters'],
  [
    'a line of clusters',
    () => planted({ vertices: 10_000, clusters: 100, degree: 8, layout: 'line' }),
    'many-clusters',
  ],
  ['a small random graph of degree 3', () => randomRegular(200, 3), 'one-mass'],
])('says mesh only of a mesh: %s', LONG, async (_name, make, shape) => {
  const graph = make();
  const results = await overSeeds(2, (seed) => audit(graph, { seed }));
  expect(results.map(({ estimates }) => estimates.shape)).toEqual([shape, shape]);
});

test.each([
  { vertices: 2000, clusters: 3 },
  { vertices: 30_000, clusters: 3, heavyTails: true },
  { vertices: 80_000, clusters: 2, degree: 6 },
])(
  'a few clusters are what the other checks find with the same seed: %j',
  LONG,
  async (options) => {
    const graph = plantedGraph(options);
    const { estimates, checks } = await audit(graph, { seed: 1 });
    const asked = { k: options.clusters, seed: 1 };
    expect([estimates.shape, estimates.clusters, checks.communities.verdict]).toEqual([
      'few-clusters',
      asked.k,
      'accept',
    ]);
    expect(await clusters(graph, asked)).toMatchObject({
      verdict: 'accept',
      estimates: { clusters: asked.k },
    });
    expect((await which(graph, { ...asked, vertices: [0] })).verdict).toBe('accept');
    expect(checks.hierarchy.estimates).toEqual((await hierarchy(graph, asked)).estimates);
    const { collisions } = estimates;
    expect([collisions[0][1] > 1.3, collisions[0].at(-1) < 0.7]).toEqual([true, true]);
  },
);

test
  .skipIf(withoutData)
  .each([
    'communities/dblp.txt.gz',
    'communities/email-Enron.txt.gz',
    'unsigned/lastfm_asia_edges.csv',
    'unsigned/football.edges',
    'signed/soc-sign-bitcoinalpha.csv',
  ])('%s has many communities, and its report speaks of no count', LONG, async (name) => {
  const result = await audit(await readGraph(dataPath(name)), { seed: 1 });
  expect([result.estimates.shape, result.checks.communities.verdict]).toEqual([
    'many-clusters',
    'accept',
  ]);
  expect(formatResult(result)).not.toMatch(/large clusters|to learn|Gaps|mesh/);
});

test.skipIf(withoutData)('gaps close to the threshold do not unsettle one mass', LONG, async () => {
  const graph = await readGraph(dataPath('communities/lfr-mu0.6.txt.gz'));
  // With this seed the walks count 4 clusters, from gaps of 0.17 to 0.19.
  expect((await audit(graph, { seed: 4 })).estimates).toMatchObject({
    shape: 'one-mass',
    clusters: 1,
    gaps: [],
  });
});

test('a secondary check that would take long is cut short, and says so', LONG, async () => {
  const { estimates, checks } = await audit(randomRegular(30_000, 150), { seed: 1 });
  expect(estimates.shape).toBe('one-mass');
  expect(checks.triangles).toMatchObject({
    verdict: 'inconclusive',
    reason: expect.stringMatching(/cut short/),
  });
});

test.each([
  ['one stray sign', (at) => (at === 0 ? -1 : ''), [], false, /Only about 1.1 %/],
  [
    'half of the signs',
    (at) => (at % 2 ? '' : at % 10 ? 1 : -1),
    [],
    true,
    /45 edges have no sign/,
  ],
  ['--no-signs', (at) => (at % 10 ? 1 : -1), ['--no-signs'], false, /^$/],
])('with %s, the shape is that of all edges', async (_name, signOf, flags, signed, warning) => {
  const pairs = range(20).flatMap((a) =>
    range(a)
      .filter((b) => a < 10 === b < 10)
      .map((b) => [a, b]),
  );
  const rows = [...pairs, [0, 10]].map((pair, at) => [...pair, signOf(at)]);
  writeFileSync(path('signs.csv'), ['source,target,sign', ...rows].join('\n'));
  const { graph, estimates, checks, warnings } = (
    await cli(['audit', path('signs.csv'), '--json', ...flags])
  ).json();
  expect([graph.edges, estimates.clusters, 'balance' in checks]).toEqual([91, 2, signed]);
  expect(warnings.join()).toMatch(warning);
});
