// The parts of kafkajs's protocol code that it does not export.
import { createRequire } from 'node:module';

export interface Encoder {
  writeInt8(value: number): Encoder;
  writeInt16(value: number): Encoder;
  writeInt32(value: number): Encoder;
  writeInt64(value: number): Encoder;
  writeString(value: string): Encoder;
  writeUVarIntString(value: string): Encoder;
  writeBuffer(value: Buffer): Encoder;
}

export interface Decoder {
  readonly offset: number;
  forward(bytes: number): void;
  canReadBytes(bytes: number): boolean;
  readInt8(): number;
  readInt16(): number;
  readInt32(): number;
  readInt64(): { toString(): string };
  readUVarInt(): number;
  readVarInt(): number;
  readVarLong(): { toString(): string };
  readVarIntString(): string;
  readVarIntBytes(): Buffer | null;
  readString(): string;
  readBytes(length?: number): Buffer | null;
  readArray<Item>(read: () => Item): Item[];
}

const load = createRequire(import.meta.url);
export const Encoder = load('kafkajs/src/protocol/encoder.js') as new () => Encoder;
export const Decoder = load('kafkajs/src/protocol/decoder.js') as new (bytes: Buffer) => Decoder;

type Codec = { decompress(bytes: Buffer): Promise<Buffer> };
/** Null for a batch that is not compressed. */
export const codecOf = load('kafkajs/src/protocol/message/compression/index.js')
  .lookupCodecByAttributes as (attributes: number) => Codec | null;
