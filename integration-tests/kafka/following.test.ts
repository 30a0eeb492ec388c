import { existsSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { balance } from '../../src/index.js';
import { followKafka, openKafka } from '../../src/kafka.js';
import { scratch } from '../../test/support/cli.js';
import { eachPlantedEdge } from '../../test/support/families.js';
import { history } from '../../test/support/following.js';
import { openLog, signedEdgesOf } from '../../test/support/memory-log.js';
import { startBroker } from '../support/broker.js';
import { withOutage } from '../support/outage.js';
import { spawnFollower } from '../support/spawn-follower.js';

let broker;
const path = scratch();
beforeAll(async () => void (broker = await startBroker()));
afterAll(() => broker.stop());

const SOON = { timeout: 90_000, interval: 20 };

/** Upserts, then sign changes, deletes and tombstones for some of them. */
const messages = [];
eachPlantedEdge({ vertices: 15_000, clusters: 300 }, (source, target) =>
  messages.push({ source, target, sign: 1 }),
);
for (const [index, { source, target }] of messages.slice(0, 30_000).entries()) {
  messages.push({ source, target, sign: -1, op: ['upsert', 'delete', 'tombstone'][index % 3] });
}
const keyed = messages.map((event) => ({
  key: `${event.source},${event.target}`,
  value: event.op === 'tombstone' ? null : JSON.stringify(event),
}));
const thirds = [0, 1, 2].map((third) =>
  keyed.slice(third * 50_000, third === 2 ? undefined : (third + 1) * 50_000),
);

const settingsFor = (topic) => ({
  brokers: broker.brokers,
  topic,
  signs: {},
  read: 'sketch',
  sketchEdges: 12_000,
});
const stateOf = async (graph) => ({
  sketch: graph.sketch,
  edges: await signedEdgesOf(graph),
  messages: graph.description.details.messages,
});

async function follow(options) {
  const follower = await followKafka(options);
  onTestFinished(() => follower.close());
  return follower;
}

async function expectUndisturbed(follower, settings) {
  await follower.caughtUp(AbortSignal.timeout(SOON.timeout));
  const expected = await stateOf(await openKafka(settings));
  expect(expected.sketch.share).toBeLessThan(0.5);
  expect(await stateOf(follower.graph())).toEqual(expected);
}

test('a follower answers at any moment, and sees new events and new partitions', async () => {
  const topic = await broker.topic();
  const follower = await follow({ brokers: broker.brokers, topic, signs: {} });
  expect(() => follower.graph()).toThrow(/holds no edge/);
  await broker.send(topic, [
    { value: '1,2,1' },
    { value: '2,3,1' },
    { value: '{' },
    ...Array(30).fill({ value: '3,1,1' }),
  ]);
  await follower.caughtUp();
  expect((await balance(follower.graph())).verdict).toBe('accept');
  await broker.admin.createPartitions({ topicPartitions: [{ topic, count: 2 }] });
  await expect.poll(() => follower.status().partitions, SOON).toEqual([0, 1]);
  await broker.sendWithJava(topic, '3,1,-1\n');
  await follower.caughtUp();
  expect((await balance(follower.graph())).verdict).toBe('reject');
  expect(follower.status()).toMatchObject({ lag: 0, messages: 34, badMessages: 1, error: null });
});

test('kill -9 and resume ends in the same sketch', async () => {
  const topic = await broker.topic(6);
  await broker.send(topic, keyed);
  const options = { ...settingsFor(topic), checkpoint: path('killed'), checkpointEveryMs: 0 };
  for (const reached of [20_000, 70_000]) {
    const child = spawnFollower(options);
    await expect
      .poll(() => child.status.messages > reached && existsSync(options.checkpoint), SOON)
      .toBe(true);
    await child.kill();
  }
  const follower = await follow(options);
  expect(follower.status().messages).toBeGreaterThan(20_000);
  await expectUndisturbed(follower, settingsFor(topic));
});

test('a group waits for a coordinator that is still loading', async () => {
  // A broker is only in that state for a moment, so the first two attempts are made to meet it.
  const loading = Object.assign(new Error('The coordinator is loading'), {
    type: 'GROUP_LOAD_IN_PROGRESS',
  });
  let attempts = 0;
  const client = {
    admin: (config) => broker.client.admin(config),
    producer: (config) => broker.client.producer(config),
    consumer: (config) => {
      const consumer = broker.client.consumer(config);
      const early = config.groupId === 'early' && ++attempts <= 2;
      return early ? { ...consumer, run: () => Promise.reject(loading) } : consumer;
    },
  };
  const group = { id: 'early', stateTopic: 'early-state' };
  const follower = await follow({ client, topic: await broker.topic(2), signs: {}, group });
  expect(attempts).toBeGreaterThan(2);
  expect(follower.status().partitions).toEqual([0, 1]);
});

test('three consumers, of which one is killed, end in the same sketch', async () => {
  const topic = await broker.topic(6);
  const group = { id: 'three', stateTopic: 'three-state', sessionTimeoutMs: 4000 };
  const options = { ...settingsFor(topic), group, checkpointEveryMs: 300 };
  const survivors = [await follow(options), await follow(options)];
  const victim = spawnFollower(options);
  const shares = () =>
    [...survivors.map((one) => one.status()), victim.status].map(
      ({ partitions }) => partitions.length,
    );
  await expect.poll(shares, SOON).toEqual([2, 2, 2]);
  await broker.send(topic, thirds[0]);
  await survivors[0].caughtUp();
  await broker.send(topic, thirds[1]);
  await victim.kill();
  await broker.send(topic, thirds[2]);
  for (const survivor of survivors) await expectUndisturbed(survivor, settingsFor(topic));
  expect(shares().slice(0, 2)).toEqual([3, 3]);

  const [{ partitions }] = await broker.admin.fetchOffsets({ groupId: 'three', topics: [topic] });
  expect(partitions.every(({ offset }) => offset === '-1')).toBe(true);
  await expect(followKafka({ ...options, seed: 9 })).rejects.toMatchObject({
    code: 'STATE_MISMATCH',
  });
});

test('a sketch larger than a message is saved in pieces; a topic that is not ours is refused', async () => {
  const topic = await broker.topic();
  await broker.send(topic, keyed);
  const options = {
    ...settingsFor(topic),
    sketchEdges: 100_000,
    group: { id: 'large', stateTopic: 'large-state' },
  };
  const first = await follow(options);
  await first.caughtUp();
  await first.close();
  expect(Number((await broker.admin.fetchTopicOffsets('large-state'))[0].high)).toBeGreaterThan(1);
  expect(await stateOf((await follow(options)).graph())).toEqual(await stateOf(first.graph()));

  const foreign = await broker.topic(1, { 'cleanup.policy': 'compact' });
  await broker.send(foreign, [{ key: 'theirs', value: 'data' }]);
  for (const stateTopic of [foreign, await broker.topic()]) {
    await expect(
      followKafka({ ...options, group: { id: 'other', stateTopic } }),
    ).rejects.toMatchObject({ code: 'KAFKA_STATE_TOPIC' });
  }
});

test('a topic that is recreated is refused, live and behind a checkpoint, though it is longer than before', async () => {
  const topic = await broker.topic();
  const options = (name) => ({ brokers: broker.brokers, topic, checkpoint: path(name) });
  await broker.send(topic, [{ value: '1,2,1' }]);
  const [live, stopped] = [await follow(options('live')), await follow(options('stopped'))];
  await Promise.all([live.caughtUp(), stopped.caughtUp()]);
  await stopped.close();
  await broker.recreate(topic);
  await broker.send(topic, [{ value: '3,4,1' }, { value: '4,5,1' }]);
  const refusal = { code: 'KAFKA_OFFSET_GONE', message: expect.stringMatching(/recreated/) };
  await expect(live.caughtUp()).rejects.toMatchObject(refusal);
  await expect(followKafka(options('stopped'))).rejects.toMatchObject(refusal);
});

test('a checkpoint that is older than the tombstones which compaction has dropped is refused', async () => {
  const topic = await broker.topic(1, {
    'cleanup.policy': 'compact',
    'segment.ms': 100,
    'min.cleanable.dirty.ratio': 0.01,
    'delete.retention.ms': 0,
  });
  const options = { brokers: broker.brokers, topic, checkpoint: path('compacted') };
  await broker.send(topic, [
    { key: 'kept', value: '1,2,1' },
    { key: 'gone', value: '3,4,1' },
  ]);
  const first = await follow(options);
  await first.caughtUp();
  await first.close();
  await broker.send(topic, [{ key: 'gone', value: null }]);
  // Only a new message rolls a segment. Each has its own key, so that the cleaner removes none of them.
  let rolls = 0;
  const messagesLeft = async () => {
    await broker.send(topic, [{ key: `roll ${rolls++}`, value: '1,2,1' }]);
    const { details } = (await openKafka({ brokers: broker.brokers, topic })).description;
    return details.messages - rolls;
  };
  await expect.poll(messagesLeft, { ...SOON, interval: 500 }).toBe(1);
  await expect((await follow(options)).caughtUp()).rejects.toThrow(/delete\.retention\.ms/);
});

test('a state topic of format 1 opens whole', async () => {
  // The fixture holds both partitions after the first 500 events, here as one piece of partition 0.
  const [log, stateTopic] = [history(1000), await broker.topic(1, { 'cleanup.policy': 'compact' })];
  await broker.topic(2, {}, log.name);
  for (const [partition, range] of (await log.ranges()).entries()) {
    for (let low = 0; low < range.high;) {
      const { messages: batch, next } = await log.fetch(partition, { ...range, low });
      // What the state already covers is made unreadable, so that only the state can give it.
      await broker.send(
        log.name,
        batch.map(({ offset, key, value }) => ({
          partition,
          key,
          value: offset < 200 ? '{' : value,
        })),
      );
      low = next;
    }
  }
  const header = Buffer.from('00000000000000fa00000001', 'hex');
  await broker.send(stateTopic, [
    {
      key: 'graphsonde/1/0/0/0',
      value: Buffer.concat([header, readFileSync('test/fixtures/state-v1-sketch.bin')]),
    },
  ]);
  const follower = await follow({
    ...settingsFor(log.name),
    sketchEdges: 100,
    group: { id: 'released', stateTopic },
  });
  await follower.caughtUp();
  expect(await stateOf(follower.graph())).toEqual(
    await stateOf(await openLog(log, { read: 'sketch', sketchEdges: 100 })),
  );
});

test('a broker restart is an error while it lasts, and ends in the same sketch', async () => {
  const topic = await broker.topic(6);
  const sole = await follow(settingsFor(topic));
  const member = await follow({
    ...settingsFor(topic),
    group: { id: 'restart', stateTopic: 'restart-state', sessionTimeoutMs: 4000 },
  });
  await broker.send(topic, thirds[0]);
  await withOutage(broker.container, async () => {
    await expect.poll(() => sole.status().error?.code, SOON).toBe('KAFKA_UNREACHABLE');
    expect(sole.graph().description.warnings.join()).toMatch(/may be out of date/);
  });
  await expect.poll(() => sole.status().error, SOON).toBe(null);
  await broker.send(topic, [...thirds[1], ...thirds[2]]);
  for (const follower of [sole, member]) await expectUndisturbed(follower, settingsFor(topic));
});
