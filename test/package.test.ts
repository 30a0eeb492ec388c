import { execFileSync } from 'node:child_process';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { LONG } from './support/long.js';

function loadedBy(entry) {
  const script = `await import('./src/${entry}.ts');
    const { createRequire } = await import('node:module');
    console.log(Object.keys(createRequire(import.meta.url).cache).join());`;
  return execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    encoding: 'utf8',
  });
}

test('only their own entry points load the drivers', LONG, () => {
  expect(loadedBy('neo4j')).toContain('neo4j-driver');
  expect(loadedBy('kafka')).toContain('kafkajs');
  expect(loadedBy('index')).not.toMatch(/neo4j-driver|kafkajs/);
});

test.each([
  ['src/testers/x.ts', '../adapters/graphology.js'],
  ['src/testers/clusters/x.ts', 'node:fs'],
  ['src/testers/x.ts', 'neo4j-driver'],
  ['src/oracle/x.ts', '../testers/run.js'],
  ['src/adapters/file/x.ts', 'neo4j-driver'],
  ['src/streaming/x.ts', 'kafkajs'],
  ['src/streaming/x.ts', '../adapters/kafka/client.js'],
  ['src/streaming/x.ts', '../adapters/edges.js'],
  ['src/core/x.ts', '../oracle/types.js'],
  ['src/core/x.ts', '../index.js'],
  ['src/monitor/x.ts', '../testers/clusters/clusters.js'],
  ['src/cli/x.ts', '../adapters/neo4j/open.js'],
  ['src/report/x.ts', '../cli/main.js'],
])('the linter keeps %s from importing %s', async (filePath, target) => {
  const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });
  const [{ messages }] = await eslint.lintText(`import '${target}';`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(['no-restricted-imports']);
});
