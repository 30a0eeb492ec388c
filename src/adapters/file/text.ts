import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { GraphsondeError, messageOf } from '../../oracle/errors.js';
import { invalidOption } from '../../oracle/validate.js';

/** A path, or a stream of bytes such as `process.stdin`. */
export type FileInput = string | URL | AsyncIterable<Uint8Array | string>;

type Bytes = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 2 ** 18;

/** The one place where bytes become text: gzip, byte-order marks and encodings end here. */
export async function* readText(input: FileInput, encoding?: string): AsyncGenerator<string> {
  try {
    const isPath = typeof input === 'string' || input instanceof URL;
    let [head, bytes] = await peek(
      isPath ? createReadStream(input, { highWaterMark: CHUNK_BYTES }) : input,
    );
    if (head[0] === 0x1f && head[1] === 0x8b) {
      const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
      // Errors reach the reader through `gunzip`, which the pipeline destroys with them.
      [head, bytes] = await peek(pipeline(Readable.from(bytes), gunzip, () => undefined));
    }
    refuseBinary(head);
    const decoder = decoderFor(markedEncoding(head) ?? encoding ?? unmarkedEncoding(head));
    for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
  } catch (error) {
    throw explain(error);
  }
}

/** The first few bytes, and the whole stream still to be read. */
async function peek(source: AsyncIterable<Uint8Array | string>): Promise<[Uint8Array, Bytes]> {
  const iterator = source[Symbol.asyncIterator]();
  const next = async (): Promise<Uint8Array | null> => {
    const { done, value } = await iterator.next();
    return done ? null : typeof value === 'string' ? Buffer.from(value) : value;
  };
  let head: Uint8Array = new Uint8Array();
  for (let chunk; head.length < 64 && (chunk = await next());) head = Buffer.concat([head, chunk]);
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

/** In UTF-16, every other byte of digits, delimiters and Latin letters is zero. */
function unmarkedEncoding(head: Uint8Array): string {
  const start = head.subarray(0, 64);
  const zeros = (parity: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > start.length / 8 + 4 * zeros(0)) return 'utf-16le';
  return zeros(0) > start.length / 8 + 4 * zeros(1) ? 'utf-16be' : 'utf-8';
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
      'The file is not valid Unicode text. Name its code page, for example --encoding windows-1252.';
    return new GraphsondeError('FILE_ENCODING', message, options);
  }
  if (code.startsWith('Z_')) {
    const message = `The gzip data is cut short or damaged (${messageOf(error)}). Download or compress the file again.`;
    return new GraphsondeError('FILE_MALFORMED', message, options);
  }
  const message = `Cannot read the file (${messageOf(error)}). Check the path and its permissions.`;
  return new GraphsondeError('FILE_UNREADABLE', message, options);
}
