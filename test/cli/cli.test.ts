import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { clusters, readGraph } from '../../src/index.js';
import { cli, scratch } from '../support/cli.js';
import { answerOf } from '../support/exact.js';
import { LONG } from '../support/long.js';

const path = scratch();
const file = path('four.csv.gz');
beforeAll(async () => {
  expect((await cli(['generate', file, '--vertices', '30_000'])).code).toBe(0);
});

test.each([
  [['--k', 4], 0, /^Yes\. The graph splits into 4 well-knit clusters/],
  [['--k', 3], 1, /^No\. The graph has more than 3 clusters/],
  [['--k', 4, '--budget', 100], 2, /^Cannot tell\. A budget of 100 lookups/],
])('clusters %j exits with %i', async (flags, code, text) => {
  expect(await cli(['clusters', file, '--seed', 1, ...flags])).toMatchObject({
    code,
    stdout: expect.stringMatching(text),
    stderr: '',
  });
});

test("--json prints the library's result", async () => {
  const printed = (await cli(['clusters', file, '--k', 4, '--seed', 7, '--json'])).json();
  expect(answerOf(printed)).toEqual(
    answerOf(await clusters(await readGraph(file), { k: 4, seed: 7 })),
  );
  expect(printed).toMatchObject({
    schemaVersion: 1,
    check: 'clusters',
    mode: 'sampled',
    seed: '7',
    graph: { vertices: 30_000 },
  });
  expect(Object.keys(printed.cost)).toEqual([
    'lookups',
    'edgesRead',
    'pairQueries',
    'roundTrips',
    'cacheHits',
    'elapsedMs',
  ]);
});

test('generate pipes into info', async () => {
  const { stdout } = await cli([
    'generate',
    '-',
    '--vertices',
    200,
    '--sizes',
    '3,1',
    '--degree',
    4,
  ]);
  const edges = stdout.trim().split('\n').length;
  expect((await cli(['info', '-', '--json'], { stdin: stdout })).json()).toMatchObject({
    graph: { vertices: 200, edges },
    source: { kind: 'file', details: { delimiter: 'tab' } },
  });
});

test('generate replaces a file only when forced, and leaves nothing else behind', async () => {
  const precious = path('precious.txt');
  writeFileSync(precious, 'mine');
  expect(await cli(['generate', precious, '--vertices', 100])).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/--force/),
  });
  expect(readFileSync(precious, 'utf8')).toBe('mine');
  expect((await cli(['generate', precious, '--vertices', 100, '--force'])).code).toBe(0);
  expect(readFileSync(precious, 'utf8')).toMatch(/^0\t\d+\n/);
  expect(readdirSync(path('')).filter((name) => name.endsWith('.partial'))).toEqual([]);
});

test('the progress line appears on a terminal, and is cleared', async () => {
  const { stderr } = await cli(['clusters', file, '--k', 4, '--seed', 1], { isTTY: true });
  expect(stderr).toContain('reading the file');
  expect(stderr.endsWith('\r\u001b[K')).toBe(true);
});

test('control characters in a file do not reach the terminal', async () => {
  const { stdout } = await cli(['info', '-', '--header'], { stdin: '\u001b[2Jx,y\na,b\n' });
  expect(stdout).toContain('\\u001b[2Jx');
});

test('demo needs nothing', LONG, async () => {
  expect(await cli(['demo', '--seed', 1])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/strong communities[^]*The graph has changed/),
  });
  expect((await cli(['demo', '--seed', 1, '--json'])).json().estimates.clusters).toBe(4);
});

test.each([
  [[], /Usage/],
  [['clusters', 'x'], /INVALID_OPTION: required option/],
  [['clusters', 'x', '--k', 'four'], /Give a number/],
  [['clusters', 'x', '--k', 0], /k must be/],
  [['clusters', 'x', '--k', 2, '--mode', 'fast'], /auto, sampled, exhaustive/],
  [['clusters', 'x', '--k', 2, '--timeout', 'soon'], /Give a duration/],
  [['clusters', 'x', '--k', 2, '--label', 'A'], /--label does not apply/],
  [['clusters', 'x', '--k', 2], /FILE_UNREADABLE/],
  [['info', 'ftp://user:hunter2@127.0.0.1/x'], /ftp:\/\/ is not supported/],
  [['info', 'neo4j://user:hunter2/x@'], /must look like/],
  [['neo4j://user:hunter2@127.0.0.1'], /unknown command/],
])('%j exits with 3 and keeps secrets', async (args, message) => {
  const { code, stdout, stderr } = await cli(args);
  expect({ code, stdout, stderr }).toEqual({
    code: 3,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(stderr).not.toContain('hunter2');
});
