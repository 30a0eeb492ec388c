import kafkajs, { type Kafka, type Producer } from 'kafkajs';
import { GraphsondeError } from '../../core/errors.js';
import { batchesOf } from '../../streaming/log.js';
import { explained, withAdmin } from './client.js';
import { producerOf } from './producer.js';
import { TopicLog } from './topic-log.js';

/** Well under the brokers' default limit of 1 MB for a message. */
const PIECE_BYTES = 2 ** 19;
const KEY = /^graphsonde\/1\/(\d+)\/([01])\/(\d+)$/;
/** Each piece starts with the source offset that its state has reached, and the number of pieces. */
const HEADER_BYTES = 12;

/** One partition's saved state. */
interface Saved {
  readonly partition: number;
  readonly offset: number;
  readonly bytes: Buffer;
}

/**
 * Saved sketches in a compacted topic. A sketch is cut into pieces, keyed by its partition, one of
 * two sides, and the piece's number. Writers alternate sides, so that compaction cannot remove the
 * last whole sketch in favour of one whose writer died halfway.
 */
export class StateTopic {
  private readonly log: TopicLog;
  private readonly producer: Producer;
  private readonly offsets = new Map<number, number>();
  /** The latest piece under each key, by partition and side. */
  private readonly sides = new Map<string, Buffer[]>();

  constructor(
    private readonly kafka: Kafka,
    readonly name: string,
  ) {
    this.log = new TopicLog(kafka, name);
    this.producer = producerOf(kafka);
  }

  /** Creates the topic if it is missing. One that could expire its messages is refused. */
  async open(): Promise<void> {
    const { name } = this;
    await withAdmin(this.kafka, async (admin) => {
      if (!(await admin.listTopics()).includes(name)) {
        const configEntries = [
          { name: 'cleanup.policy', value: 'compact' },
          { name: 'segment.bytes', value: String(2 ** 26) },
        ];
        await admin.createTopics({
          topics: [{ topic: name, numPartitions: 1, configEntries }],
          waitForLeaders: false,
        });
        return;
      }
      const { resources } = await admin.describeConfigs({
        includeSynonyms: false,
        resources: [
          { type: kafkajs.ConfigResourceTypes.TOPIC, name, configNames: ['cleanup.policy'] },
        ],
      });
      if (resources[0]?.configEntries[0]?.configValue !== 'compact')
        throw this.unfit('does not have cleanup.policy=compact');
    });
    await explained(this.producer.connect());
  }

  /** Reads what has been written since the last call. */
  async refresh(signal?: AbortSignal): Promise<void> {
    for (const [partition, { low, high }] of (await this.log.ranges(signal)).entries()) {
      const range = { low: Math.max(low, this.offsets.get(partition) ?? 0), high };
      for await (const { messages, next } of batchesOf(this.log, partition, range, signal)) {
        for (const { key, value } of messages) {
          const [, source, side, piece] = KEY.exec(String(key)) ?? [];
          if (!value || value.length < HEADER_BYTES || piece === undefined)
            throw this.unfit('holds messages that are not sketches of this release');
          const pieces = this.sides.get(`${source}/${side}`) ?? [];
          pieces[Number(piece)] = Buffer.from(value);
          this.sides.set(`${source}/${side}`, pieces);
        }
        this.offsets.set(partition, next);
      }
    }
  }

  partitions(): number[] {
    return [...new Set([...this.sides.keys()].map((key) => parseInt(key)))];
  }

  /** The offset that the partition's furthest whole sketch has reached, or -1. */
  offsetOf(partition: number): number {
    return Math.max(this.wholeAt(partition, 0), this.wholeAt(partition, 1));
  }

  read(partition: number): Buffer {
    const pieces = this.sides.get(`${partition}/${this.furthestSide(partition)}`)!;
    return Buffer.concat(
      pieces.slice(0, pieces[0]!.readUInt32BE(8)).map((piece) => piece.subarray(HEADER_BYTES)),
    );
  }

  async write({ partition, offset, bytes }: Saved): Promise<void> {
    const side = 1 - this.furthestSide(partition);
    const count = Math.ceil(bytes.length / PIECE_BYTES);
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32BE(count, header.writeBigUInt64BE(BigInt(offset)));
    for (let piece = 0; piece < count; piece++) {
      const value = Buffer.concat([
        header,
        bytes.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES),
      ]);
      const messages = [{ key: `graphsonde/1/${partition}/${side}/${piece}`, value }];
      await explained(this.producer.send({ topic: this.name, messages }));
    }
  }

  async close(): Promise<void> {
    await this.producer.disconnect();
    await this.log.close();
  }

  private furthestSide(partition: number): number {
    return this.wholeAt(partition, 0) > this.wholeAt(partition, 1) ? 0 : 1;
  }

  private wholeAt(partition: number, side: number): number {
    const pieces = this.sides.get(`${partition}/${side}`);
    const header = pieces?.[0]?.subarray(0, HEADER_BYTES);
    if (!pieces || !header) return -1;
    const count = header.readUInt32BE(8);
    const matching = pieces
      .slice(0, count)
      .filter((piece) => piece.subarray(0, HEADER_BYTES).equals(header));
    return matching.length === count ? Number(header.readBigUInt64BE()) : -1;
  }

  private unfit(problem: string): GraphsondeError {
    return new GraphsondeError(
      'KAFKA_STATE_TOPIC',
      `The state topic ${JSON.stringify(this.name)} ${problem}. Nothing was written to it; name a new topic.`,
    );
  }
}
