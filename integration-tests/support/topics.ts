import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';
import { expect, vi } from 'vitest';

/** Makes topics on running brokers, and writes to them. */
export async function topicsOn(brokers, replicationFactor = 1) {
  const client = new kafkajs.Kafka({
    brokers,
    logLevel: kafkajs.logLevel.NOTHING,
    retry: { retries: 10, maxRetryTime: 2000 },
  });
  const admin = client.admin();
  const producer = client.producer({ allowAutoTopicCreation: false });
  await Promise.all([admin.connect(), producer.connect()]);

  return {
    brokers,
    client,
    admin,
    url: (topic) => `kafka://${brokers[0]}/${topic}`,
    async topic(numPartitions = 1, config = {}, topic = `t-${randomUUID()}`) {
      const configEntries = Object.entries(config).map(([name, value]) => ({
        name,
        value: String(value),
      }));
      await admin.createTopics({
        topics: [{ topic, numPartitions, replicationFactor, configEntries }],
        waitForLeaders: false,
      });
      await vi.waitFor(
        async () => expect(await admin.fetchTopicOffsets(topic)).toHaveLength(numPartitions),
        { timeout: 60_000 },
      );
      return topic;
    },

    /** Sends messages, or plain values as JSON. */
    async send(topic, items, sender = producer) {
      const messages = items.map((item) =>
        'value' in item ? item : { value: JSON.stringify(item) },
      );
      for (let from = 0; from < messages.length; from += 5000)
        await sender.send({ topic, messages: messages.slice(from, from + 5000) });
    },

    /** Deletes a topic, and makes it anew. */
    async recreate(topic, numPartitions = 1) {
      await admin.deleteTopics({ topics: [topic] });
      await expect.poll(() => admin.listTopics(), { timeout: 20_000 }).not.toContain(topic);
      await this.topic(numPartitions, {}, topic);
    },
    disconnect: () => Promise.all([admin.disconnect(), producer.disconnect()]),
  };
}
