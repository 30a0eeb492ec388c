import { choice, duration, number, opaque, seed, size } from '../core/option-types.js';
import { pickOptions, withDefault, type OptionsOf } from '../core/options.js';
import { freshSeed } from '../core/random.js';
import { LONGEST_TIMER_MS } from '../core/waiting.js';
import type { Progress } from '../oracle/meter.js';
import type { MeteringOptions } from '../oracle/metered.js';

const DEFAULT_BUDGET = 500_000;
const DEFAULT_BATCH_SIZE = 5000;
const COUNT = { min: 1, whole: true };

/** The options that every check takes. */
export const CHECK_OPTIONS = {
  /** The same seed on the same store gives the same answer. Random by default. */
  seed: seed({ flag: '--seed <seed>', help: 'the seed of an earlier run, to repeat it (random)' }),
  /** `auto` (default) reads the whole graph when that is cheaper and fits the budget. */
  mode: withDefault(
    'auto',
    choice(['auto', 'sampled', 'exhaustive'], {
      flag: '--mode <mode>',
      help: 'sampled, exhaustive (reads the whole graph) or auto (the cheaper one)',
    }),
  ),
  /** Default 0.95. */
  confidence: withDefault(
    0.95,
    number(
      { min: 0.6, max: 0.9999 },
      { flag: '--confidence <share>', help: 'how sure a verdict must be' },
    ),
  ),
  /** The most vertex lookups or pair queries. Default 500,000; none in exhaustive mode. */
  budget: number(COUNT, {
    flag: '--budget <n>',
    help: `the most vertices, or pairs of them, to read (${DEFAULT_BUDGET}; none in exhaustive mode)`,
  }),
  /** The most neighbours that lookups may bring in all. None by default. */
  edgeBudget: number(COUNT, {
    flag: '--edge-budget <n>',
    help: 'the most neighbours to read, over all vertices',
  }),
  /** The most wall time. None by default. */
  timeoutMs: duration(
    { above: 0 },
    {
      flag: '--timeout <time>',
      field: 'timeout',
      help: 'the time limit for opening the source, and again for the check',
    },
  ),
  /** The most lookups or pair queries each second. None by default. */
  rate: number(
    { min: 0.001 },
    { flag: '--rate <n>', help: 'the most vertices to read each second' },
  ),
  /** Default 64 MiB. */
  cacheBytes: withDefault(
    64 * 2 ** 20,
    size(
      { min: 0 },
      { flag: '--cache-bytes <n>', help: 'the memory for vertices that have been read' },
    ),
  ),
  /** The most keys in one round trip. Default 5,000. */
  batchSize: number(COUNT, {
    flag: '--batch-size <n>',
    help: `the most vertices to ask for in one request (${DEFAULT_BATCH_SIZE})`,
  }),
  /** Makes the check reject with the code `ABORTED`. */
  signal: opaque<AbortSignal>(),
  /** Called after each round trip. */
  onProgress: opaque<(progress: Progress) => void>(),
};

export interface CheckOptions extends OptionsOf<typeof CHECK_OPTIONS> {}

export interface Settings {
  readonly seed: string;
  readonly mode: NonNullable<CheckOptions['mode']>;
  readonly confidence: number;
  readonly metering: MeteringOptions;
}

/** `storeBatchSize` is the store's own default. */
export function resolveSettings(options: CheckOptions, storeBatchSize?: number): Settings {
  const given = pickOptions(CHECK_OPTIONS, options);
  const { mode, confidence, timeoutMs = Infinity, cacheBytes, signal, onProgress } = given;
  const budget = given.budget ?? (mode === 'exhaustive' ? Infinity : DEFAULT_BUDGET);
  return {
    seed: String(given.seed ?? freshSeed()),
    mode,
    confidence,
    metering: {
      lookups: budget,
      edgesRead: given.edgeBudget ?? Infinity,
      pairQueries: budget,
      timeoutMs: timeoutMs > LONGEST_TIMER_MS ? Infinity : timeoutMs,
      rate: given.rate ?? Infinity,
      cacheBytes,
      batchSize: given.batchSize ?? storeBatchSize ?? DEFAULT_BATCH_SIZE,
      signal,
      onProgress,
    },
  };
}
