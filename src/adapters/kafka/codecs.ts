import { decompress as unzstd } from 'fzstd';
import kafkajs from 'kafkajs';
import lz4 from 'lz4js';
import snappy from 'snappyjs';

const { CompressionCodecs, CompressionTypes } = kafkajs;

/** Java's snappy stream starts with this, and two versions. Other clients send one bare block. */
const XERIAL = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

export class CorruptBatch extends Error {}

/** The libraries give what they can of cut-off input, without a word. So the framing is checked here. */
export const DECOMPRESSORS: Record<'Snappy' | 'LZ4' | 'ZSTD', (bytes: Buffer) => Uint8Array> = {
  Snappy(bytes) {
    if (!bytes.subarray(0, XERIAL.length).equals(XERIAL)) return unsnappyBare(bytes);
    const blocks: Uint8Array[] = [];
    for (let at = XERIAL_HEADER_BYTES; at < bytes.length;) {
      const end = at + 4 + bytes.readUInt32BE(at);
      if (end > bytes.length) throw new Error('a snappy block is cut short');
      blocks.push(snappy.uncompress(bytes.subarray(at + 4, end)));
      at = end;
    }
    return Buffer.concat(blocks);
  },
  LZ4(bytes) {
    const flags = bytes.readUInt8(4);
    const [checksumBytes, sizeBytes] = [flags & 0x10 ? 4 : 0, flags & 0x08 ? 8 : 0];
    // Reading a block's length past the end throws; a whole frame ends with a length of zero.
    for (let at = 7 + sizeBytes, length; (length = bytes.readUInt32LE(at)) !== 0;)
      at += 4 + (length & 0x7fffffff) + checksumBytes;
    return lz4.decompress(bytes);
  },
  ZSTD: (bytes) => unzstd(bytes),
};

/**
 * A bare block has no framing to check. So it is decoded with one more literal byte at its end and
 * one more byte of declared length: that byte only lands in the last place if nothing was missing.
 */
function unsnappyBare(bytes: Buffer): Uint8Array {
  const lengthBytes = bytes.findIndex((byte) => byte < 0x80) + 1;
  const declared = bytes
    .subarray(0, lengthBytes)
    .reduceRight((sum, byte) => 128 * sum + (byte & 0x7f), 0);
  const length = [0, 7, 14, 21, 28].map(
    (shift) => (((declared + 1) >>> shift) & 0x7f) | (shift < 28 ? 0x80 : 0),
  );
  const plain = snappy.uncompress(
    Buffer.concat([Buffer.from(length), bytes.subarray(lengthBytes), Buffer.from([0, 0xff])]),
  );
  if (plain[declared] !== 0xff) throw new Error('a snappy block is cut short');
  return plain.subarray(0, declared);
}

/** kafkajs has only gzip, and one registry for the process. A codec that the caller has set is kept. */
export function registerCodecs(): void {
  for (const [name, decompress] of Object.entries(DECOMPRESSORS)) {
    const type = CompressionTypes[name as keyof typeof DECOMPRESSORS];
    try {
      CompressionCodecs[type]();
    } catch {
      CompressionCodecs[type] = () => ({
        compress: () =>
          Promise.reject(new Error(`graphsonde only reads ${name}; register a codec to write it.`)),
        decompress: async (bytes: Buffer) => {
          try {
            const plain = decompress(bytes);
            return Buffer.from(plain.buffer, plain.byteOffset, plain.length);
          } catch (error) {
            throw new CorruptBatch(`its ${name} data is damaged`, { cause: error });
          }
        },
      });
    }
  }
}
