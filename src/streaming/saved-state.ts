import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { decode, encode } from '@msgpack/msgpack';
import { GraphsondeError, laterFormat } from '../core/errors.js';
import type { SavedFold } from './fold.js';
import { migrated } from './position.js';

const VERSION = 2;
const DIGEST_BYTES = 32;

export type Shape = Readonly<Record<string, string>>;

/** A line with the format's name and version, the SHA-256 of the rest, and deflated MessagePack. */
export function encodeState(shape: Shape, fold: SavedFold): Buffer {
  const body = deflateSync(encode({ shape, fold }), { level: 1 });
  return Buffer.concat([Buffer.from(`graphsonde-state ${VERSION}\n`), digestOf(body), body]);
}

const START_AGAIN =
  'It was left as it is; move it away to start again from the beginning of the topic.';

/** `name` says in messages which state is meant. */
export function unpackState(bytes: Buffer, name: string): { shape: Shape; fold: SavedFold } {
  const [header = '', version] =
    /^graphsonde-state (\d+)\n/.exec(bytes.toString('latin1', 0, 32)) ?? [];
  if (Number(version) > VERSION) throw laterFormat(name, Number(version), VERSION);
  const body = bytes.subarray(header.length + DIGEST_BYTES);
  if (
    !version ||
    !digestOf(body).equals(bytes.subarray(header.length, header.length + DIGEST_BYTES))
  )
    throw new GraphsondeError(
      'STATE_DAMAGED',
      `${name} is damaged, or was not written by graphsonde. ${START_AGAIN}`,
    );
  const { shape, fold } = decode(inflateSync(body)) as { shape: Shape; fold: SavedFold };
  if (Number(version) === VERSION) return { shape, fold };
  return {
    shape,
    fold: {
      ...fold,
      positions: fold.positions.map(([partition, position]) => [partition, migrated(position)]),
    },
  };
}

/** Like `unpackState`, but it refuses state of another shape. */
export function decodeState(bytes: Buffer, shape: Shape, name: string): SavedFold {
  const saved = unpackState(bytes, name);
  const changes = [...new Set([...Object.keys(saved.shape), ...Object.keys(shape)])]
    .filter((key) => saved.shape[key] !== shape[key])
    .map(
      (key) => `${key} was ${saved.shape[key] ?? 'not set'} and is now ${shape[key] ?? 'not set'}`,
    );
  if (changes.length > 0) {
    throw new GraphsondeError(
      'STATE_MISMATCH',
      `${name} was made with other settings: ${changes.join('; ')}. ${START_AGAIN}`,
    );
  }
  return saved.fold;
}

function digestOf(bytes: Buffer): Buffer {
  return createHash('sha256').update(bytes).digest();
}
