import { GraphsondeError } from '../../core/errors.js';
import type { EdgeList } from '../../oracle/edge-list.js';
import { clientOf, explained, withAdmin } from './client.js';
import type { ClientOptions } from './options.js';
import { producerOf } from './producer.js';
import { TopicLog } from './topic-log.js';

interface PublishOptions extends ClientOptions {
  /** For a topic that has to be created. */
  readonly partitions: number;
  readonly onProgress?: (phase: string, done: number, total: number) => void;
}

/** Events in one request. kafkajs takes time quadratic in it. */
const BATCH = 2000;

/** Publishes a graph as flat JSON events keyed by their ends, into a new or empty topic. */
export async function writeToKafka(graph: EdgeList, options: PublishOptions): Promise<void> {
  const { topic, partitions: numPartitions, onProgress } = options;
  const kafka = clientOf(options);
  await withAdmin(kafka, async (admin) => {
    if (!(await admin.listTopics()).includes(topic))
      await admin.createTopics({ topics: [{ topic, numPartitions }], waitForLeaders: false });
  });
  const log = new TopicLog(kafka, topic);
  const producer = producerOf(kafka);
  try {
    if ((await log.ranges()).some(({ low, high }) => high > low)) {
      throw new GraphsondeError(
        'KAFKA_NOT_EMPTY',
        `The topic ${JSON.stringify(topic)} already holds messages, so nothing was written. Name a new one.`,
      );
    }
    await explained(producer.connect());
    let done = 0;
    for (const { sources, targets, signs } of graph.batches(BATCH)) {
      const messages = sources.map((source, index) => ({
        key: `${source},${targets[index]}`,
        value: JSON.stringify({
          source: String(source),
          target: String(targets[index]),
          sign: signs[index],
        }),
      }));
      for (let from = 0; from < messages.length; from += 2 * BATCH) {
        await explained(producer.send({ topic, messages: messages.slice(from, from + 2 * BATCH) }));
      }
      onProgress?.('publishing', (done += sources.length), graph.edgeCount);
    }
  } finally {
    await producer.disconnect();
    await log.close();
  }
}
