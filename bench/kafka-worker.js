// One way of reading a topic, in a process of its own. It prints its figures as JSON.
//   node --expose-gc bench/kafka-worker.js bare|sketch|snapshot BROKER TOPIC EVENTS
import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';
import { followKafka } from '../dist/kafka.js';

const [way, broker, topic, events] = process.argv.slice(2);

function heldBytes() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The clock starts at the first fetch, so the wait for the group does not count against it. */
async function bare() {
  const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING });
  const consumer = kafka.consumer({ groupId: `bench-${randomUUID()}`, maxWaitTimeInMs: 100 });
  await consumer.connect();
  await consumer.subscribe({ topics: [topic], fromBeginning: true });
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  let [seen, startedAt] = [0, 0];
  consumer.on(consumer.events.FETCH_START, () => (startedAt ||= performance.now()));
  await consumer.run({
    autoCommit: false,
    eachBatch: async ({ batch }) => {
      for (const { value } of batch.messages) JSON.parse(value.toString());
      if ((seen += batch.messages.length) >= events) resolve(performance.now() - startedAt);
    },
  });
  const ms = await promise;
  await consumer.disconnect();
  return { ms };
}

async function ours() {
  const before = heldBytes();
  const startedAt = performance.now();
  const follower = await followKafka({ brokers: [broker], topic, read: way, signs: {} });
  await follower.caughtUp();
  const ms = performance.now() - startedAt;
  const stateBytes = heldBytes() - before;
  const graph = follower.graph();
  const graphBytes = heldBytes() - before - stateBytes;
  await follower.close();
  return { ms, stateBytes, graphBytes, edges: graph.edgeCount };
}

console.log(JSON.stringify(await (way === 'bare' ? bare() : ours())));
