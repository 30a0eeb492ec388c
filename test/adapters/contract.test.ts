import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import Graph from 'graphology';
import { describe, expect, test } from 'vitest';
import { neighborOracleContract, signedOracleContract } from '../../src/contract.js';
import { fromEdges, fromGraphology, readGraph } from '../../src/index.js';

const inMemory = ({ vertices, edges }) =>
  fromEdges(
    edges.map(({ source, target }) => [source, target]),
    { vertices },
  );

const csvOf = ({ edges }) =>
  edges
    .map(({ source, target }) =>
      [source, target].map((name) => `"${name.replaceAll('"', '""')}"`).join(','),
    )
    .join('\n');

const inGraphology =
  (options) =>
  ({ vertices, edges }) => {
    const graph = new Graph(options);
    for (const vertex of vertices) graph.addNode(vertex);
    edges.forEach(({ source, target }, index) => {
      const directed = options.type === 'directed' || (options.type === 'mixed' && index % 2 === 0);
      graph[`${options.multi ? 'add' : 'merge'}${directed ? 'Directed' : 'Undirected'}Edge`](
        source,
        target,
      );
    });
    return fromGraphology(graph);
  };

const adapters = {
  'edges in memory': inMemory,
  'a CSV file': (graph) => readGraph(Readable.from([csvOf(graph)])),
  'a gzipped file': (graph) => readGraph(Readable.from([gzipSync(csvOf(graph))])),
};
for (const type of ['undirected', 'directed', 'mixed']) {
  for (const multi of [false, true]) {
    adapters[`graphology, ${type}${multi ? ' multi' : ''}`] = inGraphology({ type, multi });
  }
}

describe.each(Object.entries(adapters))('%s', (_name, open) => {
  for (const { name, run } of neighborOracleContract(open)) test(name, run);
});

describe.each(
  Object.entries({
    'edges in memory': ({ vertices, edges }) =>
      fromEdges(edges.map(Object.values), { vertices, signs: {} }),
    'a CSV file': ({ edges }) =>
      readGraph(Readable.from([edges.map((edge) => Object.values(edge).join()).join('\n')]), {
        signs: {},
      }),
    graphology: ({ edges }) => {
      const graph = new Graph({ multi: true });
      edges.forEach(({ source, target, sign }, index) =>
        graph[index % 2 ? 'mergeDirectedEdge' : 'mergeUndirectedEdge'](source, target, {
          rating: sign,
        }),
      );
      return fromGraphology(graph, { signs: { attribute: 'rating' } });
    },
  }),
)('signs from %s', (_name, open) => {
  for (const { name, run } of signedOracleContract(open)) test(name, run);
});

test.each([
  [
    'unsorted lists',
    (lists) => lists.map((list) => list && { neighbors: list.neighbors.toReversed() }),
  ],
  ['answers out of order', (lists) => lists.toReversed()],
  [
    'lost neighbours',
    (lists) => lists.map((list) => list && { neighbors: list.neighbors.slice(1) }),
  ],
  ['empty lists for empty slots', (lists) => lists.map((list) => list ?? { neighbors: [] })],
])('the suite catches %s', async (_fault, spoil) => {
  const cases = neighborOracleContract((graph) => {
    const sound = inMemory(graph);
    return { ...sound, neighbors: async (slots) => spoil(await sound.neighbors(slots)) };
  });
  await expect(Promise.all(cases.map(({ run }) => run()))).rejects.toMatchObject({
    code: 'ERR_ASSERTION',
  });
});

test('a node dropped from a graphology graph becomes an empty slot', async () => {
  const graph = new Graph();
  graph.mergeEdge('a', 'b');
  const oracle = fromGraphology(graph);
  graph.dropNode('b');
  expect(await oracle.neighbors([0, 1])).toEqual([{ neighbors: [] }, null]);
});

test('other things than graphs are refused by name', () => {
  expect(() => fromGraphology({ nodes: [] })).toThrow(/Graph\.from/);
  expect(() => fromEdges([{ source: 1, target: 2 }])).toThrow(/\[source, target\]/);
  expect(() => fromEdges(['ab'])).toThrow(/\[source, target\]/);
});
