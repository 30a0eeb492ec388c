// Identity, deletes and truncates, as databases' change streams have them.
import { copyFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fileSeed } from '../../src/adapters/file/seed.js';
import { fromEdges } from '../../src/index.js';
import { resolveStream } from '../../src/streaming/options.js';
import { scratch } from '../support/cli.js';
import { capture, connect, debezium, streams } from '../support/envelopes.js';
import { followLog, rowHistory } from '../support/following.js';
import { logOf, memoryLog, openLog, signedEdgesOf } from '../support/memory-log.js';

const path = scratch();
const READS = ['snapshot', 'replay', 'sketch'];
const edge = (source, target, sign = 1) => ({ source, target, sign });

/** Each message is [key, value, partition, timestamp]. */
function keyedLog(messages) {
  const log = memoryLog(3);
  for (const [key, value, partition, timestamp] of messages)
    log.append(value, { key, partition, timestamp });
  return log;
}

async function read(log, options) {
  const oracle = await openLog(log, { maxBadShare: 0, ...options });
  return { edges: await signedEdgesOf(oracle), warnings: oracle.description.warnings };
}

describe('a table, by every producer', () => {
  const blank = (key) => ({ ...edge(0, 0, 0), ...key });
  const declared = (key) => ({ schema: { name: 'db.t.Key' }, payload: key });
  /** The messages for an upsert, and for a delete. */
  const PRODUCERS = {
    envelope: [
      (key, row, lsn) => [[key, debezium('u', null, row, lsn)]],
      (key, lsn) => [
        [key, debezium('d', blank(key), null, lsn)],
        [key, null],
      ],
    ],
    'envelope without tombstones': [
      (key, row, lsn) => [[key, debezium('c', null, row, lsn)]],
      (key, lsn) => [[key, debezium('d', null, null, lsn)]],
    ],
    flattened: [
      (key, row) => [[declared(key), connect(row)]],
      (key) => [[declared(key), connect(null)]],
    ],
    'flattened without schemas': [(key, row) => [[key, row]], (key) => [[key, null]]],
    rewritten: [
      (key, row) => [[key, { ...row, __deleted: 'false' }]],
      (key) => [[key, { ...blank(key), __deleted: 'true' }]],
    ],
  };
  const KEYS = [
    (n) => ({ id: n }),
    (n) => ({ rating_id: n }),
    (n) => ({ tenant: n % 2, id: n >> 1 }),
  ];
  const step = fc.record({
    row: fc.nat(6),
    ends: fc.tuple(fc.nat(4), fc.nat(4)),
    sign: fc.constantFrom(1, -2, 'delete'),
    partition: fc.nat(2),
  });

  test.each(Object.entries(PRODUCERS))(
    '%s: the graph is the table, also where keys change partition',
    async (_, [upsert, remove]) => {
      const property = fc.asyncProperty(
        fc.array(step, { maxLength: 40 }),
        fc.constantFrom(...KEYS),
        fc.boolean(),
        async (steps, keyOf, wandering) => {
          const table = new Map([[99, ['x', 'y', 1]]]);
          const messages = upsert(keyOf(99), { ...keyOf(99), ...edge('x', 'y') }, 1);
          for (const [at, { row, ends, sign, partition }] of steps.entries()) {
            const key = keyOf(row);
            if (sign === 'delete' && !table.delete(row)) continue;
            if (sign !== 'delete') table.set(row, [...ends, sign]);
            const sent =
              sign === 'delete'
                ? remove(key, at + 2)
                : upsert(key, { ...key, ...edge(...ends, sign) }, at + 2);
            messages.push(...sent.map((message) => [...message, wandering ? partition : row % 3]));
          }
          const expected = await signedEdgesOf(fromEdges(table.values(), { signs: {} }));
          for (const way of READS) {
            const { edges, warnings } = await read(keyedLog(messages), { read: way });
            expect(edges).toEqual(expected);
            if (!wandering)
              expect(warnings.filter((warning) => !/--key identity/.test(warning))).toEqual([]);
          }
        },
      );
      await fc.assert(property, { seed: 1, numRuns: 40 });
    },
  );
});

const node = (name, before, after, txId) => ({
  txId,
  event: {
    elementId: `4:db:${name}`,
    eventType: 'n',
    operation: 'u',
    state: { before: { labels: before }, after: { labels: after } },
  },
});
const AB = [undefined, edge('a', 'b')];
const PATH = [
  capture('CREATE', 1, 'a', 'b', { after: 1 }),
  capture('CREATE', 2, 'b', 'c', { after: 1 }),
].map((value) => [undefined, value]);
const USERS = { label: 'User', idProperty: 'name' };

// Each leaves the one edge a ~ b.
test.each([
  [
    'a truncate in the millisecond of other rows',
    [
      [{ id: 1 }, debezium('c', null, edge('x', 'y'), 10), 1, 5],
      [{ id: 2 }, debezium('c', null, edge('a', 'b'), 30), 0, 5],
      [undefined, debezium('t', null, null, 20), 2, 5],
    ],
    {},
  ],
  [
    'a truncate that a second connector sends late',
    [
      [{ id: 1 }, { ...edge('x', 'y'), __op: 'c', __lsn: 10 }],
      [{ id: 2 }, { ...edge('a', 'b'), __op: 'c', __lsn: 30 }],
      [undefined, debezium('t', null, null, 20)],
    ],
    {},
  ],
  [
    'a row whose end becomes NULL',
    [
      AB,
      [{ id: 1 }, debezium('c', null, edge('x', 'y'))],
      [{ id: 1 }, debezium('u', null, edge('x', null))],
    ],
    {},
  ],
  [
    'the two ends as the key',
    [
      AB,
      [{ source: 'x', target: 'y' }, debezium('c', null, edge('x', 'y'))],
      [{ target: 'y', source: 'x' }, debezium('d', null, null)],
    ],
    {},
  ],
  ['a tombstone in another partition', [AB, ['k', edge('x', 'y'), 0, 7], ['k', null, 1, 7]], {}],
  [
    'an edge that is newer than that tombstone',
    [
      ['k', edge('x', 'y'), 1, 1],
      ['k', null, 1, 2],
      ['k', edge('a', 'b'), 0, 3],
    ],
    {},
  ],
  ['a delete that has only its key', [AB, ['k', edge('x', 'y')], ['k', { op: 'delete' }]], {}],
  [
    'a plain key as the identity',
    [
      ['k', edge('x', 'y')],
      ['k', edge('a', 'b')],
    ],
    { key: 'identity' },
  ],
  [
    'an id of two fields',
    [
      [undefined, { ...edge('x', 'y'), t: 1, n: 2 }],
      [undefined, { ...edge('a', 'b'), t: 1, n: 2 }],
    ],
    { fields: { id: 't,n' } },
  ],
  ...[true, 1, 't', '2026-01-02T03:04:05Z', 1_700_000_000].map((gone) => [
    `a soft delete by ${gone}`,
    [
      [undefined, { ...edge('a', 'b'), gone: false }],
      [undefined, edge('x', 'y')],
      [undefined, { ...edge('x', 'y'), gone }],
    ],
    { fields: { op: 'gone' } },
  ]),
  [
    'a soft delete in an envelope',
    [
      AB,
      [{ id: 1 }, debezium('c', null, edge('x', 'y'))],
      [{ id: 1 }, debezium('u', null, { ...edge('x', 'y'), gone: true })],
    ],
    { fields: { op: 'gone' } },
  ],
  [
    'given fields in what looks like an envelope',
    [[undefined, { op: 'c', after: 'lunch', source: { id: 'a' }, target: { id: 'b' }, sign: 1 }]],
    { fields: { source: 'source.id', target: 'target.id' } },
  ],
  [
    'given fields that lead into an envelope',
    [
      [{ k: 1 }, connect(debezium('c', null, { from: 'a', to: 'b', sign: 1 }))],
      [{ k: 2 }, debezium('c', null, { from: 'x', to: 'y', sign: 1 })],
      [{ k: 2 }, debezium('d', null, null)],
    ],
    { fields: { source: 'payload.after.from', target: 'after.to' } },
  ],
  ['a label that is removed', [...PATH, [undefined, node('c', ['User'], [], 5), 1]], USERS],
  [
    'a label that is put back',
    [PATH[0], [undefined, node('b', [], ['User'], 6)], [undefined, node('b', ['User'], [], 5), 1]],
    USERS,
  ],
])('%s', async (_, messages, options) => {
  for (const way of READS)
    expect(await read(keyedLog(messages), { ...options, read: way })).toEqual({
      edges: ['a ~ b +'],
      warnings: [],
    });
});

test('a label that neo4j-streams removes', async () => {
  const linked = (id, start, end) => {
    const event = streams('created', id, start, end, 1);
    for (const side of ['start', 'end']) event.payload[side].labels = ['User'];
    return event;
  };
  const removal = {
    meta: { operation: 'updated' },
    payload: { type: 'node', id: 'c', before: { labels: ['User'] }, after: { labels: [] } },
  };
  expect(
    (await read(logOf([linked('1', 'a', 'b'), linked('2', 'b', 'c'), removal]), { label: 'User' }))
      .edges,
  ).toEqual(['a ~ b +']);
});

const unlabelled = capture('CREATE', 3, 'a', 'd', { after: 1 });
unlabelled.event.end.labels = [];

test.each([
  [
    [
      [undefined, { ...edge('x', 'y'), id: 3 }],
      [undefined, { source: 'x', target: 'y', op: 'delete' }],
    ],
    {},
    /^1 delete matched no edge/,
  ],
  [
    [AB, ['k', null], [{ id: 7 }, debezium('d', { id: 7 }, null)], [{ id: 7 }, null]],
    {},
    /^2 deletes matched no edge.*--start-from/,
  ],
  [[[undefined, { ...edge('a', 'b'), deleted_at: '2026-01-01' }]], {}, /--op-field/],
  [
    [
      [{ user: 1 }, { ...edge('a', 'b'), user: 1 }],
      [{ user: 1 }, { ...edge('a', 'c'), user: 1 }],
    ],
    {},
    /--key ignore/,
  ],
  [[[{ source: 'a' }, edge('a', 'b')]], {}, /one end/],
  [
    [
      [undefined, debezium('c', null, edge('x', 'y'))],
      [undefined, debezium('u', edge('x', 'y'), edge('a', 'b'))],
    ],
    {},
    /no primary key/,
  ],
  [
    [
      ['k', edge('a', 'b'), 1, 5],
      [undefined, debezium('t'), 0, 5],
    ],
    {},
    /timestamp of a truncate/,
  ],
  [
    [PATH[0], [undefined, unlabelled], [undefined, node('d', [], ['User'], 5)]],
    USERS,
    /gained the label/,
  ],
])('doubt %# is told', async (messages, options, warning) => {
  for (const way of ['snapshot', 'sketch'])
    expect((await read(keyedLog(messages), { ...options, read: way })).warnings).toEqual([
      expect.stringMatching(warning),
    ]);
});

describe('starting from a snapshot', () => {
  const seedOf = (text, options = {}) => (
    writeFileSync(path('seed'), text),
    fileSeed(path('seed'), resolveStream(options))
  );
  const CSV = 'n,source,target,sign\r\n1,a,b,1\r\n2,"b",c,1\r\n3,c,d,1\r\n4,d,e,1\r\n5,e,,1\r\n';
  const CHANGES = [
    [{ n: 2 }, debezium('u', null, { n: 2, ...edge('b', 'x', -1) })],
    [{ n: 3 }, debezium('d', { n: 3, ...edge(0, 0, 0) }, null), 1],
    [{ n: 3 }, null, 1],
    [{ n: 4 }, null, 2],
  ];

  test.each(['snapshot', 'sketch'])(
    '%s: events find the rows by their key, and a truncate removes them',
    async (way) => {
      const options = { read: way, start: await seedOf(CSV) };
      expect(await read(keyedLog(CHANGES), options)).toEqual({
        edges: ['a ~ b +', 'b ~ x -'],
        warnings: [],
      });
      expect(
        (await read(keyedLog([...CHANGES, [undefined, debezium('t'), 1], AB]), options)).edges,
      ).toEqual(['a ~ b +']);
    },
  );

  test.each([
    'a,b,1\nb,c,1\nc,d,1\n',
    'id,from,to,sign\n1,a,b,1\n2,b,c,1\n3,c,d,1',
    [edge('a', 'b'), edge('b', 'c'), edge('c', 'd')].map((row) => JSON.stringify(row)).join('\n'),
  ])('events without ids find the rows of %j by their ends', async (text) => {
    const log = logOf([edge('b', 'c', -1), { source: 'c', target: 'd', op: 'delete' }], 2);
    expect(await read(log, { start: await seedOf(text) })).toEqual({
      edges: ['a ~ b +', 'b ~ c -'],
      warnings: [],
    });
  });

  test('rows that lack the key are warned of, and a bad one is refused', async () => {
    const { warnings } = await read(keyedLog(CHANGES), { start: await seedOf('a,b,1\nc,d,1') });
    expect(warnings).toEqual([
      expect.stringMatching(/2 deletes matched no edge/),
      expect.stringMatching(/lack the ids/),
    ]);
    await expect(
      read(keyedLog(CHANGES), { start: await seedOf(`${CSV}6,a,c,purple`) }),
    ).rejects.toThrow(/Row 6 of --start-from has a bad sign/);
  });

  test('a checkpoint keeps the rows, and is not mixed up with one that had none', async () => {
    const options = { read: 'snapshot', start: await seedOf(CSV) };
    await (await followLog(keyedLog(CHANGES.slice(0, 1)), path('seeded'), options)).close();
    writeFileSync(path('seed'), 'no longer read');
    const follower = await followLog(keyedLog(CHANGES), path('seeded'), options);
    await follower.caughtUp();
    expect(await signedEdgesOf(follower.graph())).toEqual(['a ~ b +', 'b ~ x -']);
    await follower.close();
    await expect(
      followLog(keyedLog(CHANGES), path('seeded'), { read: 'snapshot' }),
    ).rejects.toMatchObject({ code: 'STATE_MISMATCH' });
  });
});

test("rows in a checkpoint of format 1 are found by their table's key, and it says what it cannot check", async () => {
  // Written after the first 20 events, when a key was no identity. It must never be regenerated.
  copyFileSync('test/fixtures/state-v1-rows.bin', path('rows'));
  const follower = await followLog(rowHistory(40), path('rows'), { read: 'snapshot' });
  await follower.caughtUp();
  expect(await signedEdgesOf(follower.graph())).toEqual((await read(rowHistory(40))).edges);
  expect(follower.graph().description.warnings).toEqual([
    expect.stringMatching(/earlier release.*cannot be checked/),
  ]);
  await follower.close();
});
