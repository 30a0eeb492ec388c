import { resolveOptions } from '../../core/options.js';
import type { Oracle } from '../../oracle/types.js';
import { resolveStream } from '../../streaming/options.js';
import { readOnce } from '../../streaming/read-once.js';
import { clientOf } from './client.js';
import { KAFKA_OPTIONS, type KafkaOptions } from './options.js';
import { seedFor } from './start.js';
import { TopicLog } from './topic-log.js';

export interface KafkaOracle extends Oracle {
  /** Ends the connections that replay reads through. */
  close(): Promise<void>;
}

/** The graph that a topic holds as of now. It joins no group, commits nothing and creates no topic. */
export async function openKafka(options: KafkaOptions): Promise<KafkaOracle> {
  resolveOptions('openKafka', KAFKA_OPTIONS, options);
  const settings = resolveStream(options);
  const log = new TopicLog(clientOf(options), options.topic);
  try {
    const oracle = await readOnce(log, settings, options, await seedFor(options, settings));
    if (oracle.description?.details.read !== 'replay') await log.close();
    return { ...oracle, close: () => log.close() };
  } catch (error) {
    await log.close();
    throw error;
  }
}
