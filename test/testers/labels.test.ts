import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  fromEdges,
  hierarchy,
  learnClusters,
  plantedGraph,
  readGraph,
  which,
} from '../../src/index.js';
import { spaced } from '../support/agreement.js';
import { dataPath, withoutData } from '../support/data.js';
import { howMany, overSeeds, range } from '../support/exact.js';
import { plantedLabels, REAL_LABELS, someOf } from '../support/labels.js';
import { LONG } from '../support/long.js';

const shareRight = ({ estimates: { assignments } }, truthOf) =>
  howMany(assignments, ({ vertex, label }) => label === truthOf(vertex)) / assignments.length;

test('a given label stays, the others follow the links, and a vertex that none reaches has none', async () => {
  const graph = fromEdges('ab ac bc cd de df ef xy'.split(' ').map((pair) => [...pair]));
  const labels = new Map([
    ['a', 'west'],
    ['f', 'east'],
  ]);
  const { estimates } = await which(graph, { labels, vertices: [...'abcdefx'], seed: 1 });
  expect(estimates.assignments.map(({ label }) => label)).toEqual([
    'west',
    'west',
    'west',
    'east',
    'east',
    'east',
    null,
  ]);
  expect(estimates.assignments[0].cluster).toBe(1);
});

test('weights decide where a label spreads', async () => {
  const labels = new Map([
    ['a', 'near'],
    ['c', 'far'],
  ]);
  for (const [weight, label] of [
    [9, 'near'],
    [0.1, 'far'],
  ]) {
    const graph = fromEdges(
      [
        ['a', 'b', weight],
        ['b', 'c', 1],
      ],
      { weight: true },
    );
    expect((await which(graph, { labels, vertices: ['b'] })).estimates.assignments[0].label).toBe(
      label,
    );
  }
});

test.each(['exhaustive', 'sampled'])('200 labels in 20,000 vertices, %s', LONG, async (mode) => {
  const options = { vertices: 20_000, sizes: [40, 30, 20, 10] };
  const graph = plantedGraph(options);
  const { sizes, truthOf, draw } = plantedLabels(options);
  await overSeeds(5, async (seed) => {
    const asked = { labels: draw(200, seed), mode, seed };
    expect(
      shareRight(await which(graph, { ...asked, vertices: spaced(500, 20_000) }), truthOf),
    ).toBeGreaterThan(0.98);
    const { estimates } = await hierarchy(graph, asked);
    sizes.forEach((size, at) =>
      expect(Math.abs(estimates.sizes[at] / size - 1)).toBeLessThan(0.15),
    );
    expect(estimates.labelAccuracy.value).toBeGreaterThan(0.9);
  });
});

test.each([
  ['exhaustive', 'reject'],
  ['sampled', 'inconclusive'],
])('random labels are not extended: %s', LONG, async (mode, verdict) => {
  const options = { vertices: 10_000 };
  const results = await overSeeds(5, (seed) =>
    hierarchy(plantedGraph(options), {
      labels: plantedLabels(options).draw(500, seed, 1),
      mode,
      seed,
    }),
  );
  expect(results.map((result) => result.verdict)).toEqual(Array(5).fill(verdict));
});

test.each(['exhaustive', 'sampled'])(
  'a cluster without any label is warned of: %s',
  LONG,
  async (mode) => {
    const options = { vertices: 100_000 };
    const graph = plantedGraph(options);
    const all = plantedLabels(options).draw(200, 1);
    const warningsFor = async (labels) =>
      (await which(graph, { labels, vertices: [0], mode, seed: 1 })).warnings;
    expect(await warningsFor(all)).toEqual([]);
    expect(await warningsFor(new Map([...all].filter(([, label]) => label !== 'team D')))).toEqual([
      expect.stringMatching(/far from every label/),
    ]);
  },
);

test.skipIf(withoutData)(
  'a tenth of the political blogs gives 93 % of the others',
  LONG,
  async () => {
    const { file, read } = REAL_LABELS['Political blogs'];
    const [graph, truth] = [await readGraph(dataPath(file)), read()];
    const shares = await overSeeds(20, async (seed) => {
      const labels = someOf(truth, 0.1, seed);
      const vertices = [...truth.keys()].filter((vertex) => !labels.has(vertex));
      return shareRight(await which(graph, { labels, vertices, seed }), (vertex) =>
        truth.get(vertex),
      );
    });
    expect(howMany(shares, (share) => share >= 0.93)).toBeGreaterThanOrEqual(19);
  },
);

test('saved labels of format 2 open whole', async () => {
  // Extended in sampled mode on the graph of format 1. The file may not be regenerated.
  const saved = JSON.parse(readFileSync('test/fixtures/clusters-v2.json', 'utf8'));
  const graph = await readGraph('test/fixtures/clusters-v1-graph.txt');
  const oracle = await learnClusters(graph, { saved });
  expect(oracle.labelNames).toEqual(['large', 'small']);
  expect(await oracle.whichCluster(range(120))).toEqual(
    range(120).map((vertex) => Number(vertex >= 80)),
  );
  expect(await oracle.save()).toEqual(saved);
  await expect(
    learnClusters(graph, { saved: { ...saved, given: undefined } }),
  ).rejects.toMatchObject({ code: 'STATE_DAMAGED' });
});
