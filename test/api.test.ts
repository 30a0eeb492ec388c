import ts from 'typescript';
import { expect, test } from 'vitest';
import { apiReference } from './support/api-reference.js';
import { cli } from './support/cli.js';
import { LONG } from './support/long.js';
import { loadExports } from './support/typescript.js';

const COMMANDS = [
  'audit',
  'communities',
  'around',
  'profile',
  'drift',
  'clusters',
  'triangles',
  'which',
  'repair',
  'hierarchy',
  'balance',
  'factions',
  'watch',
  'info',
  'generate',
  'demo',
];

// What these snapshots list must keep working in every later release. A change may only add.

test('the exports and their types', LONG, async () => {
  const api = loadExports();
  const { checker, print, exported } = api;
  const fieldsOf = (type, path, depth) =>
    type.getProperties().flatMap((field) => {
      const inner = checker.getTypeOfSymbol(field);
      const name = `${path}.${field.name}${field.flags & ts.SymbolFlags.Optional ? '?' : ''}`;
      const nested = depth === 0 && ['estimates', 'parameters'].includes(field.name);
      return nested ? fieldsOf(inner, name, 1) : [`${name}: ${print(inner)}`];
    });
  const lines = exported.flatMap(({ entry, name, symbol }) => {
    const path = `${entry} ${name}`;
    if (symbol.flags & ts.SymbolFlags.Function)
      return [`${path}: ${print(checker.getTypeOfSymbol(symbol))}`];
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    // A result is a union by verdict, and is listed by the fields that all its members have.
    const plain =
      (type.isUnion() && !type.getProperty('verdict')) ||
      checker.isTupleType(type) ||
      !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection)) ||
      type.getCallSignatures().length > 0;
    return plain ? [`${path} = ${print(type)}`] : fieldsOf(type, path, 0);
  });
  await expect(await apiReference(api)).toMatchFileSnapshot('../docs/api.md');
  await expect(`${lines.sort().join('\n')}\n`).toMatchFileSnapshot('fixtures/api.txt');
});

test('the commands and their flags', async () => {
  const lines = [];
  for (const command of COMMANDS) {
    const { stdout } = await cli([command, '--help']);
    lines.push(
      `${command} ${stdout
        .match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)
        .sort()
        .join(' ')}`,
    );
  }
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('fixtures/flags.txt');
});
