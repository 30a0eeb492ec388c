import { checkChoice, checkKeys, checkNumber, invalidOption } from '../../oracle/validate.js';
import { Decoder } from '../../streaming/decode/decoder.js';
import { Fold } from '../../streaming/fold.js';
import { LogFollower, type Follower } from '../../streaming/follower.js';
import { soleKeeper, type Keeper } from '../../streaming/keeper.js';
import type { Range } from '../../streaming/log.js';
import {
  resolveStream,
  shapeOf,
  STREAM_KEYS,
  type StreamOptions,
} from '../../streaming/options.js';
import { Sketch } from '../../streaming/state/sketch.js';
import { Snapshot } from '../../streaming/state/snapshot.js';
import { CLIENT_KEYS, clientOf, type ClientOptions } from './client.js';
import { joinGroup, type GroupOptions } from './group.js';
import { TopicLog } from './topic-log.js';

export interface FollowOptions extends ClientOptions, StreamOptions {
  /** Default "snapshot", which serves every check; "sketch" in a group. */
  readonly read?: 'snapshot' | 'sketch';
  /** A file in which state and offsets are kept, and from which the follower resumes. */
  readonly checkpoint?: string;
  /** Default 10 s. */
  readonly checkpointEveryMs?: number;
  /** Shares the partitions with other processes. Instead of `checkpoint`. */
  readonly group?: GroupOptions;
}

/** Starts following a topic. It resolves once saved state is loaded and the topic is known to exist. */
export async function followKafka(options: FollowOptions): Promise<Follower> {
  checkKeys('followKafka', options, [
    ...CLIENT_KEYS,
    ...STREAM_KEYS,
    'read',
    'checkpoint',
    'checkpointEveryMs',
    'group',
  ]);
  const { group, checkpoint } = options;
  const read = checkChoice('read', options.read ?? (group ? 'sketch' : 'snapshot'), [
    'snapshot',
    'sketch',
  ]);
  if (group && (read !== 'sketch' || checkpoint !== undefined)) {
    throw invalidOption(
      'A group keeps sketches in its state topic, so it takes neither a snapshot nor a checkpoint file.',
    );
  }
  const saveEveryMs = checkNumber('checkpointEveryMs', options.checkpointEveryMs ?? 10_000, {
    min: 0,
  });
  const settings = resolveStream(options);
  const shape = shapeOf(options.topic, read, settings);
  const topic = { ranges: [] as readonly Range[] };
  const store =
    read === 'sketch'
      ? new Sketch(settings, () => topic.ranges.length)
      : new Snapshot(settings.memoryBytes);
  const fold = new Fold(store, new Decoder(settings), settings);
  const kafka = clientOf(options);
  const log = new TopicLog(kafka, options.topic);
  let keeper: Keeper | undefined;
  try {
    topic.ranges = await log.ranges();
    keeper = group
      ? await joinGroup(kafka, options.topic, group, fold, shape)
      : soleKeeper(fold, shape, checkpoint);
    await keeper.refresh();
    topic.ranges = await log.ranges();
    return new LogFollower({
      log,
      fold,
      keeper,
      read,
      saveEveryMs,
      topic,
      disconnect: () => log.close(),
    });
  } catch (error) {
    await keeper?.close();
    await log.close();
    throw error;
  }
}
