import type { SignOptions } from '../adapters/sign-reader.js';
import { checkChoice, checkKeys, checkNumber } from '../oracle/validate.js';

const FORMATS = ['auto', 'json', 'delimited', 'avro'] as const;
const FIELDS = ['source', 'target', 'sign', 'id', 'op', 'time'] as const;

/** How messages become edges. */
export interface DecodeOptions {
  /** Default "auto". Envelopes such as Neo4j's and Debezium's are always detected. */
  readonly format?: (typeof FORMATS)[number];
  /** Dotted paths into an event, or positions from 1 in delimited text. Default: these very names. */
  readonly fields?: Partial<Record<(typeof FIELDS)[number], string>>;
  /** Reads signs too: from `fields.sign`, or from the type of a Neo4j relationship. */
  readonly signs?: SignOptions & {
    readonly positiveTypes?: readonly string[];
    readonly negativeTypes?: readonly string[];
  };
  /** For Neo4j's change events, as for a live database. */
  readonly label?: string;
  readonly types?: readonly string[];
  readonly idProperty?: string;
  /** Keeps only the edges that were written at most this long before the newest event. */
  readonly windowMs?: number;
}

export interface StreamOptions extends DecodeOptions {
  /** The URL of a Confluent schema registry, for Avro. It may hold a user name and password. */
  readonly schemaRegistry?: string;
  /** A larger share of unreadable messages is an error. Default 0.05. */
  readonly maxBadShare?: number;
  /** The most that a snapshot may hold. Default 1 GiB. */
  readonly memoryBytes?: number;
  /** The most edges in a sketch, over all partitions. Default 100,000. */
  readonly sketchEdges?: number;
  /** Which check a sketch will serve: see the same option of `balance`. Default "unknown". */
  readonly missing?: 'unknown' | 'negative';
  /** Chooses a sketch's sample. Default "0", so that separate processes agree. */
  readonly seed?: string | number;
}

export const STREAM_KEYS: readonly (keyof StreamOptions)[] = [
  'format',
  'fields',
  'signs',
  'label',
  'types',
  'idProperty',
  'windowMs',
  'schemaRegistry',
  'maxBadShare',
  'memoryBytes',
  'sketchEdges',
  'missing',
  'seed',
];

export type StreamSettings = StreamOptions &
  Required<
    Pick<StreamOptions, 'format' | 'maxBadShare' | 'memoryBytes' | 'sketchEdges' | 'missing'>
  > & { readonly seed: string };

export function resolveStream(options: StreamOptions): StreamSettings {
  checkKeys('fields', options.fields ?? {}, FIELDS);
  if (options.windowMs !== undefined)
    checkNumber('windowMs', options.windowMs, { min: 1000, below: Infinity });
  return {
    ...options,
    format: checkChoice('format', options.format ?? 'auto', FORMATS),
    maxBadShare: checkNumber('maxBadShare', options.maxBadShare ?? 0.05, { min: 0, max: 1 }),
    memoryBytes: checkNumber('memoryBytes', options.memoryBytes ?? 2 ** 30, { min: 2 ** 16 }),
    sketchEdges: checkNumber('sketchEdges', options.sketchEdges ?? 100_000, {
      min: 100,
      max: 5_000_000,
      whole: true,
    }),
    missing: checkChoice('missing', options.missing ?? 'unknown', ['unknown', 'negative']),
    seed: String(options.seed ?? 0),
  };
}

/** The settings that shape saved state. State made with others would be silently wrong. */
export function shapeOf(
  topic: string,
  read: 'sketch' | 'snapshot',
  settings: StreamSettings,
): Record<string, string> {
  const {
    format,
    fields = {},
    signs,
    label,
    types,
    idProperty,
    windowMs,
    sketchEdges,
    missing,
    seed,
  } = settings;
  const shape = {
    topic,
    read,
    format,
    ...Object.fromEntries(FIELDS.map((field) => [`fields.${field}`, fields[field]])),
    signs: signs !== undefined,
    neutral: signs?.neutral,
    positiveTypes: signs?.positiveTypes?.toSorted(),
    negativeTypes: signs?.negativeTypes?.toSorted(),
    label,
    types: types?.toSorted(),
    idProperty,
    windowMs,
    ...(read === 'sketch' && { sketchEdges, missing, seed }),
  };
  const given = Object.entries(shape).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, JSON.stringify(value)]));
}
