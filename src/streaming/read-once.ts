import type { OptionsOf } from '../core/options.js';
import type { Oracle } from '../oracle/types.js';
import { Decoder } from './decode/decoder.js';
import { Fold } from './fold.js';
import type { Log } from './log.js';
import type { READING_OPTIONS, StreamSettings } from './options.js';
import { openReplay, type Pass } from './replay.js';
import { oracleOf } from './resolve.js';
import { Sketch } from './state/sketch.js';
import { MemoryExceeded, Snapshot } from './state/snapshot.js';

/** The graph that the log holds up to its end offsets as of now. */
export async function readOnce(
  log: Log,
  settings: StreamSettings,
  { read = 'auto', signal, onProgress }: OptionsOf<typeof READING_OPTIONS>,
): Promise<Oracle> {
  const decoder = new Decoder(settings);
  const ranges = await log.ranges(signal);
  const total = ranges.reduce((sum, { low, high }) => sum + high - low, 0);
  let done = 0;
  const foldInto = (
    store: Sketch | Snapshot,
    ownSignal: AbortSignal | undefined,
  ): Promise<Fold> => {
    const fold = new Fold(store, decoder, settings);
    return fold.readAll(log, ranges, ownSignal, () => {
      done =
        [...fold.positions].reduce(
          (sum, [partition, { offset }]) => sum + offset - ranges[partition]!.low,
          0,
        ) / total;
      onProgress?.(done);
    });
  };
  if (read === 'sketch')
    return oracleOf(
      await foldInto(new Sketch(settings, () => ranges.length), signal),
      log.name,
      read,
    );

  const { memoryBytes } = settings;
  const pass: Pass = (wanted, room, ownSignal) => foldInto(new Snapshot(room, wanted), ownSignal);
  const plan = { topic: log.name, memoryBytes, signal };
  if (read === 'replay') return openReplay(pass, { ...plan, shards: 1, warnings: [] });
  try {
    return oracleOf(await foldInto(new Snapshot(memoryBytes), signal), log.name, 'snapshot');
  } catch (error) {
    if (read === 'snapshot' || !(error instanceof MemoryExceeded)) throw error;
    const warnings = [
      'The stream does not fit into memory, so each round of lookups read it again. More memory would be much faster.',
    ];
    return openReplay(pass, {
      ...plan,
      shards: done > 0 ? Math.min(64, Math.ceil(1.5 / done)) : 2,
      warnings,
    });
  }
}
