import Graph from 'graphology';
import { expect, test } from 'vitest';
import { balance, fromEdges, fromGraphology } from '../../src/index.js';
import { read } from '../support/files.js';
import { askOracle } from '../support/signed.js';

async function signsIn(content, signs = {}) {
  const oracle = await read(content, { signs });
  return [
    ...(await Promise.all(['b', 'c', 'd'].map((other) => askOracle(oracle)('a', other)))),
    oracle.unsignedCount,
  ];
}

test.each([
  ['1', '-1', ''],
  ['+7', '-0.5', '0'],
  ['1.0', '−1,0', 'NA'],
  ['+', '-', '?'],
  ['TRUE', 'false', 'null'],
  ['Positive', 'negative', 'neutral'],
  ['friend', 'foe', ' '],
  ['trust', 'distrust', 'n/a'],
])('%j is positive, %j negative and %j no sign', async (positive, negative, none) => {
  expect(await signsIn(`a;b;${positive}\na;c;${negative}\na;d;${none}\n`)).toEqual([1, -1, 0, 1]);
});

test('the sign column is found by its name, or chosen', async () => {
  const rows = 'a,b,5,1,-1\na,c,6,-1,1\na,d,7,1\n';
  expect(await signsIn(`source,target,time,Rating,other\n${rows}`)).toEqual([1, -1, 1, 0]);
  expect(await signsIn(`source,target,time,x,y\n${rows}`, { column: 'y' })).toEqual([-1, 1, 0, 1]);
  expect(await signsIn(rows, { column: 4 })).toEqual([1, -1, 1, 0]);
  await expect(signsIn(`source,target,time,x,y\n${rows}`)).rejects.toMatchObject({
    code: 'NO_SIGNS',
  });
});

test('zeros and ones need a word on what zero means; stars need their middle', async () => {
  const bits = 'a,b,1\na,c,0\na,d,1\n';
  await expect(signsIn(bits)).rejects.toThrow(/--neutral 0.5/);
  expect(await signsIn(bits, { neutral: 0.5 })).toEqual([1, -1, 1, 0]);
  expect(await signsIn(bits, { neutral: 0 })).toEqual([1, 0, 1, 1]);
  expect(await signsIn('a,b,5\na,c,1\na,d,3\n', { neutral: 3 })).toEqual([1, -1, 0, 1]);
});

test('what is no sign is refused, with its line', async () => {
  await expect(signsIn('a,b,1\na,c,maybe\n')).rejects.toMatchObject({
    code: 'INVALID_SIGN',
    message: expect.stringMatching(/^Line 2: "maybe"/),
  });
  await expect(signsIn('a,b\na,c\n')).rejects.toMatchObject({ code: 'NO_SIGNS' });
  const graph = new Graph();
  graph.mergeEdge('a', 'b', { weight: 1 });
  expect(() => fromGraphology(graph, { signs: {} })).toThrow(/attribute "sign"/);
});

test.each([
  [[3, -1], { sum: 1, negative: -1, agree: 0 }],
  [[0.1, 0.2, -0.3], { sum: 0, negative: -1, agree: 0 }],
  [[1, 4, null], { sum: 1, negative: 1, agree: 1 }],
  [[false, -2], { sum: -1, negative: -1, agree: -1 }],
])('%j merge to %j, in memory and in graphology', async (values, expected) => {
  const edges = values.map((value, index) => (index % 2 ? ['a', 'b', value] : ['b', 'a', value]));
  const graph = new Graph({ multi: true });
  for (const [a, b, sign] of edges) graph.mergeEdge(a, b, { sign });
  for (const [merge, sign] of Object.entries(expected)) {
    expect(await askOracle(fromEdges(edges, { signs: { merge } }))('a', 'b')).toBe(sign);
    expect(await askOracle(fromGraphology(graph, { signs: { merge } }))('a', 'b')).toBe(sign);
  }
});

test('a few positive fractions draw a warning, and many an error', async () => {
  const fractions = (count) =>
    Array.from({ length: count }, (_, at) => `a,v${at},0.${41 + at}`).join('\n');
  const balanceOf = async (text) => balance(await read(text, { signs: {} }));
  expect(await balanceOf(fractions(3))).toMatchObject({
    verdict: 'accept',
    warnings: [expect.stringMatching(/--neutral/)],
  });
  await expect(balanceOf(fractions(10))).rejects.toMatchObject({ code: 'INVALID_SIGN' });
});
