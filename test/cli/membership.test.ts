import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, scratch } from '../support/cli.js';

const path = scratch();
const graph = path('graph.txt');
const { stdout: edges } = await cli(['generate', '-', '--vertices', 600, '--sizes', '3,2,1']);
writeFileSync(graph, `${edges}=cmd\t"a,b"\n`);

test('which takes vertices from arguments and from a file, and saves and loads', async () => {
  const asked = await cli(
    ['which', graph, '--k', 3, '0', '599', '--vertices', '-', '--save', path('saved.json')],
    { stdin: '\ufeff300\r\n=cmd\r\n' },
  );
  expect(asked).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /0 +cluster 0\n +599 +cluster 2\n +300 +cluster 1\n +=cmd +outlier/,
    ),
  });
  expect(
    (await cli(['which', graph, '--load', path('saved.json'), '599', '--json'])).json().estimates
      .assignments,
  ).toEqual([{ vertex: '599', cluster: 2 }]);
  expect(
    await cli(['which', '-', '--load', path('saved.json'), '1'], { stdin: '1 2\n' }),
  ).toMatchObject({ code: 3, stderr: expect.stringMatching(/STATE_MISMATCH/) });
  expect((await cli(['which', graph, '--k', 2, '0'])).code).toBe(1);
  expect((await cli(['which', graph, '--k', 3])).stderr).toMatch(/Name some vertices/);
});

test('repair prints added edges as CSV in which names stay text', async () => {
  const lines = (await cli(['repair', graph, '--k', 3, '--csv', '--seed', 1, '=cmd', 'a,b'])).stdout
    .trim()
    .split('\n');
  expect(lines[0]).toBe('source,target');
  expect(lines.length).toBeGreaterThan(20);
  for (const line of lines.slice(1)) expect(line).toMatch(/^\d+,('=cmd|"a,b")$/);
});

test('hierarchy draws its tree, with labels or without', async () => {
  expect((await cli(['hierarchy', graph, '--k', 3])).stdout).toMatch(/Tree +─┬[^]*Newick +\(.*\);/);
  writeFileSync(
    path('labels.csv'),
    `vertex,label\n${Array.from({ length: 600 }, (_, vertex) => `${vertex},${vertex < 300 ? 'big' : 'rest'}`).join('\n')}`,
  );
  expect(
    (await cli(['hierarchy', graph, '--labels', path('labels.csv'), '--json'])).json().estimates,
  ).toMatchObject({ names: ['big', 'rest'], sizes: [300, 300], outliers: 2 });
});

test('which answers in the labels of a file', async () => {
  writeFileSync(path('few.csv'), '0,ours\n1,ours\n598,theirs\n599,theirs\n');
  const { stdout } = await cli(['which', graph, '--labels', path('few.csv'), 7, 590]);
  expect(stdout).toMatch(/7 +ours\n +590 +theirs/);
});

test('triangles runs on what generate makes for it', async () => {
  const { stdout } = await cli([
    'generate',
    '-',
    '--vertices',
    360,
    '--clusters',
    2,
    '--degree',
    12,
    '--leak',
    0.004,
    '--triangles',
  ]);
  expect(await cli(['triangles', '-', '--k', 2], { stdin: stdout })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Vertex level +accept, 2 clusters/),
  });
});
