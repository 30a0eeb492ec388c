import kafkajs, { type Admin, type Cluster, type Kafka, type SASLOptions } from 'kafkajs';
import { aborted } from '../../core/errors.js';
import { checkChoice, invalidOption } from '../../core/validate.js';
import { untilAborted } from '../../core/waiting.js';
import { explainFailure } from './failures.js';
import { MECHANISMS, type ClientOptions } from './options.js';

/** A few quick tries: a broker that stays away is for the caller to hear about. */
export const RETRY = { retries: 3, initialRetryTime: 150, maxRetryTime: 1000 };

export function clientOf({ client, brokers, ssl, sasl, topic }: ClientOptions): Kafka {
  checkTopic(topic);
  if (!client === !brokers?.length)
    throw invalidOption('Give either a kafkajs client or a list of brokers.');
  if (sasl) checkChoice('The SASL mechanism', sasl.mechanism, MECHANISMS);
  return (
    client ??
    new kafkajs.Kafka({
      clientId: 'graphsonde',
      brokers: [...brokers!],
      ssl,
      sasl: sasl as SASLOptions | undefined,
      // The default of 1 s is too short for TLS to another region.
      connectionTimeout: 5000,
      requestTimeout: 30_000,
      retry: RETRY,
      logLevel: kafkajs.logLevel.NOTHING,
    })
  );
}

export function checkTopic(topic: unknown): void {
  if (typeof topic !== 'string' || !/^[\w.-]{1,249}$/.test(topic)) {
    throw invalidOption(
      'A topic is named with letters, digits, dots, hyphens and underscores, as in kafka://host:9092/ratings.',
    );
  }
}

/**
 * kafkajs's connections to a cluster, without a consumer group. It offers no way to read chosen
 * partitions, but it hands this object to a partition assigner. The consumer is never started.
 */
export function clusterOf(kafka: Kafka): Cluster {
  let found: Cluster | undefined;
  kafka.consumer({
    groupId: 'graphsonde-unused',
    allowAutoTopicCreation: false,
    readUncommitted: false,
    partitionAssigners: [
      (config) => {
        found = config.cluster;
        return kafkajs.PartitionAssigners.roundRobin(config);
      },
    ],
  });
  return found!;
}

export async function withAdmin<T>(kafka: Kafka, use: (admin: Admin) => Promise<T>): Promise<T> {
  const admin = kafka.admin({ retry: RETRY });
  try {
    return await explained(admin.connect().then(() => use(admin)));
  } finally {
    await admin.disconnect();
  }
}

export async function explained<T>(request: Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    return await untilAborted(request, signal);
  } catch (error) {
    throw signal?.aborted ? aborted(signal) : explainFailure(error);
  }
}
