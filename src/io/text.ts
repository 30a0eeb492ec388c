import { isAscii } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { aborted, GraphsondeError, messageOf } from '../core/errors.js';
import { invalidOption } from '../core/validate.js';
import { untilAborted } from '../core/waiting.js';

/** A path, or a stream of bytes such as `process.stdin`. */
export type FileInput = string | URL | AsyncIterable<Uint8Array | string>;

type Bytes = AsyncIterable<Uint8Array>;

/** Larger strings go to V8's large-object space, which is slower to fill and to free. */
const CHUNK_BYTES = 2 ** 16;
/** Whether unmarked text is UTF-8 is judged on this much of it, from where it stops being ASCII. */
const JUDGED_BYTES = 2 ** 16;

export interface TextOptions {
  readonly encoding?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly warn?: (warning: string) => void;
}

/** The one place where bytes become text: gzip, byte-order marks and encodings end here. */
export async function* readText(
  input: FileInput,
  { encoding, signal, warn }: TextOptions = {},
): AsyncGenerator<string> {
  try {
    const isPath = typeof input === 'string' || input instanceof URL;
    const source = isPath ? createReadStream(input, { highWaterMark: CHUNK_BYTES }) : input;
    let [head, bytes] = await peek(signal ? abortable(source, signal) : source);
    if (head[0] === 0x1f && head[1] === 0x8b) {
      const gunzip = (await import('node:zlib')).createGunzip({ chunkSize: CHUNK_BYTES });
      // Errors reach the reader through `gunzip`, which the pipeline destroys with them.
      [head, bytes] = await peek(pipeline(Readable.from(bytes), gunzip, () => undefined));
    }
    refuseBinary(head);
    const known = markedEncoding(head) ?? encoding ?? unmarkedEncoding(head);
    yield* known ? decodeAs(known, bytes) : decodeUnmarked(bytes, warn);
  } catch (error) {
    throw signal?.aborted ? aborted(signal) : explain(error);
  }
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

async function* decodeAs(encoding: string, bytes: Bytes): AsyncGenerator<string> {
  const decoder = decoderFor(encoding);
  for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/** Any code page keeps different ids different, so a wrong guess changes how names look, not the graph. */
async function* decodeUnmarked(
  bytes: Bytes,
  warn?: (warning: string) => void,
): AsyncGenerator<string> {
  const iterator = bytes[Symbol.asyncIterator]();
  try {
    let next = await iterator.next();
    for (; !next.done && isAscii(next.value); next = await iterator.next())
      yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length).toString(
        'latin1',
      );
    if (next.done) return;
    const { value: first } = next;
    const rest = async function* (): Bytes {
      yield first;
      yield* { [Symbol.asyncIterator]: () => iterator };
    };
    const [sample, all] = await peek(rest(), JUDGED_BYTES);
    let encoding = 'utf-8';
    try {
      decoderFor(encoding).decode(sample, { stream: sample.length >= JUDGED_BYTES });
    } catch {
      encoding = 'windows-1252';
      warn?.(
        'The file is not UTF-8, and was read as windows-1252. If its names look wrong, give its code page with --encoding.',
      );
    }
    yield* decodeAs(encoding, all);
  } finally {
    await iterator.return?.();
  }
}

/** The first few bytes, and the whole stream still to be read. */
async function peek(
  source: AsyncIterable<Uint8Array | string>,
  length: number = 128,
): Promise<[Uint8Array, Bytes]> {
  const iterator = source[Symbol.asyncIterator]();
  const next = async (): Promise<Uint8Array | null> => {
    const { done, value } = await iterator.next();
    return done ? null : typeof value === 'string' ? Buffer.from(value) : value;
  };
  let head: Uint8Array = new Uint8Array();
  for (let chunk; head.length < length && (chunk = await next());)
    head = Buffer.concat([head, chunk]);
  async function* all(): Bytes {
    try {
      for (let chunk: Uint8Array | null = head; chunk; chunk = await next()) yield chunk;
    } finally {
      await iterator.return?.();
    }
  }
  return [head, all()];
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}

/** In UTF-16, every other byte of digits, delimiters and Latin letters is zero. XML declares its own. */
function unmarkedEncoding(head: Uint8Array): string | undefined {
  const start = head.subarray(0, 64);
  const zeros = (parity: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > start.length / 8 + 4 * zeros(0)) return 'utf-16le';
  return zeros(0) > start.length / 8 + 4 * zeros(1)
    ? 'utf-16be'
    : /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(
        Buffer.from(head.subarray(0, 128)).toString('latin1'),
      )?.[1];
}

const SIGNATURES: Record<string, RegExp> = {
  'a zip archive or a spreadsheet': /^(504b0304|d0cf11e0)/,
  'compressed with something other than gzip': /^(425a683.3141|fd377a58|28b52ffd)/,
  'a Parquet file': /^5041523115/,
  'UTF-32 text': /^(fffe0000|0000feff)/,
};

function refuseBinary(head: Uint8Array): void {
  const start = Buffer.from(head.subarray(0, 8)).toString('hex');
  const kind = Object.keys(SIGNATURES).find((name) => SIGNATURES[name]!.test(start));
  if (kind) {
    throw new GraphsondeError(
      'FILE_FORMAT',
      `The file is ${kind}. Unpack it, or save it as UTF-8 text such as CSV.`,
    );
  }
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalidOption(
      `The encoding "${encoding}" is unknown. Try utf-8, utf-16le or windows-1252.`,
    );
  }
}

function explain(error: unknown): GraphsondeError {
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
