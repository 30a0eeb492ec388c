import type { Broker, Cluster, Kafka } from 'kafkajs';
import { GraphsondeError, ifPossible, offer } from '../../core/errors.js';
import { pause } from '../../core/waiting.js';
import {
  USUAL_RETENTION,
  type Batch,
  type Log,
  type Range,
  type Retention,
} from '../../streaming/log.js';
import { offsetGone } from '../../streaming/position.js';
import { clusterOf, explained, withAdmin } from './client.js';
import { CorruptBatch, registerCodecs } from './codecs.js';
import { committedIn, READ_COMMITTED, type FetchedPartition } from './committed.js';
import { isKind } from './failures.js';
import { configOf, fetchRecords, offsetsOf, topicIdOf } from './requests.js';

const FETCH_BYTES = 2 ** 19;
/** The pauses before further attempts, with fresh metadata. The last one repeats while a leader is elected. */
const RETRY_PAUSES_MS = [200, 1000];
/** A cluster takes about 10 s to give up on a broker that has crashed. */
const ELECTION_MS = 45_000;
const [EARLIEST, LATEST] = ['-2', '-1'];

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
        .map(({ partitionId }) => partitionId);
      const ranges: Range[] = [];
      let topicId: string | undefined;
      for (const [nodeId, own] of Object.entries(
        cluster.findLeaderForPartitions(topic, partitions),
      )) {
        const broker = await cluster.findBroker({ nodeId });
        topicId ??= await topicIdOf(broker, topic);
        const offsets = (timestamp: string, isolationLevel: number): Promise<Map<number, number>> =>
          offsetsOf(broker, topic, own, timestamp, isolationLevel);
        // In this order, what is written meanwhile cannot pass for hidden.
        const [lows, ends, highs] = [
          await offsets(EARLIEST, 0),
          await offsets(LATEST, 0),
          await offsets(LATEST, READ_COMMITTED),
        ];
        for (const [partition, high] of highs)
          ranges[partition] = {
            low: lows.get(partition)!,
            high,
            hidden: Math.max(0, ends.get(partition)! - high),
            topicId,
          };
      }
      if (partitions.some((partition) => !ranges[partition]))
        throw new Error('a partition has no leader');
      return ranges;
    });
  }

  /** A user who may not read the topic's configuration gets Kafka's defaults. */
  retention(signal?: AbortSignal): Promise<Retention> {
    return this.attempt(signal, async () => {
      const names = ['cleanup.policy', 'delete.retention.ms'];
      const [policy = 'delete', tombstoneMs = USUAL_RETENTION.tombstoneMs] = await configOf(
        await this.leaderOf(0),
        this.name,
        names,
      ).catch((error: unknown) =>
        isKind(error, /AUTHORIZATION|DoesNotSupport|UNSUPPORTED|INVALID_REQUEST/)
          ? []
          : Promise.reject(error),
      );
      return {
        compacts: policy.includes('compact'),
        expires: policy.includes('delete'),
        tombstoneMs: Number(tombstoneMs),
      };
    });
  }

  fetch(partition: number, range: Range, signal?: AbortSignal): Promise<Batch> {
    const { name: topic } = this;
    return this.attempt(signal, async () => {
      const broker = await this.leaderOf(partition);
      const partitions = [{ partition, fetchOffset: String(range.low), maxBytes: FETCH_BYTES }];
      try {
        const fetched =
          (await fetchRecords(broker, topic, partition, range.low, FETCH_BYTES)) ??
          ((
            await broker.fetch({
              isolationLevel: READ_COMMITTED,
              maxWaitTime: 500,
              topics: [{ topic, partitions }],
            })
          ).responses[0]?.partitions[0] as FetchedPartition | undefined);
        // An empty answer is only the log's own if the broker has caught up with these offsets.
        if (
          !fetched ||
          (fetched.messages.length === 0 && Number(fetched.lastStableOffset) <= range.low)
        )
          throw new Error(`partition ${partition} gave nothing at offset ${range.low}`);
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
    const deadline = performance.now() + ELECTION_MS;
    const tryOnce = async (attempt: number): Promise<T> => {
      let answering = false;
      try {
        if (!cluster.isConnected()) await cluster.connect();
        await cluster.addTargetTopic(this.name);
        if (attempt > 0) await cluster.refreshMetadata();
        answering = true;
        return await request();
      } catch (error) {
        if (isKind(error, /UNKNOWN_TOPIC_OR_PARTITION/) && attempt > 0 && !answering)
          throw await this.unknownTopic();
        // While other brokers answer, a leader that does not will be replaced.
        const electing =
          (isKind(error, /LEADER/) || (answering && this.hasReplicas())) &&
          performance.now() < deadline;
        const pauseMs = RETRY_PAUSES_MS[attempt] ?? (electing ? RETRY_PAUSES_MS.at(-1) : undefined);
        const final =
          error instanceof GraphsondeError ||
          isKind(error, /SASL|AUTHORIZATION/) ||
          (!electing && !this.hasReplicas() && isKind(error, /RetriesExceeded/));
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

  private leaderOf(partition: number): Promise<Broker> {
    const [nodeId = '-1'] = Object.keys(
      this.cluster.findLeaderForPartitions(this.name, [partition]),
    );
    return this.cluster.findBroker({ nodeId });
  }

  private hasReplicas(): boolean {
    return (
      ifPossible(() =>
        this.cluster
          .findTopicPartitionMetadata(this.name)
          .some(({ replicas }) => replicas.length > 1),
      ) ?? false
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
      "it has over 100,000 records, which takes Kafka 2.3 or later; lower the producer's batch size",
    );
  }
  return error;
}
