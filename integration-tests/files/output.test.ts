// What only the built command can show: libraries that load late, a reader that leaves, and a disk that is full.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support/cli.js';

const path = scratch();
writeFileSync(path('graph.csv'), '1,2,1\n2,3,1\n3,1,-1\n');
writeFileSync(
  path('watch.yaml'),
  'listen: 0\nsources: { s: { file: graph.csv } }\nchecks: { c: { check: info, every: 50ms } }',
);

function shell(line) {
  const script = `set -o pipefail; graphsonde() { '${process.execPath}' '${process.cwd()}/dist/cli/graphsonde.cjs' "$@"; }; ${line}`;
  const { status, stderr } = spawnSync('bash', ['-c', script], {
    cwd: path('.'),
    encoding: 'utf8',
    timeout: 120_000,
  });
  return [status, stderr.replace(/^Serving.*\n/, '')];
}

test.each([
  ['graphsonde generate - --vertices 100000 | head -1', 0],
  ['graphsonde balance graph.csv | true', 1],
  ['graphsonde watch watch.yaml | head -1', 0],
])('%s ends quietly, with its own code', (line, code) => {
  expect(shell(line)).toEqual([code, '']);
});

test.each([
  'graphsonde generate - --vertices 1000 > /dev/full',
  'graphsonde balance graph.csv > /dev/full',
  'graphsonde --help > /dev/full',
  'ln -s /dev/full full.html; graphsonde audit graph.csv --html full.html',
])('%s says that the disk is full', (line) => {
  expect(shell(line)).toEqual([3, expect.stringMatching(/^error DISK_FULL: [^\n]*\n$/)]);
});

test.each([
  [
    'graph.parquet',
    Buffer.from(
      parquetWriteBuffer({
        columnData: [
          { name: 'source', data: ['a'] },
          { name: 'target', data: ['b'] },
        ],
      }),
    ),
  ],
  ['graph.graphml', '<graphml><graph><edge source="a" target="b"/></graph></graphml>'],
])('the command finds the library for %s', (name, content) => {
  writeFileSync(path(name), content);
  expect(shell(`graphsonde info ${name} | grep -q '2 vertices'`)).toEqual([0, '']);
});
