import type { Cluster, Kafka } from 'kafkajs';
import { GraphsondeError, offer } from '../../core/errors.js';
import { pause } from '../../core/waiting.js';
import { offsetGone } from '../../streaming/fold.js';
import type { Batch, Log, Range } from '../../streaming/log.js';
import { clusterOf, explained, withAdmin } from './client.js';
import { CorruptBatch, registerCodecs } from './codecs.js';
import { committedIn, type Fetched } from './committed.js';
import { isKind } from './failures.js';

const READ_COMMITTED = 1;
const FETCH_BYTES = 2 ** 19;
/** The pauses before further attempts, with fresh metadata: enough for a leader to move. */
const RETRY_PAUSES_MS = [200, 1000];

/**
 * A topic, read by plain fetch requests. With no consumer group there is nothing to join, commit,
 * seek or send heartbeats for, and a read ends at its offsets whatever lies at them.
 */
export class TopicLog implements Log {
  private readonly cluster: Cluster;
  private closed = false;

  constructor(
    private readonly kafka: Kafka,
    readonly name: string,
  ) {
    registerCodecs();
    this.cluster = clusterOf(kafka);
  }

  ranges(signal?: AbortSignal): Promise<Range[]> {
    const { cluster, name: topic } = this;
    return this.attempt(signal, async () => {
      await cluster.refreshMetadata();
      const partitions = cluster
        .findTopicPartitionMetadata(topic)
        .map(({ partitionId }) => ({ partition: partitionId }));
      const offsets = async (fromBeginning: boolean): Promise<Map<number, number>> => {
        const [found] = await cluster.fetchTopicsOffset([{ topic, partitions, fromBeginning }]);
        return new Map(
          found?.partitions.map(({ partition, offset }) => [partition, Number(offset)]),
        );
      };
      const [lows, highs] = [await offsets(true), await offsets(false)];
      if (lows.size < partitions.length || highs.size < partitions.length)
        throw new Error('a partition has no leader');
      return partitions.map((_, partition) => ({
        low: lows.get(partition)!,
        high: highs.get(partition)!,
      }));
    });
  }

  fetch(partition: number, range: Range, signal?: AbortSignal): Promise<Batch> {
    const { cluster, name: topic } = this;
    return this.attempt(signal, async () => {
      const [nodeId = '-1'] = Object.keys(cluster.findLeaderForPartitions(topic, [partition]));
      const broker = await cluster.findBroker({ nodeId });
      const partitions = [{ partition, fetchOffset: String(range.low), maxBytes: FETCH_BYTES }];
      try {
        const { responses } = await broker.fetch({
          isolationLevel: READ_COMMITTED,
          maxWaitTime: 500,
          topics: [{ topic, partitions }],
        });
        const fetched = responses[0]?.partitions[0] as
          (Fetched & { lastStableOffset: string }) | undefined;
        // An empty answer is only the log's own if the broker has caught up with these offsets.
        if (
          !fetched ||
          (fetched.messages.length === 0 && Number(fetched.lastStableOffset) <= range.low)
        ) {
          throw new Error(`partition ${partition} gave nothing at offset ${range.low}`);
        }
        return committedIn(fetched, range);
      } catch (error) {
        throw explainFetch(error, partition, range.low);
      }
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.cluster.disconnect();
  }

  private async attempt<T>(signal: AbortSignal | undefined, request: () => Promise<T>): Promise<T> {
    const { cluster } = this;
    const tryOnce = async (attempt: number): Promise<T> => {
      try {
        if (!cluster.isConnected()) await cluster.connect();
        await cluster.addTargetTopic(this.name);
        if (attempt > 0) await cluster.refreshMetadata();
        return await request();
      } catch (error) {
        if (isKind(error, /UNKNOWN_TOPIC_OR_PARTITION/) && attempt > 0)
          throw await this.unknownTopic();
        const pauseMs = RETRY_PAUSES_MS[attempt];
        const final =
          error instanceof GraphsondeError || isKind(error, /SASL|AUTHORIZATION|RetriesExceeded/);
        if (final || pauseMs === undefined || this.closed) throw error;
        await pause(pauseMs, signal);
        return tryOnce(attempt + 1);
      }
    };
    // A request that was under way at closing may have connected again.
    return explained(
      tryOnce(0).finally(() => this.closed && cluster.disconnect()),
      signal,
    );
  }

  private async unknownTopic(): Promise<GraphsondeError> {
    const topics = await withAdmin(this.kafka, (admin) => admin.listTopics()).catch(() => []);
    const listed = offer(topics.filter((topic) => !topic.startsWith('__')));
    return new GraphsondeError(
      'KAFKA_UNKNOWN_TOPIC',
      `Kafka has no topic ${JSON.stringify(this.name)}. ${listed}`,
    );
  }
}

function explainFetch(error: unknown, partition: number, offset: number): unknown {
  const badBatch = (problem: string): GraphsondeError =>
    new GraphsondeError(
      'KAFKA_BAD_BATCH',
      `A batch at or after partition ${partition}, offset ${offset} cannot be read: ${problem}.`,
      { cause: error },
    );
  if (isKind(error, /OffsetOutOfRange|OFFSET_OUT_OF_RANGE/)) return offsetGone(partition, offset);
  if (error instanceof CorruptBatch) return badBatch(`${error.message}; produce it again`);
  if (error instanceof RangeError && /call stack/.test(error.message)) {
    return badBatch(
      "it has over 100,000 records, which is more than kafkajs can decode; lower the producer's batch size",
    );
  }
  return error;
}
