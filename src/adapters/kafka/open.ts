import type { Oracle } from '../../oracle/types.js';
import { checkChoice, checkKeys } from '../../oracle/validate.js';
import { resolveStream, STREAM_KEYS, type StreamOptions } from '../../streaming/options.js';
import { READINGS, readOnce, type Reading } from '../../streaming/read-once.js';
import { CLIENT_KEYS, clientOf, type ClientOptions } from './client.js';
import { TopicLog } from './topic-log.js';

export interface KafkaOptions extends ClientOptions, StreamOptions, Reading {}

export interface KafkaOracle extends Oracle {
  /** Ends the connections that replay reads through. */
  close(): Promise<void>;
}

/** The graph that a topic holds as of now. It joins no group, commits nothing and creates no topic. */
export async function openKafka(options: KafkaOptions): Promise<KafkaOracle> {
  checkKeys('openKafka', options, [...CLIENT_KEYS, ...STREAM_KEYS, 'read', 'signal', 'onProgress']);
  checkChoice('read', options.read ?? 'auto', READINGS);
  const settings = resolveStream(options);
  const log = new TopicLog(clientOf(options), options.topic);
  try {
    const oracle = await readOnce(log, settings, options);
    if (oracle.description?.details.read !== 'replay') await log.close();
    return { ...oracle, close: () => log.close() };
  } catch (error) {
    await log.close();
    throw error;
  }
}
