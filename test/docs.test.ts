import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { examplesOf, matches, pages, promisedBy } from './support/manual.js';
import { LONG } from './support/long.js';

// The other examples are run by integration-tests/monitor/manual.test.ts.
test.each(
  pages.flatMap((page) =>
    examplesOf(page)
      .filter(({ language, needsServer }) => ['js', 'ts'].includes(language) && !needsServer)
      .map(({ code }, index) => [page, index, code]),
  ),
)('example %s %i prints what its comments say', LONG, (_page, _index, code) => {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { target: 'es2023', module: 'es2022' },
  });
  const script = outputText.replace(
    /'graphsonde(?:\/(\w+))?'/g,
    (_, entry = 'index') => `'./src/${entry}.ts'`,
  );
  const printed = execFileSync(
    process.execPath,
    ['--import', 'tsx', '--input-type=module', '-e', script],
    { encoding: 'utf8', env: { ...process.env, FORCE_COLOR: '0' } },
  );
  expect(printed.trim().split('\n')).toEqual(promisedBy(code));
});

test.each(pages)('every example of %s is in a language that a test runs, or is output', (page) => {
  for (const { language } of examplesOf(page))
    expect(['js', 'ts', 'sh', 'yaml', 'text']).toContain(language);
});

const anchorsOf = (page) =>
  matches(page, /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('the links of %s lead somewhere', (page) => {
  const broken = matches(page, /\]\(([\w./#-]+)\)/g).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('every error code is in the manual', () => {
  const manual = readFileSync('docs/cli.md', 'utf8');
  const codes = matches('src/core/errors.ts', /\| '(\w+)'/g);
  expect(codes.length).toBeGreaterThan(30);
  expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
