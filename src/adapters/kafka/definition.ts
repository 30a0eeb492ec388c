import { number } from '../../core/option-types.js';
import { pickOptions } from '../../core/options.js';
import { percent } from '../../core/words.js';
import { SIGN_PROPERTY } from '../../oracle/property-graph.js';
import { READING_OPTIONS, resolveStream, STREAM_OPTIONS } from '../../streaming/options.js';
import { defineSource } from '../definition.js';
import { clientOptionsFor, type Access } from './access.js';
import { parseAddress } from './address.js';
import {
  ACCESS_OPTIONS,
  checkFollowing,
  FOLLOWING_OPTIONS,
  START_OPTIONS,
  type FollowOptions,
  type KafkaOptions,
} from './options.js';

export const kafkaSource = defineSource({
  name: 'kafka',
  title: 'Kafka',
  schemes: ['kafka'],
  example: 'kafka://host:9092/topic',
  options: {
    ...READING_OPTIONS,
    ...STREAM_OPTIONS,
    signProperty: SIGN_PROPERTY,
    ...START_OPTIONS,
    ...ACCESS_OPTIONS,
  },
  // A sketch that does not fill holds every edge, which shows only once it has been read.
  capabilities: ['allEdges', 'signs'],
  checkAddress: parseAddress,
  async open(url, options, { signal, checkOptions, onProgress }) {
    onProgress('connecting to Kafka');
    const { openKafka } = await import('./open.js');
    // A sketch is made for its check's question, and with the seed that the result names.
    const { missing, seed } = STREAM_OPTIONS;
    return openKafka({
      ...(await optionsFor(url, options)),
      ...pickOptions({ missing, seed }, checkOptions),
      fields: { ...options.fields, sign: options.fields?.sign ?? options.signProperty },
      read: options.read,
      signal,
      onProgress: (share) => onProgress(`reading the topic: ${percent(share)}`),
    });
  },
  following: {
    options: { ...FOLLOWING_OPTIONS, ...STREAM_OPTIONS, ...START_OPTIONS, ...ACCESS_OPTIONS },
    capabilities: ({ read, group }) =>
      group || read === 'sketch' ? ['signs'] : ['allEdges', 'signs'],
    async validate(url, options) {
      checkFollowing(options);
      resolveStream(await optionsFor(url, options));
    },
    hasSigns: async (url, options) =>
      (await import('./peek.js')).topicHasSigns(await followOptionsFor(url, options)),
    async start(url, options) {
      return (await import('./followed.js')).startFollowed(await followOptionsFor(url, options));
    },
  },
  writing: {
    options: {
      partitions: number(
        { min: 1, max: 10_000, whole: true },
        { flag: '--partitions <n>', help: 'the partitions of a topic that has to be created (6)' },
      ),
      ...ACCESS_OPTIONS,
    },
    async write(graph, url, { partitions = 6, ...access }, { onProgress }) {
      const { writeToKafka } = await import('./write.js');
      await writeToKafka(graph, {
        ...(await clientOptionsFor(url, access)),
        partitions,
        onProgress,
      });
    },
  },
});

/** The library's options for what the command line or a config gives. */
async function optionsFor(url: string, options: Access): Promise<KafkaOptions & FollowOptions> {
  const stream = pickOptions({ ...STREAM_OPTIONS, ...START_OPTIONS }, options);
  const client = await clientOptionsFor(url, options);
  return { ...stream, ...client, schemaRegistry: stream.schemaRegistry ?? client.schemaRegistry };
}

async function followOptionsFor(url: string, options: Access): Promise<FollowOptions> {
  return { ...(await optionsFor(url, options)), ...pickOptions(FOLLOWING_OPTIONS, options) };
}
