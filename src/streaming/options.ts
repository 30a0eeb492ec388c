import {
  choice,
  duration,
  group,
  number,
  opaque,
  seed,
  size,
  text,
  type Optional,
} from '../core/option-types.js';
import {
  pickOptions,
  withDefault,
  type OptionsOf,
  type Resolved,
  type Usage,
} from '../core/options.js';
import { listOf, SELECTION_OPTIONS, SIGN_TYPE_OPTIONS } from '../oracle/property-graph.js';
import { WEIGHT } from '../oracle/shaping.js';
import { SIGN_OPTIONS, type SignOptions } from '../oracle/sign-reader.js';
import { valueReaderFor } from '../oracle/weight-reader.js';

const FORMATS = ['auto', 'json', 'delimited', 'avro'] as const;
export const TIME_UNITS = ['d', 's', 'ms', 'us', 'ns'] as const;
const FIELDS = ['source', 'target', 'sign', 'id', 'op', 'time'] as const;

const field = (name: string, usage?: Usage<string>): Optional<string> =>
  text({
    flag: `--${name}-field <path>`,
    help: `the field of an event that holds its ${name} (${name})`,
    ...usage,
  });

export const STREAM_OPTIONS = {
  /** Default "auto". Envelopes such as Neo4j's and Debezium's are always detected. */
  format: withDefault('auto', choice(FORMATS, { flag: '--format <name>' })),
  /** Dotted paths into an event, or positions from 1 in delimited text. Default: these very names. */
  fields: group<Partial<Record<(typeof FIELDS)[number], string>>>({
    source: field('source'),
    target: field('target'),
    sign: field('sign', { signs: 'asks' }),
    id: field('id', {
      help: 'the field that identifies an edge, or several with commas between (id)',
    }),
    op: field('op', {
      help: "the field with an event's operation, or with a flag that marks it deleted (op)",
    }),
    time: field('time'),
  }),
  /** Whether a message's key identifies its edge. With "auto" (default), it does where it is a table's primary key. */
  key: withDefault(
    'auto',
    choice(['auto', 'identity', 'ignore'], {
      flag: '--key <use>',
      help: "whether a message's key identifies its edge: auto, identity or ignore",
    }),
  ),
  /** What a number in the time field counts since 1970. By default its size tells. */
  timeUnit: choice(TIME_UNITS, {
    flag: '--time-unit <unit>',
    help: 'the unit of an event time that is a number: d, s, ms, us or ns (detected)',
  }),
  /** Reads signs too: from `fields.sign`, or from the type of a Neo4j relationship. */
  signs: group<
    SignOptions & {
      readonly positiveTypes?: readonly string[];
      readonly negativeTypes?: readonly string[];
    }
  >({ ...SIGN_OPTIONS, ...SIGN_TYPE_OPTIONS }),
  /** The path of each edge's weight, or the property of a Neo4j relationship. */
  weight: WEIGHT,
  ...SELECTION_OPTIONS,
  /** Keeps only the edges that were written at most this long before the newest event. */
  windowMs: duration(
    { min: 1000, below: Infinity },
    {
      chooses: 'window',
      flag: '--window <time>',
      field: 'window',
      help: 'keep only edges written this long before the newest event, such as 7d',
    },
  ),
  /** The URL of a Confluent or Apicurio schema registry. It may hold a user name and password. */
  schemaRegistry: text({
    flag: '--schema-registry <url>',
    help: 'the registry for Avro, Protobuf and JSON Schema; default: SCHEMA_REGISTRY_URL',
    env: 'SCHEMA_REGISTRY_URL',
    secret: 'url',
  }),
  /** A larger share of unreadable messages is an error. Default 0.05. */
  maxBadShare: withDefault(
    0.05,
    number(
      { min: 0, max: 1 },
      {
        flag: '--max-bad-share <share>',
        help: 'fail if a larger share of the messages is unreadable',
      },
    ),
  ),
  /** The most that a snapshot may hold. Default 1 GiB. */
  memoryBytes: withDefault(
    2 ** 30,
    size(
      { min: 2 ** 16 },
      {
        flag: '--memory <size>',
        field: 'memory',
        help: 'the most memory for a snapshot of the topic',
      },
    ),
  ),
  /** The most edges in a sketch, over all partitions. Default 100,000. */
  sketchEdges: withDefault(
    100_000,
    number(
      { min: 100, max: 5_000_000, whole: true },
      {
        flag: '--sketch-edges <n>',
        help: 'the most edges that --read sketch keeps',
        signs: 'accompanies',
      },
    ),
  ),
  /** Which check a sketch will serve: see the same option of `balance`. Default "unknown". */
  missing: withDefault('unknown', choice(['unknown', 'negative'])),
  /** Chooses a sketch's sample. Default "0", so that separate processes agree. */
  seed: seed({ field: false }),
};

/** For reading a log once, up to its present end. */
export const READING_OPTIONS = {
  /** Default "auto": a snapshot, or replay where that would pass `memoryBytes`. */
  read: withDefault(
    'auto',
    choice(['auto', 'snapshot', 'replay', 'sketch'], {
      flag: '--read <way>',
      help: 'how to read the topic: auto, snapshot, replay (less memory) or sketch (a sample)',
    }),
  ),
  /** Aborts the opening. */
  signal: opaque<AbortSignal>(),
  /** Called after each batch, with the share of the current pass that is done. */
  onProgress: opaque<(share: number) => void>(),
};

export interface StreamOptions extends OptionsOf<typeof STREAM_OPTIONS> {}
export type StreamSettings = Resolved<typeof STREAM_OPTIONS> & { readonly seed: string };

export function resolveStream(options: StreamOptions): StreamSettings {
  const settings = pickOptions(STREAM_OPTIONS, options);
  valueReaderFor(settings);
  return { ...settings, seed: String(settings.seed ?? 0) };
}

/** The settings that shape saved state. State made with others would be silently wrong. */
export function shapeOf(
  topic: string,
  read: 'sketch' | 'snapshot',
  settings: StreamSettings,
  seeded: boolean = false,
): Record<string, string> {
  const {
    format,
    fields = {},
    signs,
    weight,
    types,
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
    weight,
    label: singly(listOf(settings.label, settings.labels).sort()),
    types: types?.toSorted(),
    idProperty: singly(listOf(settings.idProperty)),
    windowMs,
    key: settings.key === 'auto' ? undefined : settings.key,
    timeUnit: settings.timeUnit,
    startFrom: seeded || undefined,
    ...(read === 'sketch' && { sketchEdges, missing, seed }),
  };
  const given = Object.entries(shape).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, JSON.stringify(value)]));
}

/** One name is saved without brackets. */
function singly(names: readonly string[]): string | readonly string[] | undefined {
  return names.length > 1 ? names : names[0];
}
