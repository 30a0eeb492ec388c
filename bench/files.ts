// Loading an edge list of one and of ten million edges, beside loading it into graphology.
//   npm run bench:files      (graphology needs about 8 GB)
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measure, medianOf } from './measure.js';

const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
const rows = {};
try {
  for (const millions of [1, 10]) {
    const file = join(folder, `${millions}.tsv`);
    const { edges } = JSON.parse(
      (
        await measure([
          'dist/cli/graphsonde.cjs',
          'generate',
          file,
          '--vertices',
          String(125_000 * millions),
          '--json',
        ])
      ).stdout,
    ).graph;
    const load = async (way, ...flags) => {
      const { stdout, megabytes } = await measure([...flags, 'bench/files-worker.js', way, file]);
      return { ms: Number(stdout), megabytes };
    };
    const ours = [await load('graphsonde'), await load('graphsonde'), await load('graphsonde')];
    const theirs = await load('graphology', '--max-old-space-size=14000');
    rows[`${millions} million edges`] = {
      ms: Math.round(medianOf(ours, 'ms')),
      'million edges/s': Number((edges / medianOf(ours, 'ms') / 1000).toFixed(2)),
      'peak B/edge': Math.round((medianOf(ours, 'megabytes') * 2 ** 20) / edges),
      'graphology ms': Math.round(theirs.ms),
      'times faster': Number((theirs.ms / medianOf(ours, 'ms')).toFixed(1)),
    };
  }
} finally {
  rmSync(folder, { recursive: true });
}
console.table(rows);
