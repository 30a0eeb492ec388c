import { existsSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { randomBelow, streamsOf } from '../../src/core/random.js';
import { fromEdges } from '../../src/index.js';
import { followKafka, openKafka } from '../../src/kafka.js';
import { scratch } from '../../test/support/cli.js';
import { range } from '../../test/support/exact.js';
import { signedEdgesOf } from '../../test/support/memory-log.js';
import { startConnect, startPostgres } from '../support/debezium.js';
import { STARTED, startKafka } from '../support/processes.js';
import { spawnFollower } from '../support/spawn-follower.js';
import { topicsOn } from '../support/topics.js';

/** Each kind of key: its columns, and their values for a row's number. */
const KEYS = {
  serial: ['id serial PRIMARY KEY', 'id', (row) => `${row}`],
  renamed: ['rating_id bigint PRIMARY KEY', 'rating_id', (row) => `${row}`],
  composite: [
    'tenant int, id int, day date, PRIMARY KEY (tenant, id, day)',
    'tenant, id, day',
    (row) => `${row % 3}, ${row % 5}, '2026-01-01'::date + ${Math.floor(row / 15)}`,
  ],
};
const TABLES = Object.keys(KEYS).flatMap((key) => [key, `${key}_truncated`]);

const FLATTEN = {
  transforms: 'flat',
  'transforms.flat.type': 'io.debezium.transforms.ExtractNewRecordState',
};
/** Debezium leaves truncates out by default, and flattening always drops them. So a second connector sends them, as the manual says. */
const CONNECTORS = {
  envelope: { 'skipped.operations': 'none' },
  stock: FLATTEN,
  flat: { ...FLATTEN, 'transforms.flat.add.fields': 'lsn' },
  truncates: {
    'skipped.operations': 'c,u,d',
    'snapshot.mode': 'no_data',
    transforms: 'route',
    'transforms.route.type': 'org.apache.kafka.connect.transforms.RegexRouter',
    'transforms.route.regex': 'truncates(.*)',
    'transforms.route.replacement': 'flat$1',
  },
  late: { 'snapshot.mode': 'no_data', 'table.include.list': 'public.composite' },
};
const TOPICS = ['envelope', 'flat', 'stock'].flatMap((prefix) =>
  TABLES.filter((table) => prefix !== 'stock' || table in KEYS).map((table) => [
    `${prefix}.public.${table}`,
    table,
  ]),
);

const path = scratch();
const random = streamsOf('debezium')();
const pick = (bound) => randomBelow(random, bound);
let kafka, postgres, connect, topics;

/** Inserts, updates of a sign, an end or the key, deletes, and where it is allowed one truncate. */
function changesTo(table, count, truncates) {
  const [, columns, valuesOf] = KEYS[table.split('_')[0]];
  const truncateAt = truncates && table.endsWith('truncated') ? pick(count / 2) : -1;
  return range(count).map((step) => {
    const [own, other] = [valuesOf(pick(90)), valuesOf(pick(90))];
    const [where, sign] = [`WHERE (${columns}) = (${own})`, ['-1.5', '0.25', '2'][pick(3)]];
    const insert = `INSERT INTO ${table} (${columns}, source, target, sign) VALUES (${own}, ${pick(25)}, ${pick(25)}, ${sign}) ON CONFLICT DO NOTHING;`;
    const statements = [
      insert,
      insert,
      insert,
      `UPDATE ${table} SET sign = ${sign} ${where};`,
      `UPDATE ${table} SET target = ${pick(25)} ${where};`,
      `UPDATE ${table} SET (${columns}) = ROW(${other}) ${where} AND NOT EXISTS (SELECT FROM ${table} WHERE (${columns}) = (${other}));`,
      `DELETE FROM ${table} ${where};`,
    ];
    return step === truncateAt ? `TRUNCATE ${table};` : statements[pick(statements.length)];
  });
}

const change = (count, truncates) =>
  postgres.sql(TABLES.flatMap((table) => changesTo(table, count, truncates)).join('\n'));

function selected(table) {
  const rows = postgres
    .sql(`SELECT source, target, sign FROM ${table}`)
    .trim()
    .split('\n')
    .slice(1);
  expect(rows.length).toBeGreaterThan(10);
  return signedEdgesOf(
    fromEdges(
      rows.map((row) => row.split(',')),
      { signs: {} },
    ),
  );
}

const optionsFor = (topic) => ({ brokers: kafka.brokers, topic, signs: {}, maxBadShare: 0 });

async function read(topic, options) {
  const oracle = await openKafka({ ...optionsFor(topic), ...options });
  const found = { edges: await signedEdgesOf(oracle), warnings: oracle.description.warnings };
  await oracle.close();
  return found;
}

beforeAll(async () => {
  [kafka, postgres] = await Promise.all([
    startKafka(path, 1, { properties: { 'num.partitions': 3 } }),
    startPostgres(path),
  ]);
  topics = await topicsOn(kafka.brokers);
  for (const table of TABLES)
    postgres.sql(
      `CREATE TABLE ${table} (source int NOT NULL, target int NOT NULL, sign numeric(4, 2) NOT NULL, ${KEYS[table.split('_')[0]][0]})`,
    );
  change(80, false);
  connect = await startConnect(path, kafka.brokers, postgres, CONNECTORS);
  writeFileSync(path('composite.csv'), postgres.sql('SELECT * FROM composite'));
});

afterAll(async () => {
  await topics?.disconnect();
  await Promise.all([connect?.stop(), kafka?.stop(), postgres?.stop()]);
});

// Between two rounds of changes, a follower of each topic is killed with its checkpoint written.
beforeAll(async () => {
  change(200, true);
  for (const [topic, table] of TOPICS) {
    const edges = await selected(table);
    await vi.waitFor(
      async () => expect(await read(topic)).toEqual({ edges, warnings: [] }),
      STARTED,
    );
    const follower = spawnFollower({
      ...optionsFor(topic),
      checkpoint: path(topic),
      checkpointEveryMs: 0,
    });
    await vi.waitUntil(() => follower.status.messages > 0 && existsSync(path(topic)), STARTED);
    await follower.kill();
  }
  change(200, true);
});

test.each(TOPICS)('%s equals its table, however it is read', async (topic, table) => {
  const expected = { edges: await selected(table), warnings: [] };
  await expect.poll(() => read(topic), STARTED).toEqual(expected);
  expect(await read(topic, { read: 'replay' })).toEqual(expected);
  expect(await read(topic, { read: 'sketch' })).toEqual(expected);
  const follower = await followKafka({ ...optionsFor(topic), checkpoint: path(topic) });
  await follower.caughtUp();
  expect([await signedEdgesOf(follower.graph()), follower.status().partitions]).toEqual([
    expected.edges,
    [0, 1, 2],
  ]);
  await follower.close();
});

test('a topic that began after its table says so, and equals it with an export to start from', async () => {
  const topic = 'late.public.composite';
  const edges = await selected('composite');
  await expect
    .poll(() => read(topic, { startFrom: path('composite.csv') }), STARTED)
    .toEqual({ edges, warnings: [] });
  const alone = await read(topic);
  expect(alone.edges).not.toEqual(edges);
  expect(alone.warnings).toEqual([expect.stringMatching(/deletes matched no edge.*--start-from/)]);
});
