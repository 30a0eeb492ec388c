import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const matches = (page, pattern) =>
  [...readFileSync(page, 'utf8').matchAll(pattern)].map(([, found]) => found);

test.each(
  pages.flatMap((page) =>
    matches(page, /```js\n([^]*?)```/g).map((code, index) => [page, index, code]),
  ),
)('example %s %i prints what its comments say', (_page, _index, code) => {
  const script = code.replace("'graphsonde'", "'./src/index.ts'");
  const printed = execFileSync(
    process.execPath,
    ['--import', 'tsx', '--input-type=module', '-e', script],
    { encoding: 'utf8', env: { ...process.env, FORCE_COLOR: '0' } },
  );
  expect(printed.trim().split('\n')).toEqual(
    [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, output]) => output),
  );
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  expect(
    matches(page, /\]\(([\w./-]+)[#)]/g).filter(
      (target) => !existsSync(join(dirname(page), target)),
    ),
  ).toEqual([]);
});

test('every error code is in the manual', () => {
  const manual = readFileSync('docs/cli.md', 'utf8');
  const codes = matches('src/oracle/errors.ts', /\| '(\w+)'/g);
  expect(codes.length).toBeGreaterThan(30);
  expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
