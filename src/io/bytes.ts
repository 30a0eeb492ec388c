import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { aborted, GraphsondeError, messageOf } from '../core/errors.js';
import { untilAborted } from '../core/waiting.js';

/** A path, or a stream of bytes such as `process.stdin`. */
export type FileInput = string | URL | AsyncIterable<Uint8Array | string>;

export type Bytes = AsyncIterable<Uint8Array>;

/** Larger strings go to V8's large-object space, which is slower to fill and to free. */
const CHUNK_BYTES = 2 ** 16;
/** A tar archive is told by what stands at its byte 257. */
const HEAD_BYTES = 512;

export interface Opened {
  /** The first few bytes. */
  readonly head: Uint8Array;
  /** All of them, from the start. `return` releases the file, also where none was read. */
  readonly bytes: AsyncIterableIterator<Uint8Array> & {
    return(): Promise<IteratorResult<Uint8Array>>;
  };
}

/** The content of a file or a stream, through gzip if it has that. */
export async function openBytes(
  input: FileInput,
  signal: AbortSignal | undefined,
): Promise<Opened> {
  try {
    const isPath = typeof input === 'string' || input instanceof URL;
    const source = isPath ? createReadStream(input, { highWaterMark: CHUNK_BYTES }) : input;
    let [head, bytes] = await peek(signal ? abortable(source, signal) : source);
    if (head[0] === 0x1f && head[1] === 0x8b) {
      const gunzip = (await import('node:zlib')).createGunzip({ chunkSize: CHUNK_BYTES });
      // Errors reach the reader through `gunzip`, which the pipeline destroys with them.
      [head, bytes] = await peek(pipeline(Readable.from(bytes), gunzip, () => undefined));
    }
    return { head, bytes };
  } catch (error) {
    throw explainReading(error, signal);
  }
}

export const PARQUET = 'a Parquet file';

/** By the start of the file in hexadecimal. */
const SIGNATURES: Record<string, RegExp> = {
  'a zip archive, a spreadsheet or a NumPy .npz': /^(504b0304|d0cf11e0)/,
  'a tar archive': /^.{514}7573746172(00|20)/,
  'a 7z or RAR archive': /^(377abcaf271c|526172211a07)/,
  'compressed with something other than gzip': /^(425a683.3141|fd377a58|28b52ffd|04224d18)/,
  [PARQUET]: /^50415231(15|00)/,
  'an Arrow or Feather file': /^(4152524f573100|4645413100)/,
  'an Avro container': /^4f626a01/,
  'an SQLite database': /^53514c69746520666f726d6174/,
  'an HDF5 file': /^894844460d0a/,
  'a NumPy array': /^934e554d5059/,
  'a Python pickle': /^800[2-5]/,
  "in R's own format": /^(524458..0a)?580a0000/,
  'a PDF or an image': /^(255044462d|89504e47|ffd8ff)/,
  'UTF-32 text': /^(fffe0000|0000feff)/,
};

/** What a file is, in words, if its first bytes show that it is not text. */
export function binaryKindOf(head: Uint8Array): string | undefined {
  const start = Buffer.from(head.subarray(0, HEAD_BYTES)).toString('hex');
  return Object.keys(SIGNATURES).find((name) => SIGNATURES[name]!.test(start));
}

/** Ends with an error as soon as `signal` fires, even while the source is stalled. */
async function* abortable<Chunk>(
  source: AsyncIterable<Chunk>,
  signal: AbortSignal,
): AsyncGenerator<Chunk> {
  const iterator = source[Symbol.asyncIterator]();
  try {
    for (let next; !(next = await untilAborted(iterator.next(), signal)).done;) yield next.value;
  } finally {
    if (signal.aborted && source instanceof Readable) source.destroy();
    // Not awaited: a stalled source would not answer this either.
    iterator.return?.().catch(() => undefined);
  }
}

/** The first few bytes, and the whole stream still to be read. */
export async function peek(
  source: AsyncIterable<Uint8Array | string>,
  length: number = HEAD_BYTES,
): Promise<[Uint8Array, Opened['bytes']]> {
  const iterator = source[Symbol.asyncIterator]();
  const next = async (): Promise<Uint8Array | null> => {
    const { done, value } = await iterator.next();
    return done ? null : typeof value === 'string' ? Buffer.from(value) : value;
  };
  let head: Uint8Array = new Uint8Array();
  for (let chunk; head.length < length && (chunk = await next());)
    head = Buffer.concat([head, chunk]);
  let started = false;
  const all: Opened['bytes'] = {
    [Symbol.asyncIterator]: () => all,
    async next() {
      const chunk = started ? await next() : head;
      started = true;
      return chunk ? { value: chunk } : { done: true, value: undefined };
    },
    async return() {
      await iterator.return?.();
      return { done: true, value: undefined };
    },
  };
  return [head, all];
}

export function explainReading(error: unknown, signal: AbortSignal | undefined): GraphsondeError {
  if (signal?.aborted) return aborted(signal);
  if (error instanceof GraphsondeError) return error;
  const code = String((error as { code?: unknown }).code);
  const options = { cause: error };
  if (code === 'ERR_ENCODING_INVALID_ENCODED_DATA') {
    const message =
      'The file is not in one encoding throughout. Save it again as UTF-8, or name its code page with --encoding.';
    return new GraphsondeError('FILE_ENCODING', message, options);
  }
  if (code.startsWith('Z_')) {
    const message = `The gzip data is cut short or damaged (${messageOf(error)}). Download or compress the file again.`;
    return new GraphsondeError('FILE_MALFORMED', message, options);
  }
  const message = `Cannot read the file (${messageOf(error)}). Check the path and its permissions.`;
  return new GraphsondeError('FILE_UNREADABLE', message, options);
}
