import { isAscii } from 'node:buffer';
import { GraphsondeError } from '../core/errors.js';
import { invalidOption } from '../core/validate.js';
import {
  binaryKindOf,
  explainReading,
  openBytes,
  peek,
  type Bytes,
  type FileInput,
  type Opened,
} from './bytes.js';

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
  options: TextOptions = {},
): AsyncGenerator<string> {
  yield* textOf(await openBytes(input, options.signal), options);
}

export async function* textOf(
  { head, bytes }: Opened,
  { encoding, signal, warn }: TextOptions,
): AsyncGenerator<string> {
  try {
    const known = markedEncoding(head) ?? encoding ?? unmarkedEncoding(head);
    const kind =
      binaryKindOf(head) ??
      (!known && head.subarray(0, 512).includes(0) ? 'binary data' : undefined);
    if (kind) {
      await bytes.return();
      throw new GraphsondeError(
        'FILE_FORMAT',
        `The file is ${kind}. Unpack it, or save it as UTF-8 text such as CSV.`,
      );
    }
    yield* known ? decodeAs(known, bytes) : decodeUnmarked(bytes, warn);
  } catch (error) {
    throw explainReading(error, signal);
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

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalidOption(
      `The encoding "${encoding}" is unknown. Try utf-8, utf-16le or windows-1252.`,
    );
  }
}

/** For the formats that must be held whole to be parsed. */
export async function wholeText(
  text: AsyncIterable<string>,
  format: string,
  megabytes: number,
): Promise<string> {
  let whole = '';
  for await (const chunk of text) {
    if ((whole += chunk).length > megabytes * 1e6) {
      throw new GraphsondeError(
        'LIMIT_EXCEEDED',
        `A ${format} file may have at most ${megabytes} million characters. Make it smaller, or export a graph as an edge list.`,
      );
    }
  }
  return whole;
}
