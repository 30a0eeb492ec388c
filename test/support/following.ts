import { Decoder } from '../../src/streaming/decode/decoder.js';
import { Fold } from '../../src/streaming/fold.js';
import { LogFollower } from '../../src/streaming/follower.js';
import { fileCheckpointer } from '../../src/streaming/checkpointer.js';
import { resolveStream, shapeOf } from '../../src/streaming/options.js';
import { Sketch } from '../../src/streaming/state/sketch.js';
import { Snapshot } from '../../src/streaming/state/snapshot.js';
import { range } from './exact.js';
import { memoryLog } from './memory-log.js';

/** What followKafka does, on a log in memory. */
export async function followLog(log, checkpoint, { read = 'sketch', ...options } = {}) {
  const settings = resolveStream({ signs: {}, sketchEdges: 100, ...options });
  const topic = { ranges: await log.ranges() };
  const store =
    read === 'sketch'
      ? new Sketch(settings, () => topic.ranges.length)
      : new Snapshot(settings.memoryBytes);
  const fold = new Fold(store, new Decoder(settings), settings);
  const checkpointer = fileCheckpointer(fold, shapeOf(log.name, read, settings), checkpoint);
  await checkpointer
    .refresh()
    .catch((error) => checkpointer.close().then(() => Promise.reject(error)));
  return new LogFollower({
    log,
    fold,
    checkpointer,
    read,
    saveEveryMs: Infinity,
    topic,
    disconnect: async () => {},
  });
}

/** The first `count` events of a fixed history with ids, text names, deletes and tombstones. */
export function history(count) {
  const log = memoryLog(2, 17);
  for (const index of range(count)) {
    const id = (index * 7) % 311;
    const edge = { id, source: `v${id % 41}`, target: id % 37, sign: index % 3 ? 0.1 : -2 };
    log.append(index % 11 === 0 ? null : index % 13 === 0 ? { id, op: 'delete' } : edge, {
      key: String(id),
      partition: id % 2,
    });
  }
  return log;
}
