import { stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { aborted, GraphsondeError, messageOf } from '../../../core/errors.js';
import { explainReading, type Bytes, type FileInput, type Opened } from '../../../io/bytes.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import { damaged, type Details, type ParserOptions } from './format.js';
import { readRecords } from './records.js';

/** A Parquet file is read from its end, so one that comes through a pipe or gzip must be held whole. */
const MOST_PIPED_BYTES = 2 ** 30;
const BATCH_ROWS = 100_000;

/** A table of edges, a row group at a time. */
export async function parseParquet(
  input: FileInput,
  opened: Opened,
  builder: GraphBuilder,
  options: ParserOptions,
): Promise<Details> {
  const [
    { asyncBufferFromFile, parquetMetadataAsync, parquetRead, parquetSchema },
    { compressors },
  ] = await Promise.all([import('hyparquet'), import('hyparquet-compressors')]);
  const path = input instanceof URL ? fileURLToPath(input) : input;
  const onDisk =
    typeof path === 'string' && (await stat(path)).isFile()
      ? await asyncBufferFromFile(path)
      : undefined;
  const plain = onDisk && Buffer.from(await onDisk.slice(0, 4)).toString() === 'PAR1';
  const file = plain ? onDisk : await wholeBytes(opened.bytes, options.signal);
  const guarded = <Result>(work: Promise<Result>): Promise<Result> =>
    work.catch((error: unknown) =>
      Promise.reject(damaged('Parquet', `cannot be read (${messageOf(error).slice(0, 100)})`)),
    );
  const metadata = await guarded(parquetMetadataAsync(file));
  async function* records(): AsyncGenerator<unknown[]> {
    let rowStart = 0;
    for (const { num_rows: count } of metadata.row_groups) {
      if (options.signal?.aborted) throw aborted(options.signal);
      let rows: unknown[] = [];
      const range = { rowStart, rowEnd: (rowStart += Number(count)) };
      await guarded(
        parquetRead({ file, metadata, compressors, ...range, onComplete: (read) => (rows = read) }),
      );
      for (let from = 0; from < rows.length; from += BATCH_ROWS)
        yield rows.slice(from, from + BATCH_ROWS);
    }
  }
  return readRecords(
    records(),
    builder,
    options,
    parquetSchema(metadata).children.map(({ element }) => element.name),
  );
}

async function wholeBytes(bytes: Bytes, signal: AbortSignal | undefined): Promise<ArrayBuffer> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of bytes) {
      if ((length += chunk.length) > MOST_PIPED_BYTES)
        throw new GraphsondeError(
          'LIMIT_EXCEEDED',
          'A Parquet file may have at most 1 GB through a pipe or gzip. Give its path instead.',
        );
      chunks.push(chunk);
    }
  } catch (error) {
    throw explainReading(error, signal);
  }
  return new Uint8Array(Buffer.concat(chunks)).buffer;
}
