import lz4 from 'lz4js';
import snappy from 'snappyjs';
import { expect, test } from 'vitest';
import { DECOMPRESSORS } from '../../src/adapters/kafka/codecs.js';

const plain = Buffer.from('0123456789'.repeat(30));
const block = snappy.compress(plain);
const xerial = Buffer.concat([
  Buffer.from('\x82SNAPPY\0\0\0\0\x01\0\0\0\x01\0\0\0', 'latin1'),
  Buffer.from([block.length]),
  block,
]);
// A single-segment frame with a two-byte size and one raw block.
const zstd = Buffer.concat([
  Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x60, 44, 0, 0x61, 0x09, 0]),
  plain,
]);

test.each([
  ['Snappy', xerial],
  ['Snappy', block],
  ['LZ4', Buffer.from(lz4.compress(plain))],
  ['ZSTD', zstd],
])('%s reads whole data, and refuses it when cut short', (codec, bytes) => {
  expect(Buffer.from(DECOMPRESSORS[codec](bytes))).toEqual(plain);
  for (const cut of [1, 3, 5, 9])
    expect(() => DECOMPRESSORS[codec](bytes.subarray(0, -cut))).toThrow();
});
