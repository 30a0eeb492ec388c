import { readIfPresent } from '../../io/atomic.js';
import type { Log } from '../../streaming/log.js';
import { resolveStream } from '../../streaming/options.js';
import { readOnce } from '../../streaming/read-once.js';
import { unpackState } from '../../streaming/saved-state.js';
import { codeOf } from '../neo4j/failures.js';
import { clientOf } from './client.js';
import type { FollowOptions } from './options.js';
import { TopicLog } from './topic-log.js';

/** Messages that are looked at in each partition. */
const PEEKED = 1000;
/** A topic is signed if no more than this share of those edges lack a sign. */
const MOST_UNSIGNED = 0.01;

/** Whether to follow a topic with signs: as its checkpoint does, or else as its first messages suggest. */
export async function topicHasSigns(options: FollowOptions): Promise<boolean> {
  const { checkpoint } = options;
  const saved = checkpoint === undefined ? null : await readIfPresent(checkpoint);
  if (saved) return unpackState(saved, `The checkpoint ${checkpoint}`).shape.signs === 'true';
  const log = new TopicLog(clientOf(options), options.topic);
  const start: Log = {
    name: log.name,
    ranges: async () =>
      (await log.ranges()).map(({ low, high }) => ({ low, high: Math.min(high, low + PEEKED) })),
    fetch: (partition, range) => log.fetch(partition, range),
  };
  try {
    const { edgeCount, unsignedCount = 0 } = await readOnce(
      start,
      resolveStream({ ...options, signs: {} }),
      {},
    );
    return unsignedCount <= MOST_UNSIGNED * edgeCount!;
  } catch (error) {
    if (['EMPTY_GRAPH', 'KAFKA_BAD_MESSAGES'].includes(codeOf(error))) return false;
    throw error;
  } finally {
    await log.close();
  }
}
