import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, scratch } from './support/cli.js';
import { registry } from './toy/program.js';

const path = scratch();
const toy = (...args) => cli(args, { registry });

test('a new source and a new check get their command, flags, help and reports', async () => {
  expect(await toy('degree', 'ring://12', '--least', 4, '--reach', 2)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Yes\. The first vertex has degree 4\.[^]*Degree +4[^]*Seed/),
  });
  expect((await toy('degree', 'ring://12', '--least', 4, '--html', path('page.html'))).code).toBe(
    1,
  );
  expect(readFileSync(path('page.html'), 'utf8')).toMatch(
    /The &#60;first&#62; vertex[^]*<td>2<\/td>/,
  );
  expect((await toy('--help')).stdout).toContain('has the first vertex enough');
  expect((await toy('degree', '--help')).stdout).toMatch(
    /Question:\s+--least[^]*Rings:\s+--reach <n> .* \(1\)/,
  );
});

test('each works with the built-in ones, and the check is a part of the audit', async () => {
  expect(
    (await toy('profile', 'ring://12', '--reach', 3, '--json')).json().estimates.meanDegree.value,
  ).toBe(6);
  expect((await cli(['degree', '-', '--least', 2], { registry, stdin: '1,2\n1,3\n' })).code).toBe(
    0,
  );
  expect((await toy('audit', 'ring://12', '--json')).json().checks.degree.estimates).toEqual({
    degree: 2,
  });
  expect((await toy('audit', 'ring://12')).stdout).toMatch(/Degree +The first vertex has degree 2/);
});

test.each([
  [['degree', 'ring://12'], /required option '--least/],
  [['degree', 'ring://12', '--least', -1], /least must be a number at least 0/],
  [['degree', 'ring://12', '--least', 1, '--reach', 0], /reach must be a whole number/],
  [['degree', 'ring://12', '--least', 1, '--header'], /--header does not apply to a ring source/],
  [['degree', 'graph.csv', '--least', 1, '--reach', 2], /--reach does not apply to a file source/],
  [['balance', 'ring://12'], /has no signs/],
  [['communities', 'ring://12', '--describe', 'age'], /have no properties/],
  [['generate', 'ring://12'], /cannot be written to/],
])('%j is refused by what they declare', async (args, message) => {
  expect(await toy(...args)).toMatchObject({ code: 3, stderr: expect.stringMatching(message) });
});

test('a config can name both', async () => {
  const watch = (source, check) => {
    writeFileSync(
      path('toy.yaml'),
      `sources: { s: { url: 'ring://12', ${source} } }\nchecks: { c: { source: s, check: degree, ${check} } }`,
    );
    return toy('watch', path('toy.yaml'), '--once', '--json');
  };
  const { code, stdout } = await watch('reach: 2', 'least: 5');
  expect([code, JSON.parse(stdout.trim().split('\n').at(-1))]).toMatchObject([
    1,
    { state: 'reject', estimates: { degree: { value: 4 } } },
  ]);
  expect((await watch('reach: 0', 'least: few')).stderr).toMatch(
    /sources\.s\.reach: [^]*checks\.c\.least: /,
  );
});
