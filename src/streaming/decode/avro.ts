import avro from 'avsc';
import { fieldsOf } from '../../io/json.js';
import { converterFor, type Convert } from './logical-types.js';
import type { RegisteredSchema } from './registry.js';
import type { BodyReader } from './schemas.js';

/** By default avsc refuses longs beyond 2^53. */
const EXACT_LONG = avro.types.LongType.__with({
  fromBuffer: (bytes: Buffer) => {
    const long = bytes.readBigInt64LE();
    return Number.isSafeInteger(Number(long)) ? Number(long) : long;
  },
  toBuffer: (long: number | bigint) => Buffer.from(BigInt64Array.of(BigInt(long)).buffer),
  fromJSON: Number,
  toJSON: Number,
  isValid: (long: unknown) => typeof long === 'bigint' || Number.isInteger(long),
  compare: (a: number, b: number) => (a < b ? -1 : Number(a > b)),
});

const CONVERTED = 'converted';

/** A decimal, a date or a timestamp, by Avro's name for it or by Connect's. It is only ever read. */
class ConvertedType extends avro.types.LogicalType {
  private readonly convert: Convert;

  constructor(schema: unknown, options?: unknown) {
    super(schema as avro.Schema, options);
    this.convert = fieldsOf(schema).convert as Convert;
  }

  protected override _fromValue(stored: unknown): unknown {
    return this.convert(stored);
  }

  protected override _toValue(): undefined {
    return undefined;
  }
}

export function avroReader({ text, references }: RegisteredSchema): BodyReader {
  const options = {
    registry: { long: EXACT_LONG },
    wrapUnions: true,
    logicalTypes: { [CONVERTED]: ConvertedType },
  };
  const type = [...references, text]
    .map((one) => avro.Type.forSchema(JSON.parse(one, marked) as avro.Schema, options))
    .at(-1)!;
  return ({ body, json }) =>
    withoutUnions(json ? type.fromString(String(body)) : type.fromBuffer(body));
}

/** Defaults are dropped: a reader has no use for them, and Connect writes some that avsc refuses. */
function marked(key: string, schema: unknown): unknown {
  if (key === 'default') return undefined;
  const {
    type,
    logicalType,
    scale,
    'connect.name': name,
    'connect.parameters': parameters,
  } = fieldsOf(schema);
  const convert =
    typeof type === 'string' &&
    (converterFor(logicalType, scale) ?? converterFor(name, fieldsOf(parameters).scale));
  return convert ? { ...fieldsOf(schema), logicalType: CONVERTED, convert } : schema;
}

/** avsc wraps a union's value in an object, which it gives an `unwrap` method. */
function withoutUnions(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Buffer.isBuffer(value)) return value;
  if (Array.isArray(value)) return value.map(withoutUnions);
  if ('unwrap' in value && typeof value.unwrap === 'function') return withoutUnions(value.unwrap());
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, withoutUnions(inner)]),
  );
}
