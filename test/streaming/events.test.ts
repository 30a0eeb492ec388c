import avro from 'avsc';
import { describe, expect, test } from 'vitest';
import {
  avroRating,
  capture,
  connect,
  debezium,
  framed,
  RATING_SCHEMA,
  serveSchemas,
  streams,
} from '../support/envelopes.js';
import { logOf, memoryLog, openLog, signedEdgesOf } from '../support/memory-log.js';

const edgesIn = async (log, options) =>
  signedEdgesOf(await openLog(log, { maxBadShare: 0, ...options }));
const row = (id, source, target, sign) => ({ id, source, target, sign });
const named = { idProperty: 'name' };

const captured = (wrapped) => [
  capture('CREATE', 1, 'a', 'b', { after: 1, wrapped }),
  capture('CREATE', 2, 'b', 'c', { after: 1, wrapped }),
  capture('CREATE', 3, 'c', 'a', { after: 1, wrapped }),
  { event: { elementId: '4:db:a', eventType: wrapped ? 'NODE' : 'n', operation: 'u' } },
  capture('UPDATE', 2, 'b', 'c', { before: 1, after: -1, txId: 2, wrapped }),
  capture('UPDATE', 2, 'b', 'c', { before: null, after: null, txId: 3, wrapped }),
  capture('DELETE', 3, 'c', 'a', { before: 1, txId: 4, wrapped }),
];
const changed = [
  debezium('r', null, row(1, 'a', 'b', 1)),
  debezium('c', null, row(2, 'b', 'c', 1)),
  debezium('c', null, row(3, 'c', 'a', 1)),
  debezium('u', null, row(2, 'b', 'c', -1)),
  debezium('d', row(3, '', 0, 0), null),
];

// Each makes a triangle, turns one side negative and deletes another.
test.each([
  [
    'flat JSON',
    [
      row(undefined, 'a', 'b', 1),
      row(undefined, 'b', 'c', '+'),
      row(undefined, 'c', 'a', true),
      row(undefined, 'b', 'c', -1),
      { source: 'c', target: 'a', op: 'DELETE' },
    ],
    {},
  ],
  [
    'ids, and an edge that moves',
    [
      row(1, 'a', 'x', 1),
      row(2, 'b', 'c', -1),
      row(3, 'c', 'a', 1),
      row(1, 'a', 'b', 1),
      { id: 3, op: 'delete' },
    ],
    {},
  ],
  [
    'paths',
    [
      { by: { id: 'a' }, 'to.id': 'b', stars: 5 },
      { by: { id: 'b' }, to: { id: 'c' }, stars: 1 },
    ],
    { fields: { source: 'by.id', target: 'to.id', sign: 'stars' }, signs: { neutral: 3 } },
  ],
  [
    'delimited text',
    ['source,target,sign', '# note', 'a,b,1\r', 'b\tc\t-1', 'c;a;0,5', 'c,a,1,delete'],
    {},
  ],
  [
    'declared delimited text',
    ['x a b friend', 'x b c foe'],
    { format: 'delimited', fields: { source: '2', target: '3', sign: '4', op: '9' } },
  ],
  ['Neo4j CDC', captured(true), named],
  ['Neo4j CDC with plain values', captured(false), named],
  ['Neo4j CDC in the Connect wrapper', captured(true).map(connect), named],
  ['only the inner CDC event', captured(true).map(({ event }) => event), named],
  [
    'Neo4j CDC with two types',
    [
      capture('CREATE', 1, 'a', 'b', { type: 'LIKES' }),
      capture('CREATE', 2, 'b', 'c', { type: 'HATES' }),
      capture('CREATE', 3, 'c', 'a'),
    ],
    { ...named, label: 'User', signs: { positiveTypes: ['LIKES'], negativeTypes: ['HATES'] } },
  ],
  [
    'neo4j-streams',
    [
      streams('created', '1', 'a', 'b', 1),
      streams('created', '2', 'b', 'c', 1),
      streams('created', '3', 'c', 'a', 1),
      { meta: { operation: 'created' }, payload: { type: 'node' } },
      streams('updated', '2', 'b', 'c', -1),
      streams('deleted', '3', 'c', 'a'),
    ],
    {},
  ],
  ['Debezium', changed, {}],
  [
    'Debezium in the Connect wrapper, after a truncate',
    [debezium('c', null, row(9, 'x', 'y', 1)), debezium('t'), ...changed].map(connect),
    {},
  ],
  [
    'flattened Debezium',
    [
      row(1, 'a', 'b', 1),
      { ...row(2, 'b', 'c', -1), __deleted: 'false' },
      row(3, 'c', 'a', 1),
      { ...row(3, null, null), __deleted: 'true' },
    ],
    {},
  ],
])('%s', async (_name, values, options) => {
  for (const partitions of [1, 3]) {
    expect(await edgesIn(logOf(values, partitions), options)).toEqual(['a ~ b +', 'b ~ c -']);
  }
});

test("CDC's own order holds across partitions, whatever the timestamps", async () => {
  const values = [
    capture('UPDATE', 1, 'a', 'b', { before: 1, after: -1, txId: 5, seq: 1 }),
    capture('CREATE', 1, 'a', 'b', { after: 1, txId: 5 }),
  ];
  expect(await edgesIn(logOf(values, 2), named)).toEqual(['a ~ b -']);
});

test('64-bit ids stay exact', async () => {
  const log = logOf([
    '{"source":9007199254740993,"target":9007199254740992,"sign":1}',
    '{"source":"9007199254740993","target":-9223372036854775808,"sign":-1.5}',
  ]);
  expect(await edgesIn(log)).toEqual([
    '-9223372036854775808 ~ 9007199254740993 -',
    '9007199254740992 ~ 9007199254740993 +',
  ]);
});

test('a tombstone erases what was written under its key, and only before it', async () => {
  const log = memoryLog();
  for (let round = 0; round < 300; round++)
    log
      .append(row(undefined, 'x', `y${round}`, 1), { key: 'opaque' })
      .append(null, { key: 'opaque' });
  log.append(row(undefined, 'a', 'b', 1), { key: 'opaque' }).append(null, { key: 'never used' });
  expect(await edgesIn(log)).toEqual(['a ~ b +']);
});

test('a window goes by event time, back from the newest event', async () => {
  const day = 86_400;
  const values = [
    { ...row(undefined, 'old', 'b', 1), time: 1_400_000_000 },
    { ...row(undefined, 'a', 'b', 1), timestamp: (1_400_000_000 + 9 * day) * 1000 },
    {
      ...row(undefined, 'b', 'c', -1),
      ts: new Date((1_400_000_000 + 3 * day) * 1000).toISOString(),
    },
  ];
  for (const read of ['snapshot', 'replay', 'sketch']) {
    const oracle = await openLog(logOf(values, 2), { read, windowMs: 7 * day * 1000 });
    expect([oracle.vertexCount, ...(await signedEdgesOf(oracle))]).toEqual([
      3,
      'a ~ b +',
      'b ~ c -',
    ]);
  }
});

describe('bad messages', () => {
  const good = Array.from({ length: 30 }, (_, index) => row(undefined, index, index + 1, 1));

  test.each([
    ['{"source":"a",', /is not valid JSON/],
    ['not json', /--format delimited/],
    ['[1,2]', /is not JSON/],
    [{ from: 'a', to: 'b' }, /--source-field/],
    [row(undefined, 'a', 'b', 'purple'), /bad sign: "purple"/],
    [row(undefined, 1.5, 'b', 1), /not an exact integer/],
    [row(undefined, 'a'.repeat(2000), 'b', 1), /1024 characters/],
    [{ source: 'a', target: 'b', op: 'explode' }, /operation/],
    [Buffer.from('{"source":"\xff","target":"b"}', 'latin1'), /not UTF-8/],
    [Buffer.from([0, 0, 0, 0, 1, 2]), /--schema-registry/],
    [null, /neither a key nor a value/],
  ])('%# is counted, placed and passed over', async (value, reason) => {
    const oracle = await openLog(logOf([good[0], good[1], good[2], value, ...good], 2));
    expect(oracle.edgeCount).toBe(30);
    expect(oracle.description.warnings).toEqual([
      expect.stringMatching(/^1 of 34 messages.*partition 1, offset 1 /),
    ]);
    expect(oracle.description.warnings[0]).toMatch(reason);
  });

  test('too many fail the run, and so does a stream without edges', async () => {
    await expect(openLog(logOf([...good, 'x', 'y']))).rejects.toMatchObject({
      code: 'KAFKA_BAD_MESSAGES',
    });
    await expect(openLog(logOf([]))).rejects.toMatchObject({ code: 'EMPTY_GRAPH' });
  });
});

test('Avro: exact longs, unions, references, and a registry that refuses', async () => {
  const wrapper = {
    type: 'record',
    name: 'Change',
    fields: [
      { name: 'op', type: 'string' },
      { name: 'after', type: ['null', 'Rating'] },
    ],
  };
  const registry = await serveSchemas({
    '/schemas/ids/1': { schema: JSON.stringify(RATING_SCHEMA) },
    '/schemas/ids/2': {
      schema: JSON.stringify(wrapper),
      references: [{ name: 'Rating', subject: 'rating', version: 1 }],
    },
    '/subjects/rating/versions/1': { schema: JSON.stringify(RATING_SCHEMA) },
  });
  const change = avro.Type.forSchema([RATING_SCHEMA, wrapper]).types[1].toBuffer({
    op: 'c',
    after: { source: 2, target: 'c', sign: -1 },
  });
  // 2^53 + 1 as a zigzag varint, then target "b" and sign 1.
  const large = Buffer.from([0x82, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x20, 2, 2, 0x62, 2, 2]);
  const log = logOf([
    avroRating(1, 1, 2, 1),
    framed(2, change),
    framed(1, large),
    avroRating(7, 1, 2, 1),
    framed(1, Buffer.from([2])),
  ]);
  const oracle = await openLog(log, { schemaRegistry: registry.url, maxBadShare: 0.5 });
  expect(await signedEdgesOf(oracle)).toEqual(['1 ~ 2 +', '2 ~ c -', '9007199254740993 ~ b +']);
  expect(oracle.description.warnings[0]).toMatch(/^2 of 5.*registry does not have.*does not match/);
  const refusal = await openLog(log, {
    schemaRegistry: registry.url.replace('secret', 'hunter2'),
  }).catch((error) => error);
  expect(refusal).toMatchObject({
    code: 'SCHEMA_REGISTRY',
    message: expect.not.stringContaining('hunter2'),
  });
  registry.close();
});
