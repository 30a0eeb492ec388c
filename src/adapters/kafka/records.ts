import { CorruptBatch } from './codecs.js';
import type { FetchedRecord } from './committed.js';
import { codecOf, Decoder } from './protocol.js';

/** A batch starts with its first offset and its length. */
const LENGTH_END = 12;
const MAGIC_AT = 16;
const RECORDS_AT = 61;
const [APPEND_TIME, TRANSACTIONAL, CONTROL] = [0x8, 0x10, 0x20];

/**
 * The records of some batches, of which the last may be cut off. Undefined for the format of before Kafka 0.11.
 *
 * kafkajs's own decoder takes 64-bit arithmetic for each record, which is a third of the time of reading a topic.
 * It also overflows its stack on a batch of over about 100,000.
 */
export async function recordsIn(bytes: Buffer): Promise<FetchedRecord[] | undefined> {
  const records: FetchedRecord[] = [];
  for (let start = 0; start + MAGIC_AT < bytes.length;) {
    if (bytes[start + MAGIC_AT] !== 2) return undefined;
    const end = start + LENGTH_END + bytes.readUInt32BE(start + 8);
    if (end > bytes.length) break;
    await addBatch(bytes.subarray(start, end), records);
    start = end;
  }
  return records;
}

async function addBatch(batch: Buffer, records: FetchedRecord[]): Promise<void> {
  const long = (at: number): number => Number(batch.readBigInt64BE(at));
  const attributes = batch.readInt16BE(21);
  const [firstOffset, firstTime, lastTime, count] = [
    long(0),
    long(27),
    long(35),
    batch.readInt32BE(57),
  ];
  const isControlRecord = (attributes & CONTROL) > 0;
  const batchContext = {
    producerId: String(batch.readBigInt64BE(43)),
    inTransaction: (attributes & TRANSACTIONAL) > 0,
  };
  const codec = count > 0 && codecOf(attributes);
  const body = codec
    ? await codec.decompress(batch.subarray(RECORDS_AT))
    : batch.subarray(RECORDS_AT);
  const decoder = new Decoder(body);
  for (let left = count; left > 0; left--) {
    const end = decoder.readVarInt() + decoder.offset;
    decoder.forward(1); // attributes
    const { offset: at } = decoder;
    // Up to four bytes, the delta fits 32 bits.
    const short = (body[at]! & body[at + 1]! & body[at + 2]! & body[at + 3]!) < 0x80;
    const delta = short ? decoder.readVarInt() : Number(decoder.readVarLong().toString());
    records.push({
      timestamp: attributes & APPEND_TIME ? lastTime : firstTime + delta,
      offset: firstOffset + decoder.readVarInt(),
      key: decoder.readVarIntBytes(),
      value: decoder.readVarIntBytes(),
      headers: headersIn(decoder),
      isControlRecord,
      batchContext,
    });
    if (decoder.offset !== end || end > body.length)
      throw new CorruptBatch('a record does not have its stated length');
  }
}

function headersIn(decoder: Decoder): Record<string, unknown> | undefined {
  let left = decoder.readVarInt();
  if (left <= 0) return undefined;
  const headers: Record<string, unknown> = Object.create(null);
  while (left-- > 0 && decoder.canReadBytes(2))
    headers[decoder.readVarIntString()] = decoder.readVarIntBytes();
  return headers;
}
