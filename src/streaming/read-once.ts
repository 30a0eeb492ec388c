import type { OptionsOf } from '../core/options.js';
import { sumOf } from '../core/statistics.js';
import { invalidOption } from '../core/validate.js';
import type { Oracle } from '../oracle/types.js';
import { transactionCaveat } from './caveats.js';
import { Decoder } from './decode/decoder.js';
import { Fold } from './fold.js';
import { settledRanges, type Log } from './log.js';
import type { READING_OPTIONS, StreamSettings } from './options.js';
import { openReplay, type Pass } from './replay.js';
import { oracleOf } from './resolve.js';
import { sow, type Seed } from './seed.js';
import { Sketch } from './state/sketch.js';
import { MemoryExceeded, Snapshot } from './state/snapshot.js';
import type { Store } from './state/store.js';

/** The graph that the log holds up to its end offsets as of now. */
export async function readOnce(
  log: Log,
  settings: StreamSettings,
  { read = 'auto', signal, onProgress }: OptionsOf<typeof READING_OPTIONS>,
  seed?: Seed,
): Promise<Oracle> {
  if (seed && read === 'replay')
    throw invalidOption(
      'Replay cannot start from a snapshot. Remove --read replay or --start-from.',
    );
  const decoder = new Decoder(settings);
  const ranges = await settledRanges(log, signal);
  const retention = await log.retention?.(signal);
  const warnings = transactionCaveat(ranges);
  const total = ranges.reduce((sum, { low, high }) => sum + high - low, 0);
  let done = 0;
  const foldInto = async (store: Store, ownSignal: AbortSignal | undefined): Promise<Fold> => {
    const fold = new Fold(store, decoder, settings, retention);
    const report = (): void => {
      done =
        sumOf(
          [...fold.positions].map(([partition, { offset }]) => offset - ranges[partition]!.low),
        ) / total;
      onProgress?.(done);
    };
    if (seed) await sow(fold, seed, log, ranges, ownSignal);
    for (const [partition, range] of ranges.entries())
      await fold.read(log, partition, range, ownSignal, report);
    fold.checkSameTopic(await log.ranges(ownSignal));
    return fold;
  };
  if (read === 'sketch')
    return oracleOf(
      await foldInto(new Sketch(settings, () => ranges.length), signal),
      log.name,
      read,
      warnings,
    );

  const { memoryBytes } = settings;
  const pass: Pass = async (wanted, room, twice, ownSignal) => {
    const store = new Snapshot(room, wanted);
    const fold = await foldInto(store, ownSignal);
    return twice && ranges.length > 1 && store.tableOf().hasIds ? foldInto(store, ownSignal) : fold;
  };
  const plan = { topic: log.name, memoryBytes, signal };
  if (read === 'replay') return openReplay(pass, { ...plan, shards: 1, warnings });
  try {
    return oracleOf(
      await foldInto(new Snapshot(memoryBytes), signal),
      log.name,
      'snapshot',
      warnings,
    );
  } catch (error) {
    if (read === 'snapshot' || seed || !(error instanceof MemoryExceeded)) throw error;
    warnings.push(
      'The stream does not fit into memory, so each round of lookups read it again, and deletes that match no edge were not counted. More memory would be much faster.',
    );
    return openReplay(pass, {
      ...plan,
      shards: done > 0 ? Math.min(64, Math.ceil(1.5 / done)) : 2,
      warnings,
    });
  }
}
