import { resolveOptions } from '../../core/options.js';
import { fileCheckpointer, type Checkpointer } from '../../streaming/checkpointer.js';
import { Decoder } from '../../streaming/decode/decoder.js';
import { Fold } from '../../streaming/fold.js';
import { LogFollower, type Follower } from '../../streaming/follower.js';
import type { Range } from '../../streaming/log.js';
import { resolveStream, shapeOf } from '../../streaming/options.js';
import { sow } from '../../streaming/seed.js';
import { Sketch } from '../../streaming/state/sketch.js';
import { Snapshot } from '../../streaming/state/snapshot.js';
import { clientOf } from './client.js';
import { joinGroup } from './group.js';
import { checkFollowing, FOLLOW_OPTIONS, type FollowOptions } from './options.js';
import { seedFor } from './start.js';
import { TopicLog } from './topic-log.js';

/** Starts following a topic. It resolves once saved state is loaded and the topic is known to exist. */
export async function followKafka(options: FollowOptions): Promise<Follower> {
  const resolved = resolveOptions('followKafka', FOLLOW_OPTIONS, options);
  const {
    group,
    checkpoint,
    checkpointEveryMs: saveEveryMs,
    read = group ? 'sketch' : 'snapshot',
  } = resolved;
  checkFollowing(options);
  const settings = resolveStream(options);
  const shape = shapeOf(options.topic, read, settings, options.startFrom !== undefined);
  const seed = await seedFor(options, settings);
  const topic = { ranges: [] as readonly Range[] };
  const store =
    read === 'sketch'
      ? new Sketch(settings, () => topic.ranges.length)
      : new Snapshot(settings.memoryBytes);
  const decoder = new Decoder(settings);
  const kafka = clientOf(options);
  const log = new TopicLog(kafka, options.topic);
  let checkpointer: Checkpointer | undefined;
  try {
    topic.ranges = await log.ranges();
    const fold = new Fold(store, decoder, settings, await log.retention());
    checkpointer = group
      ? await joinGroup(kafka, options.topic, group, fold, shape)
      : fileCheckpointer(fold, shape, checkpoint);
    await checkpointer.refresh();
    if (seed && !fold.seeded) await sow(fold, seed, log, topic.ranges);
    topic.ranges = await log.ranges();
    return new LogFollower({
      log,
      fold,
      checkpointer,
      read,
      saveEveryMs,
      topic,
      disconnect: () => log.close(),
    });
  } catch (error) {
    await checkpointer?.close();
    await log.close();
    throw error;
  }
}
