import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordsIn } from '../../src/adapters/kafka/records.js';

const load = createRequire(import.meta.url);
const { RecordBatch } = load('kafkajs/src/protocol/recordBatch/v0/index.js');
const Record = load('kafkajs/src/protocol/recordBatch/record/v0/index.js');

const FIRST_TIME = 1_800_000_000_000;
const bytes = fc.option(fc.uint8Array({ maxLength: 200 }).map((array) => Buffer.from(array)));
const anyRecord = fc.record({
  key: bytes,
  value: bytes,
  timestampDelta: fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.integer({ min: -(2 ** 40), max: 2 ** 40 }),
  ),
  headers: fc.dictionary(fc.stringMatching(/^[a-z]{1,4}$/), fc.constant(Buffer.from('x')), {
    maxKeys: 2,
  }),
});

const encode = async (records, more) =>
  (
    await RecordBatch({
      firstOffset: 7,
      firstTimestamp: FIRST_TIME,
      records: records.map((record, offsetDelta) => Record({ ...record, offsetDelta })),
      ...more,
    })
  ).buffer;

test('what kafkajs encodes is read back, and a batch that is cut off is left for the next fetch', async () => {
  const property = fc.asyncProperty(
    fc.array(anyRecord, { minLength: 1 }),
    fc.constantFrom(0, 1),
    fc.boolean(),
    fc.nat(),
    async (records, compression, transactional, cut) => {
      const batch = await encode(records, { compression, transactional, producerId: 9 });
      const read = await recordsIn(Buffer.concat([batch, batch.subarray(0, cut % batch.length)]));
      expect(read.map((one) => ({ ...one, headers: { ...one.headers } }))).toEqual(
        records.map(({ key, value, headers, timestampDelta }, at) => ({
          key,
          value,
          headers,
          offset: 7 + at,
          timestamp: FIRST_TIME + timestampDelta,
          isControlRecord: false,
          batchContext: { producerId: '9', inTransaction: transactional },
        })),
      );
    },
  );
  await fc.assert(property, { seed: 1 });
});

test('a batch with fewer records than it states is refused, and an old format is left to kafkajs', async () => {
  const batch = await encode([{ key: null, value: Buffer.from('a') }]);
  batch.writeInt32BE(2, 57);
  await expect(recordsIn(batch)).rejects.toThrow(/stated length/);
  expect(await recordsIn(batch.fill(1, 16, 17))).toBeUndefined();
});
