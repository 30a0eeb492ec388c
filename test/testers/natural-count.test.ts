import { describe, expect, test } from 'vitest';
import {
  clusters,
  formatResult,
  hierarchy,
  plantedGraph,
  readGraph,
  which,
} from '../../src/index.js';
import { dataPath, withoutData } from '../support/data.js';
import { overSeeds } from '../support/exact.js';
import { LONG } from '../support/long.js';

const NO_COUNT = /^There is no natural count of clusters/;

test.each([2000, 100_000])(
  'at a wrong k among %i vertices, the k that is named works',
  LONG,
  async (vertices) => {
    const graph = plantedGraph({ vertices, clusters: 5 });
    await overSeeds(2, async (seed) => {
      for (const k of [3, 7]) {
        const { verdict, reason } = await which(graph, { k, vertices: [0], seed });
        expect([verdict, reason]).toEqual([
          'reject',
          expect.stringMatching(/^There is no natural count.* use --k 5\.$/),
        ]);
      }
      expect((await which(graph, { k: 5, vertices: [0], seed })).reason).toMatch(/^Placed 1 of 1/);
      expect((await clusters(graph, { k: 3, seed })).reason).toMatch(/^The graph has more than 3/);
    });
  },
);

test('many small clusters are pointed to communities', async () => {
  const graph = plantedGraph({ vertices: 50_000, clusters: 500 });
  for (const check of [clusters, hierarchy]) {
    const result = await check(graph, { k: 4, seed: 1 });
    expect(result.verdict).toBe('reject');
    expect(formatResult(result)).toMatch(/^There is no natural count of clusters.*run communities/);
  }
});

describe.skipIf(withoutData)('real graphs without a clean jump', () => {
  test.each([
    ['unsigned/football.edges', 3, 'accept'],
    ['formats/out.arenas-email', 4, 'reject'],
    ['unsigned/lastfm_asia_edges.csv', 4, 'reject'],
  ])('%s at k = %i', LONG, async (name, k, verdict) => {
    const graph = await readGraph(dataPath(name));
    const counted = await clusters(graph, { k, seed: 1 });
    expect([counted.verdict, formatResult(counted)]).toEqual([
      verdict,
      expect.stringMatching(NO_COUNT),
    ]);
    expect((await hierarchy(graph, { k, seed: 1 })).reason).toMatch(NO_COUNT);
  });
});
