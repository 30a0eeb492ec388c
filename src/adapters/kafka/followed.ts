import { isUnwritten } from '../../core/errors.js';
import type { Followed } from '../definition.js';
import { codeOf } from '../neo4j/failures.js';
import { followKafka } from './follow.js';
import type { FollowOptions } from './options.js';

/** A follower as the monitor keeps it. */
export async function startFollowed(options: FollowOptions): Promise<Followed> {
  let follower = await followKafka(options);
  const keepsNothing = options.checkpoint === undefined && options.group === undefined;
  let lost = false;
  return {
    async graph(signal) {
      // With no saved state to protect, a topic that was recreated or has run away is read anew.
      if (lost) {
        await follower.close();
        follower = await followKafka(options);
        lost = false;
      }
      await follower.caughtUp(signal).catch((error: unknown) => {
        lost = keepsNothing && codeOf(error) === 'KAFKA_OFFSET_GONE';
        throw error;
      });
      const { error } = follower.status();
      if (isUnwritten(error?.code)) throw error;
      return follower.graph();
    },
    status() {
      const { lag, messages, badMessages, recentBadShare, newestEventMs, failedSaves } =
        follower.status();
      return { lag, messages, badMessages, recentBadShare, newestEventMs, failedSaves };
    },
    close: () => follower.close(),
  };
}
