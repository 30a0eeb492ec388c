import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import Graph from 'graphology';
import { expect, test } from 'vitest';
import { balance, fromEdges, fromGraphology } from '../../src/index.js';
import { cli, scratch } from '../support/cli.js';
import { range } from '../support/exact.js';
import { read, weightedEdgesOf } from '../support/files.js';
import { logOf, openLog } from '../support/memory-log.js';
import { expectedEdges } from '../support/shaping.js';

const path = scratch();

test('exclusions, dropped hubs, links through a label and weights equal a plain count, on files and graphology', async () => {
  const vertex = fc.integer({ min: 0, max: 11 });
  const edge = fc.record({
    source: vertex,
    target: vertex,
    type: fc.constantFrom('P', 'Q'),
    w: fc.integer({ min: 0, max: 5 }),
  });
  const choices = fc.record(
    {
      exclude: fc.array(vertex.map(String), { maxLength: 2 }),
      excludeLabels: fc.constant(['C']),
      excludeTypes: fc.constant(['Q']),
      dropHubs: fc.integer({ min: 3, max: 7 }),
      throughCap: fc.integer({ min: 2, max: 6 }),
    },
    { requiredKeys: [] },
  );
  const nodes = range(12).map((name) => ({ name: String(name), labels: ['ABAC'[name % 4]] }));
  writeFileSync(
    path('nodes.csv'),
    [':ID,:LABEL', ...nodes.map(({ name, labels }) => `${name},${labels}`)].join('\n'),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(edge, { minLength: 25, maxLength: 50 }),
      choices,
      fc.constantFrom({}, { weight: 'w' }, { through: 'B' }),
      async (drawn, chosen, values) => {
        const edges = [
          ...drawn,
          ...range(6).map((at) => ({ source: at, target: at + 6, type: 'Q', w: 1 })),
        ].map((one) => ({
          ...one,
          source: String(one.source),
          target: String(one.target),
        }));
        const options = { ...chosen, ...values };
        const expected = expectedEdges({ nodes, edges }, options);
        fc.pre(Object.keys(expected).length > 0);
        const graph = new Graph({ multi: true });
        for (const { name, labels } of nodes) graph.addNode(name, { labels });
        for (const { source, target, ...attributes } of edges)
          graph.addEdge(source, target, attributes);
        const text = [
          'source,target,type,w',
          ...edges.map(({ source, target, type, w }) => [source, target, type, w]),
        ].join('\n');
        expect(await weightedEdgesOf(fromGraphology(graph, options))).toEqual(expected);
        expect(
          await weightedEdgesOf(await read(text, { ...options, vertexTable: path('nodes.csv') })),
        ).toEqual(expected);
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

test('--through may name a column of a two-sided file', async () => {
  const graph = await read('order,item\n1,tea\n1,milk\n2,tea\n2,milk\n2,jam\n3,jam', {
    through: 'order',
  });
  expect(await weightedEdgesOf(graph)).toEqual({
    'milk ~ tea': 2,
    'jam ~ tea': 1,
    'jam ~ milk': 1,
  });
});

test('a shared neighbour beyond the cap is reported', async () => {
  const graph = await read('order,item\n1,a\n1,b\n2,a\n2,b\n2,c', {
    through: 'order',
    throughCap: 2,
  });
  expect(graph.description.warnings).toEqual([
    expect.stringMatching(/1 order node has more than 2 neighbours/),
  ]);
});

test.each([
  [
    'GML',
    'graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] edge [ source 1 target 2 w 2.5 ] ]',
  ],
  [
    'node-link JSON',
    '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b","w":2.5}]}',
  ],
  ['a list with decimal commas', 'from;to;w\na;b;1,5\nb;a;1'],
])('weights are read from %s', async (_name, text) => {
  expect(Object.values(await weightedEdgesOf(await read(text, { weight: 'w' })))).toEqual([2.5]);
});

test.each(['snapshot', 'replay'])('a topic has weights as a %s', async (mode) => {
  const log = logOf(
    [
      ['a', 'b', 2],
      ['b', 'c', 0.5],
    ].map(([source, target, w]) => JSON.stringify({ source, target, w })),
    2,
  );
  expect(
    await weightedEdgesOf(await openLog(log, { read: mode, signs: undefined, weight: 'w' })),
  ).toEqual({ 'a ~ b': 2, 'b ~ c': 0.5 });
});

test('a missing weight is a warning, and a negative one an error', async () => {
  const run = (text, ...args) =>
    cli([...args, '-', '--weight', 'w'], { stdin: `a,b,w\n1,2,3\n2,3,1\n${text}` });
  expect((await run('1,3,\n', 'communities')).stderr).toMatch(/1 edge has no "w"/);
  expect((await run('1,3,-2\n', 'communities')).stderr).toMatch(/INVALID_WEIGHT.*"-2".*negative/);
  expect((await run('1,3,heavy\n', 'communities')).stderr).toMatch(/INVALID_WEIGHT.*not a number/);
  expect((await run('', 'profile')).stderr).toMatch(/profile.*Remove --weight/);
});

test('an unknown vertex, label or type is named', async () => {
  const text = 'source,target,type\na,b,KNOWS\nb,c,LIKES';
  await expect(read(text, { exclude: ['d'] })).rejects.toMatchObject({ code: 'UNKNOWN_VERTEX' });
  await expect(read(text, { excludeTypes: ['KNOW'] })).rejects.toThrow(/Did you mean "KNOWS"/);
  await expect(read(text, { excludeLabels: ['Tag'] })).rejects.toThrow(/"Tag"/);
});

test.each([
  ['0 and 1', [1, 1, 0], 0.5],
  ['stars', [5, 4, 1], 3],
])('%s raise the question about neutral on every source', async (_name, values, neutral) => {
  const edges = values.map((value, at) => [`v${at}`, `v${(at + 1) % 3}`, value]);
  const graph = new Graph();
  for (const [source, target, sign] of edges) graph.mergeEdge(source, target, { sign });
  const lines = edges.map((edge) => edge.join());
  for (const open of [
    (signs) => fromEdges(edges, { signs }),
    (signs) => fromGraphology(graph, { signs }),
    (signs) => read(lines.join('\n'), { signs }),
    (signs) => openLog(logOf(lines, 1), { signs }),
    (signs) => openLog(logOf(lines, 1), { signs, read: 'replay' }),
  ]) {
    await expect((async () => balance(await open({})))()).rejects.toThrow(/--neutral/);
    expect((await balance(await open({ neutral }))).verdict).toBe('reject');
  }
});
