import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { fromEdges, readGraph } from '../../src/index.js';
import { scratch } from '../../test/support/cli.js';
import { edgesOf } from '../../test/support/files.js';
import { signedEdgesOf } from '../../test/support/memory-log.js';

// Debian's packages are for its own Python, which need not be the first on the path.
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const FIRST_SEED = process.env.GRAPHSONDE_FIRST_SEED ?? '1';
const path = scratch();

const files = JSON.parse(
  execFileSync(
    PYTHON,
    ['-W', 'ignore', 'integration-tests/files/write-graphs.py', path('.'), FIRST_SEED, '12'],
    { maxBuffer: 2 ** 28 },
  ),
);
const kindOf = (file) => basename(file.path).replace(/^\d+-/, '');

test.each([...new Set(files.map(kindOf))])(
  '%s is read back as the graph that was written, with no flag',
  async (kind) => {
    for (const { path: file, signed, edges } of files.filter((one) => kindOf(one) === kind)) {
      const expected = fromEdges(edges, { signs: {} });
      const graph = await readGraph(file);
      expect([file, graph.vertexCount, await edgesOf(graph)]).toEqual([
        file,
        expected.vertexCount,
        await edgesOf(expected),
      ]);
      expect(graph.description.warnings.filter((warning) => !warning.startsWith('Took '))).toEqual(
        [],
      );
      if (signed)
        expect(await signedEdgesOf(await readGraph(file, { signs: {} }))).toEqual(
          await signedEdgesOf(expected),
        );
    }
  },
);
