import { Decoder } from '../../src/streaming/decode/decoder.js';
import { Fold } from '../../src/streaming/fold.js';
import { LogFollower } from '../../src/streaming/follower.js';
import { fileCheckpointer } from '../../src/streaming/checkpointer.js';
import { resolveStream, shapeOf } from '../../src/streaming/options.js';
import { sow } from '../../src/streaming/seed.js';
import { Sketch } from '../../src/streaming/state/sketch.js';
import { Snapshot } from '../../src/streaming/state/snapshot.js';
import { range } from './exact.js';
import { memoryLog } from './memory-log.js';

/** What followKafka does, on a log in memory. */
export async function followLog(log, checkpoint, { read = 'sketch', start, ...options } = {}) {
  const settings = resolveStream({ signs: {}, sketchEdges: 100, ...options });
  const topic = { ranges: await log.ranges() };
  const store =
    read === 'sketch'
      ? new Sketch(settings, () => topic.ranges.length)
      : new Snapshot(settings.memoryBytes);
  const fold = new Fold(store, new Decoder(settings), settings, await log.retention?.());
  const checkpointer = fileCheckpointer(
    fold,
    shapeOf(log.name, read, settings, !!start),
    checkpoint,
  );
  await checkpointer
    .refresh()
    .catch((error) => checkpointer.close().then(() => Promise.reject(error)));
  if (start && !fold.seeded) await sow(fold, start, log, topic.ranges);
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

/** The first `count` of 40 Debezium events on a table with a renamed key: 20 inserts, then moves, deletes and tombstones. */
export function rowHistory(count) {
  const log = memoryLog(2);
  for (const index of range(count)) {
    const key = { rating_id: index % 20 };
    const after = { ...key, source: index, target: index + 1, sign: 1 };
    const events = [
      { op: 'u', before: null, after },
      { op: 'd', before: { ...key, source: 0, target: 0 }, after: null },
      null,
    ];
    log.append(events[index < 20 ? 0 : index % 3], { key, partition: index % 2 });
  }
  return log;
}
