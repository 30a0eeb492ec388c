import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { neighborOracleContract, signedOracleContract } from '../../src/contract.js';
import { followKafka, openKafka } from '../../src/kafka.js';
import { cli, scratch } from '../../test/support/cli.js';
import { dataPath, dataRows, withoutData } from '../../test/support/data.js';
import { avroRating, capture, RATING_SCHEMA, serveSchemas } from '../../test/support/envelopes.js';
import { answerOf, range } from '../../test/support/exact.js';
import { signedEdgesOf } from '../../test/support/memory-log.js';
import { startBroker } from '../support/broker.js';
import { freePort } from '../support/ports.js';

let broker;
const path = scratch();
beforeAll(async () => void (broker = await startBroker()));
afterAll(() => broker.stop());

const edge = (source, target, sign = 1) => ({ source, target, sign });
const open = (topic, options) =>
  openKafka({ brokers: broker.brokers, topic, signs: {}, ...options });
const edgesIn = async (topic, options) => signedEdgesOf(await open(topic, options));
async function topicWith(items, partitions = 1, config = {}) {
  const topic = await broker.topic(partitions, config);
  await broker.send(topic, items);
  return topic;
}

describe.each(['snapshot', 'replay'])('contract, %s', (read) => {
  const from =
    (signs) =>
    async ({ edges }) =>
      open(
        await topicWith(
          edges.map((one, id) => ({ ...one, id })),
          3,
        ),
        { read, signs },
      );
  for (const { name, run } of [
    ...neighborOracleContract(from(undefined)),
    ...signedOracleContract(from({})),
  ])
    test(name, run);
});

test('generate publishes, clusters reads it back, and nothing is left on the broker', async () => {
  const url = broker.url('planted');
  expect((await cli(['generate', url, '--vertices', 12_000, '--partitions', 3])).code).toBe(0);
  expect((await cli(['generate', url, '--vertices', 100])).stderr).toMatch(/KAFKA_NOT_EMPTY/);
  const topics = await broker.admin.listTopics();
  const ask = async (...flags) =>
    (
      await cli(['clusters', url, '--k', 4, '--seed', 1, '--mode', 'sampled', '--json', ...flags])
    ).json();
  const snapshot = await ask();
  expect(snapshot).toMatchObject({ verdict: 'accept', estimates: { clusters: 4 } });
  expect(answerOf(await ask('--read', 'replay', '--memory', '2MB'))).toEqual(answerOf(snapshot));
  expect((await cli(['info', broker.url('plantde')])).stderr).toMatch(
    /KAFKA_UNKNOWN_TOPIC.*"planted"/,
  );
  expect((await broker.admin.listTopics()).sort()).toEqual(topics.sort());
  expect((await broker.admin.listGroups()).groups).toEqual([]);
});

test.each(['gzip', 'snappy', 'lz4', 'zstd'])(
  "reads %s from Kafka's Java producer",
  async (codec) => {
    const topic = await broker.topic();
    const lines = range(20_000).map((index) =>
      JSON.stringify(edge(index, index + 1, index % 4 ? 1 : -1)),
    );
    await broker.sendWithJava(
      topic,
      lines.join('\n'),
      `--compression-codec ${codec} --producer-property batch.size=200000`,
    );
    expect((await open(topic)).description.details).toMatchObject({
      messages: 20_000,
      badMessages: 0,
      negativeEdges: 5000,
    });
  },
);

test('aborted and open transactions are left out, whatever their keys, and markers do not hang it', async () => {
  const topic = await broker.topic();
  const producer = broker.client.producer({
    transactionalId: 'test',
    idempotent: true,
    maxInFlightRequests: 1,
  });
  await producer.connect();
  const transact = async (items, end) => {
    const transaction = await producer.transaction();
    await broker.send(topic, items, transaction);
    await transaction[end]?.();
  };
  const zeroKeyed = { key: Buffer.alloc(4), value: JSON.stringify(edge('x', 'y')) };
  await transact([edge('a', 'b')], 'commit');
  await transact([edge('w', 'x'), zeroKeyed, edge('y', 'z')], 'abort');
  await transact([edge('b', 'c', -1)], 'commit');
  await expect.poll(() => edgesIn(topic), { timeout: 10_000 }).toEqual(['a ~ b +', 'b ~ c -']);
  expect((await open(topic)).description.warnings).toEqual([]);
  await transact([edge('still', 'open')]);
  await broker.send(topic, [edge('later', 'on')]);
  const hidden = [expect.stringMatching(/open transaction hides 2 later offsets/)];
  expect((await open(topic)).description.warnings).toEqual(hidden);
  const follower = await followKafka({ brokers: broker.brokers, topic });
  await follower.caughtUp();
  expect(follower.graph().description.warnings).toEqual(hidden);
  await follower.close();
  expect(await edgesIn(topic)).toEqual(['a ~ b +', 'b ~ c -']);
  await producer.disconnect();
});

test('a compacted topic gives the same graph before and after cleaning', async () => {
  const config = {
    'cleanup.policy': 'compact',
    'segment.ms': 100,
    'min.cleanable.dirty.ratio': 0.01,
    'delete.retention.ms': 0,
  };
  const keyed = (key, value) => ({ key, value: value && JSON.stringify(value) });
  const topic = await topicWith(
    [
      ...range(500).map((round) => keyed('ab', edge('a', 'b', round % 2 ? -1 : 1))),
      keyed('gone', edge('x', 'y')),
      keyed('gone', null),
    ],
    1,
    config,
  );
  expect(await edgesIn(topic)).toEqual(['a ~ b -']);
  const messagesLeft = async () => {
    await broker.send(topic, [keyed('roll', null)]);
    return (await open(topic)).description.details.messages;
  };
  await expect.poll(messagesLeft, { timeout: 60_000, interval: 300 }).toBeLessThan(100);
  expect(await edgesIn(topic)).toEqual(['a ~ b -']);
});

test('empty topics and partitions end at once; a replay keeps to its offsets, or says that they are gone', async () => {
  const topic = await broker.topic(4);
  await expect(open(topic)).rejects.toMatchObject({ code: 'EMPTY_GRAPH' });
  await broker.send(topic, [{ partition: 2, value: JSON.stringify(edge('a', 'b')) }]);
  const replay = await open(topic, { read: 'replay', client: broker.client, brokers: undefined });
  await broker.send(topic, [{ partition: 2, value: JSON.stringify(edge('a', 'b', -1)) }]);
  expect(await signedEdgesOf(replay)).toEqual(['a ~ b +']);
  await broker.admin.deleteTopicRecords({ topic, partitions: [{ partition: 2, offset: '2' }] });
  await expect(replay.neighbors([0])).rejects.toMatchObject({ code: 'KAFKA_OFFSET_GONE' });
  await replay.close();
  await expect(open(topic)).rejects.toMatchObject({ code: 'EMPTY_GRAPH' });
});

test('a batch of more records than kafkajs can decode is read', async () => {
  const batchOf = async (count) => {
    const topic = await broker.topic();
    const settings = ['batch.size=7900000', 'max.request.size=8000000', 'linger.ms=60000'].map(
      (one) => `--producer-property ${one}`,
    );
    await broker.sendWithJava(
      topic,
      range(count)
        .map((index) => `${index},0,1`)
        .join('\n'),
      settings.join(' '),
    );
    return cli(['info', broker.url(topic)]);
  };
  expect((await batchOf(200_000)).stdout).toMatch(/200,000 vertices/);
});

test('a removed head is told, unless a newer snapshot stands in for it', async () => {
  const topic = await topicWith([edge('a', 'c', -1), edge('a', 'b'), edge('b', 'c')]);
  await broker.admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '1' }] });
  expect(await cli(['balance', broker.url(topic)])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/no longer starts at its beginning/),
  });
  writeFileSync(path('before.csv'), 'source,target,sign\na,c,-1\n');
  expect(
    await cli(['balance', broker.url(topic), '--start-from', path('before.csv')]),
  ).toMatchObject({ code: 1, stderr: '' });
  utimesSync(path('before.csv'), 1e9, 1e9);
  expect(
    (await cli(['balance', broker.url(topic), '--start-from', path('before.csv')])).stderr,
  ).toMatch(/newer snapshot/);
});

test('the flags for Avro, CDC, field paths, windows and bad messages reach the decoder', async () => {
  const registry = await serveSchemas({
    '/schemas/ids/1': { schema: JSON.stringify(RATING_SCHEMA) },
  });
  const ask = async (items, ...flags) =>
    cli(['balance', broker.url(await topicWith(items)), '--json', ...flags], {
      env: { SCHEMA_REGISTRY_URL: registry.url },
    });
  const triangle = [
    [1, 2, 1],
    [2, 3, 1],
    [3, 1, -1],
  ];
  const cycleOf = (output) => output.json().witness.cycle.sort();
  expect(cycleOf(await ask(triangle.map((row) => ({ value: avroRating(1, ...row) }))))).toEqual([
    '1',
    '2',
    '3',
  ]);
  expect(
    cycleOf(
      await ask(
        triangle.map(([a, b, after]) => capture('CREATE', a, `n${a}`, `n${b}`, { after })),
        '--id-property',
        'name',
      ),
    ),
  ).toEqual(['n1', 'n2', 'n3']);
  const nested = triangle.map(([a, b, w]) => ({ e: { a, b, w }, at: 1_600_000_000 - a * 86_400 }));
  const paths = [
    '--source-field',
    'e.a',
    '--target-field',
    'e.b',
    '--sign-field',
    'e.w',
    '--time-field',
    'at',
  ];
  expect((await ask(nested, ...paths)).code).toBe(1);
  expect((await ask(nested, ...paths, '--window', '36h')).code).toBe(0);
  const spoilt = [edge(1, 2), { value: '{' }];
  expect(await ask(spoilt)).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/KAFKA_BAD_MESSAGES.*partition 0, offset 1/),
  });
  expect(await ask(spoilt, '--max-bad-share', 0.5)).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^warning: 1 of 2/),
  });
  registry.close();
});

test('TLS and SASL work, and each way of getting them wrong is named', async () => {
  const url = broker.secureUrl(await topicWith([edge('a', 'b')]));
  writeFileSync(path('ca.pem'), broker.certificate);
  const info = (password, ...flags) =>
    cli(['info', url, ...flags], { env: { KAFKA_USERNAME: 'app', KAFKA_PASSWORD: password } });
  const secure = ['--tls-ca', path('ca.pem'), '--sasl', 'plain'];
  expect((await info('secret', ...secure)).stdout).toMatch(/2 vertices/);
  const refused = await info('hunter2', ...secure);
  expect(refused.stderr).toMatch(/KAFKA_AUTH/);
  expect(refused.stderr).not.toContain('hunter2');
  expect((await info('secret', '--tls', '--sasl', 'plain')).stderr).toMatch(
    /KAFKA_UNREACHABLE.*self.signed/,
  );
  expect((await info('secret')).stderr).toMatch(/KAFKA_UNREACHABLE.*TLS/);
  expect((await cli(['info', `kafka://127.0.0.1:${await freePort()}/x`])).stderr).toMatch(
    /KAFKA_UNREACHABLE.*ECONNREFUSED/,
  );
});

describe.skipIf(withoutData)('Bitcoin Alpha', () => {
  const name = 'signed/soc-sign-bitcoinalpha.csv';
  const exact = {
    graph: { vertices: 3783 },
    estimates: { unbalancedTriangles: 3112, triangles: 21_677 },
  };
  const ask = async (topic, ...flags) =>
    (await cli(['balance', broker.url(topic), '--seed', 1, '--json', ...flags])).json();

  test('in 6 partitions: exact, also after repeats, and after edges come and go', async () => {
    const events = dataRows(name).map(([source, target, sign]) =>
      edge(source, target, Number(sign)),
    );
    const topic = await topicWith(events, 6);
    expect(await ask(topic)).toMatchObject(exact);
    await broker.send(topic, events.slice(1, 9000));
    expect(await ask(topic)).toMatchObject(exact);
    const extra = range(1001).flatMap((index) => [
      edge('extra', String(index + 1), -1),
      edge(`new${index}`, '1'),
    ]);
    await broker.send(topic, extra);
    expect((await ask(topic)).estimates.triangles).toBeGreaterThan(21_677);
    await broker.send(
      topic,
      extra.toReversed().map((one) => ({ ...one, op: 'delete' })),
    );
    const snapshot = await ask(topic);
    expect(snapshot).toMatchObject(exact);
    expect(answerOf(await ask(topic, '--read', 'replay', '--memory', '900KB'))).toEqual(
      answerOf(snapshot),
    );
    expect(await ask(topic, '--read', 'sketch')).toMatchObject(exact);
  });

  test("by the manual's recipe: the file itself through the console producer", async () => {
    const topic = await broker.topic(6);
    await broker.sendWithJava(topic, readFileSync(dataPath(name), 'utf8'));
    expect(await ask(topic)).toMatchObject(exact);
  });
});
