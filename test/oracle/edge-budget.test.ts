import { expect, test } from 'vitest';
import {
  around,
  audit,
  balance,
  clusters,
  communities,
  plantedGraph,
  profile,
} from '../../src/index.js';
import { withHubs } from '../support/families.js';
import { uncounted } from '../support/metering.js';
import { LONG } from '../support/long.js';

/** The oracle, with the neighbours that it has handed out counted in `given`. */
function tallied(source) {
  const oracle = {
    ...source,
    given: 0,
    neighbors: async (slots, context) => {
      const lists = await source.neighbors(slots, context);
      for (const list of lists) oracle.given += list.neighbors.length;
      return lists;
    },
  };
  return oracle;
}

const hubs = withHubs(70_000, 20, 5000, { clusters: 700 });
const signed = plantedGraph({ vertices: 70_000, clusters: 700, flip: 0.05 });

test.each([
  ['clusters', hubs, (graph, options) => clusters(graph, { k: 4, ...options })],
  ['communities', hubs, communities],
  ['around', hubs, (graph, options) => around(graph, { vertices: [0], ...options })],
  ['profile', hubs, profile],
  ['balance', signed, (graph, options) => balance(graph, { tolerance: 0.5, ...options })],
  ['audit', hubs, audit],
])(
  '%s counts the edges that it reads, and never passes their budget',
  LONG,
  async (name, source, check) => {
    const graph = tallied(source);
    const free = await check(graph, { seed: 1 });
    const needed = free.cost.edgesRead;
    expect(needed).toBe(graph.given);

    const enough = await check(source, { seed: 1, edgeBudget: needed });
    expect(enough.estimates).toEqual(free.estimates);
    expect([enough.verdict, enough.parameters.edgeBudget]).toEqual([free.verdict, needed]);

    const short = tallied(source);
    const edgeBudget = Math.floor(needed / 20);
    const { verdict, reason, cost } = await check(short, { seed: 1, edgeBudget });
    expect([verdict, reason], name).toEqual(['inconclusive', expect.stringMatching(/edge budget/)]);
    expect([cost.edgesRead, short.given <= edgeBudget]).toEqual([short.given, true]);
  },
);

test('an oracle that cannot tell degrees is asked in ever smaller batches', async () => {
  const graph = tallied(uncounted(plantedGraph({ vertices: 50_000 }), true));
  const { verdict } = await clusters(graph, { k: 4, seed: 1, edgeBudget: 20_000 });
  expect([verdict, graph.given <= 20_000, graph.given > 19_000]).toEqual([
    'inconclusive',
    true,
    true,
  ]);
});

test('a budget that the whole graph would pass makes it sample', LONG, async () => {
  const graph = plantedGraph({ vertices: 50_000, clusters: 500 });
  expect((await communities(graph, { seed: 1 })).mode).toBe('exhaustive');
  expect(await communities(graph, { seed: 1, edgeBudget: 600_000 })).toMatchObject({
    mode: 'sampled',
    verdict: 'accept',
  });
});
