import { number } from '../../core/option-types.js';
import { pickOptions, type OptionsOf } from '../../core/options.js';
import { percent } from '../../core/words.js';
import { SIGN_PROPERTY } from '../../oracle/property-graph.js';
import { READING_OPTIONS, resolveStream, STREAM_OPTIONS } from '../../streaming/options.js';
import { defineSource } from '../definition.js';
import { clientOptionsFor, parseAddress } from './address.js';
import {
  ACCESS_OPTIONS,
  checkFollowing,
  FOLLOWING_OPTIONS,
  type FollowOptions,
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
      ...pickOptions(STREAM_OPTIONS, options),
      ...pickOptions({ missing, seed }, checkOptions),
      ...(await clientOptionsFor(url, options)),
      fields: { ...options.fields, sign: options.fields?.sign ?? options.signProperty },
      read: options.read,
      signal,
      onProgress: (share) => onProgress(`reading the topic: ${percent(share)}`),
    });
  },
  following: {
    options: { ...FOLLOWING_OPTIONS, ...STREAM_OPTIONS, ...ACCESS_OPTIONS },
    capabilities: ({ read, group }) =>
      group || read === 'sketch' ? ['signs'] : ['allEdges', 'signs'],
    async validate(url, options) {
      checkFollowing(options);
      resolveStream(options);
      await clientOptionsFor(url, options);
    },
    hasSigns: async (url, options) =>
      (await import('./peek.js')).topicHasSigns(await followOptionsFor(url, options)),
    async start(url, options) {
      const { followKafka } = await import('./follow.js');
      const follower = await followKafka(await followOptionsFor(url, options));
      return {
        async graph(signal) {
          await follower.caughtUp(signal);
          const { error } = follower.status();
          if (error?.code === 'FILE_UNWRITABLE') throw error;
          return follower.graph();
        },
        status() {
          const { lag, messages, badMessages, recentBadShare, newestEventMs, failedSaves } =
            follower.status();
          return { lag, messages, badMessages, recentBadShare, newestEventMs, failedSaves };
        },
        close: () => follower.close(),
      };
    },
  },
  writing: {
    options: {
      partitions: number(
        { min: 1, max: 10_000, whole: true },
        { flag: '--partitions <n>', help: 'of a topic that has to be created (6)' },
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

async function followOptionsFor(
  url: string,
  options: OptionsOf<typeof ACCESS_OPTIONS>,
): Promise<FollowOptions> {
  return {
    ...pickOptions({ ...FOLLOWING_OPTIONS, ...STREAM_OPTIONS }, options),
    ...(await clientOptionsFor(url, options)),
  };
}
