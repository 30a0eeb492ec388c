import { z } from 'zod';
import { MERGE_RULES } from '../oracle/signs.js';
import { DURATION_HINT, parseDuration, parseSize, SIZE_HINT } from '../oracle/units.js';
import { KINDS } from './checks.js';

function measure(parse: (text: string) => number | undefined, hint: string): z.ZodType<number> {
  return z
    .union([z.string(), z.number()], hint)
    .transform((value) => parse(String(value)))
    .pipe(z.number(hint));
}

const duration = measure(parseDuration, DURATION_HINT);
const size = measure(parseSize, SIZE_HINT);
const text = z.string().min(1);
const names = z.union([text.transform((name) => [name]), z.array(text)]);
const column = z.union([text, z.int().positive()]);
const signs = { merge: z.enum(MERGE_RULES), neutral: z.number() };
const signTypes = { positiveTypes: names, negativeTypes: names };
const model = { label: text, types: names, idProperty: text, username: text, password: text };

type Optional<Shape extends z.ZodRawShape> = z.ZodObject<
  { [Key in keyof Shape]: z.ZodOptional<Shape[Key]> },
  z.core.$strict
>;

function optional<Shape extends z.ZodRawShape>(shape: Shape): Optional<Shape> {
  return z.strictObject(shape).partial() as unknown as Optional<Shape>;
}

export const SOURCES = {
  neo4j: optional({
    ...model,
    database: text,
    maxDegree: z.int().positive(),
    queryTimeout: duration,
    signs: optional({ ...signs, ...signTypes, property: text }),
  }).extend({ url: text }),
  kafka: optional({
    ...model,
    tls: z.boolean(),
    tlsCa: text,
    sasl: z.enum(['plain', 'scram-sha-256', 'scram-sha-512']),
    read: z.enum(['snapshot', 'sketch']),
    format: z.enum(['auto', 'json', 'delimited', 'avro']),
    fields: optional({ source: text, target: text, sign: text, id: text, op: text, time: text }),
    signs: optional({ ...signs, ...signTypes }),
    schemaRegistry: text,
    window: duration,
    memory: size,
    sketchEdges: z.int().min(100),
    missing: z.enum(['unknown', 'negative']),
    maxBadShare: z.number().min(0).max(1),
    checkpoint: text,
    group: z.strictObject({ id: text, stateTopic: text }),
  }).extend({ url: text }),
  file: optional({
    format: text,
    delimiter: text,
    header: z.boolean(),
    comments: z.boolean(),
    sourceColumn: column,
    targetColumn: column,
    encoding: text,
    signs: optional({ ...signs, column }),
  }).extend({ file: text }),
};

/** A check's other fields are the options of its library function, which validates them. */
export const CONFIG = z.strictObject({
  listen: z
    .union(
      [z.int().min(0).max(65_535), z.string().regex(/^(.+:)?\d{1,5}$/)],
      'Give a port, or host:port.',
    )
    .default(9464),
  history: z.strictObject({ file: text, maxSize: size.default(16 * 2 ** 20) }).optional(),
  webhook: z.url({ protocol: /^https?$/, error: 'Give an http:// or https:// URL.' }).optional(),
  sources: z.record(text, z.looseObject({})),
  checks: z.record(
    text,
    z.looseObject({
      source: text,
      check: z.enum(Object.keys(KINDS) as (keyof typeof KINDS)[]),
      every: duration.default(300_000),
      timeout: duration.default(120_000),
    }),
  ),
});
