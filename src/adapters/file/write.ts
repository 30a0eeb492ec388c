import { existsSync } from 'node:fs';
import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { GraphsondeError } from '../../core/errors.js';
import { writeAtomically } from '../../io/atomic.js';
import type { EdgeList } from '../../oracle/edge-list.js';

/** Tab-separated lines, or CSV with a header. */
function* linesOf(graph: EdgeList, csv: boolean): Generator<string> {
  const delimiter = csv ? ',' : '\t';
  if (csv) yield graph.signed ? 'source,target,sign\n' : 'source,target\n';
  for (const { sources, targets, signs } of graph.batches(20_000)) {
    const rest = (index: number): string => (graph.signed ? `${delimiter}${signs[index]}\n` : '\n');
    yield sources
      .map((source, index) => `${source}${delimiter}${targets[index]}${rest(index)}`)
      .join('');
  }
}

export async function writeToStream(graph: EdgeList, stream: Writable): Promise<void> {
  await pipeline(Readable.from(linesOf(graph, false)), stream, { end: false });
}

/** The name chooses CSV and gzip. The file appears whole or not at all. */
export async function writeToFile(
  graph: EdgeList,
  path: string,
  overwrite: boolean,
): Promise<void> {
  if (!overwrite && existsSync(path)) {
    throw new GraphsondeError(
      'FILE_UNWRITABLE',
      `${path} exists. Choose another name, or add --force to replace it.`,
    );
  }
  const lines = linesOf(graph, /\.csv(\.gz)?$/i.test(path));
  await writeAtomically(path, lines, /\.gz$/i.test(path) ? createGzip({ level: 1 }) : undefined);
}
