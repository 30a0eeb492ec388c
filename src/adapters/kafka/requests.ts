// Requests that kafkajs does not offer, written with its own encoder and decoders.
import kafkajs, { type Admin, type Broker } from 'kafkajs';
import { READ_COMMITTED, type FetchedPartition } from './committed.js';
import { isKind } from './failures.js';
import { Decoder, Encoder } from './protocol.js';
import { recordsIn } from './records.js';

/** A broker as kafkajs has it, beyond its typings. */
interface Connected {
  readonly versions: Record<number, { minVersion: number; maxVersion: number } | undefined>;
  readonly connectionPool: { send(exchange: object): Promise<unknown> };
}

const METADATA = { apiName: 'Metadata', apiKey: 3, apiVersion: 10 };
const FETCH = { apiName: 'Fetch', apiKey: 1, apiVersion: 11 };

/** Undefined where the broker does not speak that version. */
async function send<Answer>(
  broker: Broker,
  api: typeof FETCH,
  body: Encoder,
  read: (decoder: Decoder) => Answer | Promise<Answer>,
): Promise<Answer | undefined> {
  const { versions, connectionPool } = broker as unknown as Connected;
  const { minVersion = Infinity, maxVersion = 0 } = versions[api.apiKey] ?? {};
  if (api.apiVersion < minVersion || api.apiVersion > maxVersion) return undefined;
  const response = {
    decode: async (bytes: Buffer) => ({
      answer: await read(new Decoder(bytes)),
      clientSideThrottleTime: api === FETCH ? bytes.readInt32BE(0) : 0,
    }),
    parse: async ({ answer }: { answer: Answer }) => answer,
  };
  try {
    return (await connectionPool.send({
      request: { ...api, encode: async () => body },
      response,
    })) as Answer;
  } catch (error) {
    // As kafkajs does, so that the next request connects and logs in anew.
    if (isKind(error, /ConnectionClosed/)) await broker.disconnect();
    throw error;
  }
}

/** The id that Kafka has given a topic since 2.8. */
export function topicIdOf(broker: Broker, topic: string): Promise<string | undefined> {
  const body = new Encoder()
    .writeBuffer(Buffer.from([0, 2])) // no tags in the header; one topic
    .writeBuffer(Buffer.alloc(16))
    .writeUVarIntString(topic)
    .writeBuffer(Buffer.alloc(5)); // no tags; no creating, no list of rights; no tags
  return send(broker, METADATA, body, (decoder) => {
    const skipText = (): void => decoder.forward(Math.max(0, decoder.readUVarInt() - 1));
    const skipTags = (): void => {
      for (let tags = decoder.readUVarInt(); tags > 0; tags--) {
        decoder.readUVarInt();
        decoder.forward(decoder.readUVarInt());
      }
    };
    skipTags();
    decoder.readInt32(); // throttle time
    for (let brokers = decoder.readUVarInt() - 1; brokers > 0; brokers--) {
      decoder.readInt32(); // id
      skipText(); // host
      decoder.readInt32(); // port
      skipText(); // rack
      skipTags();
    }
    skipText(); // cluster id
    decoder.readInt32(); // controller
    decoder.readUVarInt(); // one topic
    if (decoder.readInt16() !== 0) throw new Error('the topic has no metadata at the moment');
    skipText(); // name
    const id = decoder.readBytes(16)!;
    return id.some(Boolean) ? id.toString('base64url') : undefined;
  });
}

/** Undefined where kafkajs's own fetch is needed: for an old broker or an old format, and to explain an error code. */
export function fetchRecords(
  broker: Broker,
  topic: string,
  partition: number,
  offset: number,
  maxBytes: number,
): Promise<FetchedPartition | undefined> {
  const body = new Encoder()
    .writeInt32(-1) // not a replica
    .writeInt32(500) // wait, in ms
    .writeInt32(1) // fewest bytes
    .writeInt32(maxBytes) // the first batch comes whole all the same
    .writeInt8(READ_COMMITTED)
    .writeInt32(0) // no session
    .writeInt32(-1)
    .writeInt32(1) // one topic
    .writeString(topic)
    .writeInt32(1) // one partition
    .writeInt32(partition)
    .writeInt32(-1) // any leader epoch
    .writeInt64(offset)
    .writeInt64(-1) // log start, for replicas
    .writeInt32(maxBytes)
    .writeInt32(0) // no forgotten topics
    .writeString(''); // no rack
  return send(broker, FETCH, body, async (decoder) => {
    decoder.forward(4 + 2 + 4); // throttle time, error, session
    if (decoder.readInt32() !== 1) return undefined; // topics
    decoder.readString();
    decoder.forward(4 + 4); // one partition, its number
    if (decoder.readInt16() !== 0) return undefined; // error code
    decoder.readInt64(); // high watermark
    const lastStableOffset = decoder.readInt64().toString();
    decoder.readInt64(); // log start
    const abortedTransactions = decoder.readArray(() => ({
      producerId: decoder.readInt64().toString(),
      firstOffset: decoder.readInt64().toString(),
    }));
    decoder.readInt32(); // preferred replica
    const messages = await recordsIn(decoder.readBytes() ?? Buffer.alloc(0));
    return messages && { messages, abortedTransactions, lastStableOffset };
  });
}

/** kafkajs has this one, but does not declare it. */
export async function offsetsOf(
  broker: Broker,
  topic: string,
  partitions: readonly number[],
  timestamp: string,
  isolationLevel: number,
): Promise<Map<number, number>> {
  type Listed = { responses: { partitions: { partition: number; offset: string }[] }[] };
  const { responses } = await (
    broker as unknown as { listOffsets(request: object): Promise<Listed> }
  ).listOffsets({
    isolationLevel,
    topics: [{ topic, partitions: partitions.map((partition) => ({ partition, timestamp })) }],
  });
  return new Map(
    responses[0]?.partitions.map(({ partition, offset }) => [partition, Number(offset)]),
  );
}

/** A topic's settings, in the order of `names`. */
export async function configOf(
  broker: Broker,
  topic: string,
  names: readonly string[],
): Promise<(string | undefined)[]> {
  const { resources } = await (broker as unknown as Pick<Admin, 'describeConfigs'>).describeConfigs(
    {
      resources: [
        { type: kafkajs.ConfigResourceTypes.TOPIC, name: topic, configNames: [...names] },
      ],
      includeSynonyms: false,
    },
  );
  return names.map(
    (name) =>
      resources[0]?.configEntries.find(({ configName }) => configName === name)?.configValue,
  );
}
