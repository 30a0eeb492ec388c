import type { Progress } from '../oracle/meter.js';
import type { MeteringOptions } from '../oracle/metered.js';
import { freshSeed } from '../oracle/random.js';
import { checkChoice, checkNumber, invalidOption } from '../oracle/validate.js';
import { LONGEST_TIMER_MS } from '../oracle/waiting.js';

const MODES = ['auto', 'sampled', 'exhaustive'] as const;

/** The options that every check takes. */
export interface CheckOptions {
  /** The same seed on the same store gives the same answer. Random by default. */
  readonly seed?: string | number;
  /** `auto` (default) reads the whole graph when that is cheaper and fits the budget. */
  readonly mode?: (typeof MODES)[number];
  /** Default 0.95. */
  readonly confidence?: number;
  /** The most vertex lookups or pair queries. Default 500,000; none in exhaustive mode. */
  readonly budget?: number;
  /** The most neighbours that lookups may bring in all. None by default. */
  readonly edgeBudget?: number;
  /** The most wall time. None by default. */
  readonly timeoutMs?: number;
  /** The most lookups or pair queries each second. None by default. */
  readonly rate?: number;
  /** Default 64 MiB. */
  readonly cacheBytes?: number;
  /** The most keys in one round trip. Default 5,000. */
  readonly batchSize?: number;
  /** Makes the check reject with the code `ABORTED`. */
  readonly signal?: AbortSignal;
  /** Called after each round trip. */
  readonly onProgress?: (progress: Progress) => void;
}

export const CHECK_KEYS: readonly (keyof CheckOptions)[] = [
  'seed',
  'mode',
  'confidence',
  'budget',
  'edgeBudget',
  'timeoutMs',
  'rate',
  'cacheBytes',
  'batchSize',
  'signal',
  'onProgress',
];

export interface Settings {
  readonly seed: string;
  readonly mode: (typeof MODES)[number];
  readonly confidence: number;
  readonly metering: MeteringOptions;
}

const DEFAULT_BUDGET = 500_000;

export function resolveSettings(options: CheckOptions, batchSize: number = 5000): Settings {
  const mode = checkChoice('mode', options.mode ?? 'auto', MODES);
  const defaultBudget = mode === 'exhaustive' ? Infinity : DEFAULT_BUDGET;
  const budget = checkNumber('budget', options.budget ?? defaultBudget, { min: 1, whole: true });
  const timeoutMs = checkNumber('timeoutMs', options.timeoutMs ?? Infinity, { above: 0 });
  const seed = options.seed ?? freshSeed();
  if (typeof seed !== 'string' && typeof seed !== 'number') {
    throw invalidOption('seed must be a string or a number.');
  }
  return {
    seed: String(seed),
    mode,
    confidence: checkNumber('confidence', options.confidence ?? 0.95, { min: 0.6, max: 0.9999 }),
    metering: {
      lookups: budget,
      edgesRead: checkNumber('edgeBudget', options.edgeBudget ?? Infinity, { min: 1, whole: true }),
      pairQueries: budget,
      timeoutMs: timeoutMs > LONGEST_TIMER_MS ? Infinity : timeoutMs,
      rate: checkNumber('rate', options.rate ?? Infinity, { min: 0.001 }),
      cacheBytes: checkNumber('cacheBytes', options.cacheBytes ?? 64 * 2 ** 20, { min: 0 }),
      batchSize: checkNumber('batchSize', options.batchSize ?? batchSize, { min: 1, whole: true }),
      signal: options.signal,
      onProgress: options.onProgress,
    },
  };
}
