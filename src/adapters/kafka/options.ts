import type { Kafka, KafkaConfig } from 'kafkajs';
import { boolean, choice, duration, group, opaque, text, texts } from '../../core/option-types.js';
import { required, withDefault, type OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { READING_OPTIONS, STREAM_OPTIONS } from '../../streaming/options.js';

export const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer'] as const;

/** Either `client`, or `brokers` with their TLS and SASL settings. */
const CLIENT_OPTIONS = {
  /** A kafkajs client that the caller owns. Its settings are used for connections of our own. */
  client: opaque<Kafka>(),
  /** Each as "host:port". */
  brokers: texts(),
  ssl: opaque<KafkaConfig['ssl']>(),
  sasl: opaque<
    | {
        readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
        readonly username: string;
        readonly password: string;
      }
    | {
        readonly mechanism: 'oauthbearer';
        readonly oauthBearerProvider: () => Promise<{ value: string }>;
      }
  >(),
  topic: required(text()),
};

/** What the command line and a config give beside a URL, in place of `CLIENT_OPTIONS`. */
export const ACCESS_OPTIONS = {
  tls: boolean({ flag: '--tls', help: 'connect with TLS' }),
  tlsCa: text({
    flag: '--tls-ca <file>',
    help: 'connect with TLS, and trust this certificate authority',
    path: true,
  }),
  tlsCert: text({
    flag: '--tls-cert <file>',
    help: 'a client certificate in PEM, for mutual TLS',
    path: true,
  }),
  tlsKey: text({
    flag: '--tls-key <file>',
    help: 'the key of --tls-cert, unless that file has it; KAFKA_TLS_KEY_PASSWORD decrypts it',
    path: true,
  }),
  tlsKeyPassword: text({ env: 'KAFKA_TLS_KEY_PASSWORD', secret: 'value' }),
  clientProperties: text({
    flag: '--client-properties <file>',
    help: "a Java client's settings for TLS, SASL and the schema registry",
    path: true,
  }),
  sasl: {
    ...choice(MECHANISMS, {
      flag: '--sasl <mechanism>',
      help: 'log in by plain, scram-sha-256 or scram-sha-512, with KAFKA_USERNAME and KAFKA_PASSWORD; or oauthbearer',
    }),
    read: (written: unknown) => String(written).toLowerCase(),
  },
  username: text({ env: 'KAFKA_USERNAME' }),
  password: text({ env: 'KAFKA_PASSWORD', secret: 'value' }),
  token: text({ env: 'KAFKA_TOKEN', secret: 'value' }),
  oauthUrl: text({
    flag: '--oauth-url <url>',
    help: 'for oauthbearer: where KAFKA_USERNAME and KAFKA_PASSWORD get a token; or set KAFKA_TOKEN',
    secret: 'url',
  }),
  oauthScope: text({
    flag: '--oauth-scope <scope>',
    help: 'the scope of the token from --oauth-url',
  }),
};

export const START_OPTIONS = {
  /** The edges that were there before the topic began: a file with a row for each, or the URL of a Neo4j database. */
  startFrom: text({
    flag: '--start-from <source>',
    help: 'the edges from before the topic began: a CSV or JSON Lines file, or a neo4j:// URL',
    path: true,
  }),
  /** For that database. */
  neo4jUsername: text({ env: 'NEO4J_USERNAME' }),
  neo4jPassword: text({ env: 'NEO4J_PASSWORD', secret: 'value' }),
  neo4jDatabase: text({ env: 'NEO4J_DATABASE' }),
};

export const GROUP_OPTIONS = {
  /** The consumer group. It only shares out partitions: offsets are saved with the sketches. */
  id: required(text()),
  /** A compacted topic for the sketches. It is created if it is missing. */
  stateTopic: required(text()),
  /** How long the partitions of a process that died wait for another. Default 30 s. */
  sessionTimeoutMs: withDefault(
    30_000,
    duration({ min: 1000, max: 3_600_000 }, { field: 'sessionTimeout' }),
  ),
};

export const FOLLOWING_OPTIONS = {
  /** Default "snapshot", which serves every check; "sketch" in a group. */
  read: choice(['snapshot', 'sketch']),
  /** A file in which state and offsets are kept, and from which the follower resumes. */
  checkpoint: text({ path: true, rewritten: () => true }),
  /** Default 10 s. */
  checkpointEveryMs: withDefault(10_000, duration({ min: 0 }, { field: 'checkpointEvery' })),
  /** Shares the partitions with other processes. Instead of `checkpoint`. */
  group: group<GroupOptions>(GROUP_OPTIONS),
};

export const KAFKA_OPTIONS = {
  ...CLIENT_OPTIONS,
  ...STREAM_OPTIONS,
  ...START_OPTIONS,
  ...READING_OPTIONS,
};
export const FOLLOW_OPTIONS = {
  ...CLIENT_OPTIONS,
  ...STREAM_OPTIONS,
  ...START_OPTIONS,
  ...FOLLOWING_OPTIONS,
};

export function checkFollowing({
  group: shared,
  read,
  checkpoint,
  startFrom,
}: OptionsOf<typeof FOLLOWING_OPTIONS & typeof START_OPTIONS>): void {
  if (shared && startFrom !== undefined)
    throw invalidOption(
      'A group cannot start from a snapshot. Follow the topic with a checkpoint instead.',
    );
  if (shared && (read === 'snapshot' || checkpoint !== undefined))
    throw invalidOption(
      'A group keeps sketches in its state topic, so it takes neither a snapshot nor a checkpoint file.',
    );
}

export interface ClientOptions extends OptionsOf<typeof CLIENT_OPTIONS> {}
export interface GroupOptions extends OptionsOf<typeof GROUP_OPTIONS> {}
export interface KafkaOptions extends OptionsOf<typeof KAFKA_OPTIONS> {}
export interface FollowOptions extends OptionsOf<typeof FOLLOW_OPTIONS> {}
