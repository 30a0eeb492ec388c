import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { optionFiles } from '../../src/io/option-files.js';
import { cli, scratch } from '../support/cli.js';

const path = scratch();
const files = optionFiles(undefined, new AbortController().signal);
const saved = (content) => (writeFileSync(path('file'), content), path('file'));

test.each([
  '7 x\n8\tx\n9 y\n',
  'Id,modularity_class\n7,x\n8,x\n9,y',
  'Id,Label,modularity_class,pagerank\n7,Ann,x,0.1\n8,Bo,x,0.1\n9,Cy,y,0.3',
  ',name,team\n0,7,x\n1,8,x\n2,9,y',
  ',0\n7,x\n8,x\n9,y',
  '0,7,x\n1,8,x\n2,9,y',
  '"v" "cluster"\n"1" 7 "x"\n"2" 8 "x"\n"3" 9 "y"',
  '\ufeffsep=;\r\nTeams;\r\n;\r\ncommunity;node\r\nx;7\r\nx;8\r\ny;9\r\n',
])('the labels %j', async (text) => {
  expect(Object.fromEntries(await files.readLabels(saved(text)))).toEqual({
    7: 'x',
    8: 'x',
    9: 'y',
  });
});

test.each([
  ['id,town,team\n7,a,x\n8,a,y\n9,b,y', /which column holds the labels/],
  ['7,x\n8,\n9,y', /needs a vertex and its label/],
  ['7,x\n8,x\n7,y', /second label/],
])('the labels %j are refused', async (text, message) => {
  await expect(files.readLabels(saved(text))).rejects.toThrow(message);
});

test.each([
  'ann\n"Bo, Jr"\n',
  'ann\nBo, Jr',
  'id\nann\nBo, Jr',
  ',0\n0,ann\n1,"Bo, Jr"',
  'Label;Id\nA;ann\nB;Bo, Jr',
  'ann;;\r\n;;\r\nBo, Jr;;',
])('the names %j', async (text) => {
  expect(await files.readNames(saved(text))).toEqual(['ann', 'Bo, Jr']);
});

test('a label for an unknown vertex is reported, and makes no cluster', async () => {
  const labels = saved('person,side\na,x\nb,x\nc,y\nd,y\nghost,y');
  const { json, stderr } = await cli(['hierarchy', '-', '--labels', labels, '--json'], {
    stdin: 'a,b\nb,c\nc,d\nd,a',
  });
  expect([json().estimates.sizes, stderr]).toEqual([
    [2, 2],
    expect.stringMatching(/2 of the 6 labels .*"person" and "ghost"/),
  ]);
});
