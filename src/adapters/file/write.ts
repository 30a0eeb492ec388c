import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { EdgeList } from '../../oracle/edge-list.js';
import { GraphsondeError, messageOf } from '../../oracle/errors.js';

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
  const partial = `${path}.${randomUUID()}.partial`;
  const lines = Readable.from(linesOf(graph, /\.csv(\.gz)?$/i.test(path)));
  try {
    const file = createWriteStream(partial, { flags: 'wx' });
    await (/\.gz$/i.test(path)
      ? pipeline(lines, createGzip({ level: 1 }), file)
      : pipeline(lines, file));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    const message = `Cannot write ${path} (${messageOf(error).split(',')[0]}). Check its folder and the free space.`;
    throw new GraphsondeError('FILE_UNWRITABLE', message, { cause: error });
  }
}
