// Types and framings.
import avro from 'avsc';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { decimalText } from '../../src/streaming/decode/logical-types.js';
import { avroRating, debezium, framed, RATING_SCHEMA, serveSchemas } from '../support/envelopes.js';
import { weightedEdgesOf } from '../support/files.js';
import { followLog } from '../support/following.js';
import { logOf, memoryLog, openLog, signedEdgesOf } from '../support/memory-log.js';

const DAY = 86_400_000;
const edgesIn = async (log, options) =>
  signedEdgesOf(await openLog(log, { maxBadShare: 0, ...options }));
const long = (value) => Buffer.from(value.toString(16).padStart(16, '0'), 'hex');

async function registryOf(routes) {
  const registry = await serveSchemas(routes);
  onTestFinished(() => void registry.close());
  return registry.url;
}

test('a decimal is its unscaled integer over a power of ten', () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: -2, max: 12 }), (unscaled, scale) => {
      const bytes = Buffer.alloc(4);
      bytes.writeInt32BE(unscaled);
      expect(Number(decimalText(bytes, scale))).toBe(Number(`${unscaled}e${-scale}`));
    }),
    { seed: 1 },
  );
  expect([decimalText('A+g=', 2), decimalText('AA==', 2), decimalText('/2o=', 2)]).toEqual([
    '10',
    '0',
    '-1.5',
  ]);
});

describe('times and decimals', () => {
  /** The edge x ~ y is 40 days older than a ~ b, at day 20,000. */
  const TIMES = [
    ['io.debezium.time.Date', 'date', 1],
    ['org.apache.kafka.connect.data.Timestamp', 'timestamp-millis', DAY],
    ['io.debezium.time.MicroTimestamp', 'timestamp-micros', 1000 * DAY],
  ];
  const rows = (perDay, sign) => [
    { source: 'x', target: 'y', sign, at: 19_960 * perDay },
    { source: 'a', target: 'b', sign, at: 20_000 * perDay },
    { source: 'b', target: 'c', sign, at: 19_980 * perDay },
  ];
  const windowed = { fields: { time: 'at' }, windowMs: 30 * DAY };
  const RECENT = ['a ~ b -', 'b ~ c -'];

  test.each(TIMES)('%s by its Connect schema', async (name, _, perDay) => {
    const fields = [
      { field: 'sign', name: 'org.apache.kafka.connect.data.Decimal', parameters: { scale: '2' } },
      { field: 'at', name },
    ];
    const schema = { fields: [{ field: 'after', fields }] };
    expect(
      await edgesIn(
        logOf(rows(perDay, '/2o=').map((row) => ({ schema, payload: debezium('c', null, row) }))),
        windowed,
      ),
    ).toEqual(RECENT);
  });

  test.each(TIMES)('%s or %s by its Avro schema', async (name, logicalType, perDay) => {
    for (const marks of [{ logicalType }, { 'connect.name': name }]) {
      const types = {
        source: 'string',
        target: 'string',
        sign: ['null', { type: 'bytes', logicalType: 'decimal', precision: 3, scale: 2 }],
        at: { type: perDay > 1 ? 'long' : 'int', ...marks },
      };
      const schema = {
        type: 'record',
        name: 'E',
        fields: Object.entries(types).map(([field, type]) => ({ name: field, type })),
      };
      const values = rows(perDay, Buffer.from([0xce])).map((row) =>
        framed(1, avro.Type.forSchema(schema).toBuffer(row)),
      );
      const schemaRegistry = await registryOf({
        '/schemas/ids/1': { schema: JSON.stringify(schema) },
      });
      expect(await edgesIn(logOf(values), { ...windowed, schemaRegistry })).toEqual(RECENT);
    }
  });

  test('without a schema, what could mean two things names the fix', async () => {
    await expect(edgesIn(logOf(rows(DAY, 'Cg==')))).rejects.toThrow(/decimal\.handling\.mode/);
    await expect(edgesIn(logOf(rows(1, -1)), windowed)).rejects.toThrow(/unit of the time field/);
    await expect(
      edgesIn(logOf([{ source: 1, target: 2, at: 20261219 }]), windowed),
    ).rejects.toThrow(/--time-unit/);
    expect(await edgesIn(logOf(rows(1, -1)), { ...windowed, timeUnit: 'd' })).toEqual(RECENT);
    const scaled = logOf([{ source: 'a', target: 'b', w: { scale: 2, value: 'AOE=' } }]);
    expect(await weightedEdgesOf(await openLog(scaled, { signs: undefined, weight: 'w' }))).toEqual(
      { 'a ~ b': 2.25 },
    );
  });
});

describe('framings', () => {
  const PROTO = `syntax = "proto3"; package lab; import "user.proto"; import "google/protobuf/timestamp.proto";
    message Other { message Inner { string source = 1; string target = 2; sint32 sign = 3; } }
    message Rating { User by = 1; int64 target = 2; sint32 sign = 3; google.protobuf.Timestamp time = 4; }`;
  const USER = 'syntax = "proto3"; package lab; message User { string id = 1; }';
  const root = new protobuf.Root();
  for (const text of [
    USER,
    PROTO,
    'syntax = "proto3"; package google.protobuf; message Timestamp { int64 seconds = 1; }',
  ])
    protobuf.parse(text, root);
  const rating = (fields) =>
    root
      .lookupType('lab.Rating')
      .encode({ by: { id: '1' }, ...fields })
      .finish();
  const PROTO_BODY = rating({ target: 2, sign: -1 });
  const REF = Buffer.from('\x08\x0a\x06Rating');
  const AVRO_BODY = avroRating(1, 1, 2, -1).subarray(5);
  const JSON_BODY = Buffer.from('{"source":1,"target":2,"sign":-1}');
  const AVRO = JSON.stringify(RATING_SCHEMA);
  const CONFLUENT_PROTO = {
    '/schemas/ids/3': {
      schemaType: 'PROTOBUF',
      schema: PROTO,
      references: [{ subject: 'user', version: 1 }],
    },
    '/subjects/user/versions/1': { schemaType: 'PROTOBUF', schema: USER },
  };
  const apicurioProto = (api, id) => ({
    [`${api}/ids/${id}`]: PROTO,
    [`${api}/ids/${id}/references`]: [{ groupId: 'g', artifactId: 'user', version: '1' }],
    [`${api}/groups/g/artifacts/user/versions/1${api === V3 ? '/content' : ''}`]: USER,
  });
  const [V2, V3] = ['/apis/registry/v2', '/apis/registry/v3'];
  const longFramed = (...parts) => Buffer.concat([Buffer.from([0]), long(3), ...parts]);
  const byUser = { fields: { source: 'by.id' } };

  test.each([
    [
      'Confluent JSON Schema',
      '',
      { '/schemas/ids/3': { schemaType: 'JSON', schema: '{}' } },
      framed(3, JSON_BODY),
    ],
    [
      'Confluent Protobuf, second message',
      '',
      CONFLUENT_PROTO,
      framed(3, Buffer.concat([Buffer.from([2, 2]), PROTO_BODY])),
      undefined,
      byUser,
    ],
    [
      'Confluent Protobuf, nested message',
      '',
      CONFLUENT_PROTO,
      framed(3, Buffer.from('\x04\0\0\x0a\x011\x12\x012\x18\x01')),
    ],
    [
      'Confluent, with its id in a header',
      '',
      { '/schemas/guids/00000000-0000-0001-0000-000000000002': { schema: AVRO } },
      AVRO_BODY,
      { __value_schema_id: Buffer.concat([Buffer.from([1]), long(1), long(2)]) },
    ],
    [
      'Apicurio 2, in a header',
      V2,
      { [`${V2}/ids/globalIds/3`]: AVRO },
      AVRO_BODY,
      { 'apicurio.value.globalId': long(3) },
    ],
    ['Apicurio 2, in 8 bytes', V2, { [`${V2}/ids/globalIds/3`]: AVRO }, longFramed(AVRO_BODY)],
    [
      'Apicurio 2, at a bare URL',
      '',
      { [`${V2}/ids/globalIds/3`]: '{"type":"object"}' },
      longFramed(JSON_BODY),
    ],
    [
      'Apicurio 2, Protobuf by a header',
      V2,
      apicurioProto(V2, 'globalIds/3'),
      Buffer.from(PROTO_BODY),
      {
        'apicurio.value.globalId': long(3),
        'apicurio.value.msgType': Buffer.from('com.lab.Outer$Rating'),
      },
      byUser,
    ],
    ['Apicurio 3, in 4 bytes', V3, { [`${V3}/ids/contentIds/3`]: AVRO }, framed(3, AVRO_BODY)],
    [
      'Apicurio 3, with global ids',
      `${V3}?use-id=globalId`,
      { [`${V3}/ids/globalIds/3`]: AVRO },
      framed(3, AVRO_BODY),
    ],
    [
      'Apicurio 3, Protobuf after its name',
      V3,
      apicurioProto(V3, 'contentIds/3'),
      framed(3, Buffer.concat([REF, PROTO_BODY])),
      undefined,
      byUser,
    ],
  ])('%s', async (_, api, routes, value, headers, options) => {
    const schemaRegistry = (await registryOf(routes)) + api;
    expect(
      await edgesIn(memoryLog().append(value, { headers }), { schemaRegistry, ...options }),
    ).toEqual(['1 ~ 2 -']);
  });

  test("Protobuf's defaults and timestamps", async () => {
    const values = [
      rating({ target: 7, sign: 1, time: { seconds: 10 } }),
      rating({ sign: 1, time: { seconds: 1_700_000_000 } }),
    ];
    const log = logOf(values.map((body) => framed(3, Buffer.concat([Buffer.from([2, 2]), body]))));
    expect(
      await edgesIn(log, {
        ...byUser,
        windowMs: DAY,
        schemaRegistry: await registryOf(CONFLUENT_PROTO),
      }),
    ).toEqual(['0 ~ 1 +']);
  });

  test('an Avro key is the same row under a new schema id', async () => {
    const key = { type: 'record', name: 'Key', fields: [{ name: 'source', type: 'long' }] };
    const keyOf = (id) => framed(id, avro.Type.forSchema(key).toBuffer({ source: 1 }));
    const schemaRegistry = await registryOf({
      '/schemas/ids/1': { schema: AVRO },
      '/schemas/ids/2': { schema: JSON.stringify(key) },
      '/schemas/ids/3': { schema: JSON.stringify(key) },
    });
    const log = logOf([avroRating(1, 5, 6, 1)])
      .append(avroRating(1, 1, 2, 1), { key: keyOf(2) })
      .append(null, { key: keyOf(3) });
    expect(await edgesIn(log, { schemaRegistry })).toEqual(['5 ~ 6 +']);
  });

  test('a schema that the registry lacked is asked for again', async () => {
    const routes = {};
    const log = logOf([avroRating(1, 1, 2, 1)]);
    const follower = await followLog(log, undefined, {
      schemaRegistry: await registryOf(routes),
      maxBadShare: 0.5,
    });
    await follower.caughtUp();
    routes['/schemas/ids/1'] = { schema: AVRO };
    log.append(avroRating(1, 3, 4, 1));
    await follower.caughtUp();
    expect(await signedEdgesOf(follower.graph())).toEqual(['3 ~ 4 +']);
    expect(follower.graph().description.warnings.join()).toMatch(/1 of 2 .*registry does not have/);
    await follower.close();
  });
});
