// Decimals, dates and timestamps, which schemas store as bytes and counts. Each becomes text that needs no schema.
import { ifPossible } from '../../core/errors.js';
import { fieldsOf, isObject, type Fields } from '../../io/json.js';
import { BadMessage } from '../events.js';

export type Convert = (stored: unknown) => unknown;

const DAY_MS = 86_400_000;

const date: Convert = (days) =>
  ifPossible(() => new Date(Number(days) * DAY_MS).toISOString().slice(0, 10)) ?? days;

/** All digits are kept, as a timestamp may be part of a key. */
function timestamp(digits: number): Convert {
  const perSecond = 10n ** BigInt(digits);
  return (count) =>
    ifPossible(() => {
      const whole = BigInt(count as number);
      const fraction = ((whole % perSecond) + perSecond) % perSecond;
      const second = new Date(Number((whole - fraction) / perSecond) * 1000)
        .toISOString()
        .slice(0, -5);
      return `${second}.${String(fraction).padStart(digits, '0')}Z`;
    }) ?? count;
}

/** By Connect's, Debezium's or Avro's name for the type. */
const TIMES = new Map<string, Convert>(
  (
    [
      [date, 'org.apache.kafka.connect.data.Date io.debezium.time.Date date'],
      [
        timestamp(3),
        'org.apache.kafka.connect.data.Timestamp io.debezium.time.Timestamp timestamp-millis local-timestamp-millis',
      ],
      [timestamp(6), 'io.debezium.time.MicroTimestamp timestamp-micros local-timestamp-micros'],
      [timestamp(9), 'io.debezium.time.NanoTimestamp timestamp-nanos local-timestamp-nanos'],
    ] as const
  ).flatMap(([convert, names]) => names.split(' ').map((name) => [name, convert] as const)),
);

/** Undefined for a type that needs no converting. */
export function converterFor(name: unknown, scale: unknown): Convert | undefined {
  if (name === 'decimal' || name === 'org.apache.kafka.connect.data.Decimal')
    // JsonConverter can also be told to write a plain number.
    return (bytes) =>
      typeof bytes === 'string' || bytes instanceof Uint8Array
        ? decimalText(bytes, Number(scale ?? 0))
        : bytes;
  if (name === 'io.debezium.data.VariableScaleDecimal' || name === 'confluent.type.Decimal')
    return (pair) => decimalText(fieldsOf(pair).value as string, Number(fieldsOf(pair).scale));
  return TIMES.get(name as string);
}

/** `unscaled` is a big-endian integer in two's complement, as bytes or in base64. Trailing zeros are dropped. */
export function decimalText(unscaled: string | Uint8Array, scale: number): string {
  const bytes =
    typeof unscaled === 'string' ? Buffer.from(unscaled, 'base64') : Buffer.from(unscaled ?? []);
  if (!(Math.abs(scale) <= 16_383) || bytes.length > 1024)
    throw new BadMessage('has a decimal of an impossible size');
  const integer = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${bytes.toString('hex')}`));
  if (scale <= 0) return String(integer * 10n ** BigInt(-scale));
  const digits = String(integer < 0n ? -integer : integer).padStart(scale + 1, '0');
  return `${integer < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`.replace(
    /\.?0*$/,
    '',
  );
}

/** Converts a parsed value in place, by the schema that Kafka Connect sends beside it. */
export function byConnectSchema(value: unknown, schema: unknown): unknown {
  if (value === null || value === undefined) return value;
  const { name, parameters, fields } = fieldsOf(schema);
  const convert = name === undefined ? undefined : converterFor(name, fieldsOf(parameters).scale);
  if (convert) return convert(value);
  if (!Array.isArray(fields) || !isObject(value)) return value;
  for (const field of fields.map(fieldsOf)) {
    const key = field.field as string;
    if ((field.name ?? field.fields) && Object.hasOwn(value, key))
      Object.assign(value, { [key]: byConnectSchema(value[key], field) });
  }
  return value;
}

/** The same by a JSON Schema that Connect has written, in which a type's name is its title. */
export function byJsonSchema(value: unknown, schema: unknown): unknown {
  if (value === null || value === undefined) return value;
  const { title, properties, oneOf, 'connect.parameters': parameters } = fieldsOf(schema);
  if (Array.isArray(oneOf) && oneOf.length === 2)
    return byJsonSchema(
      value,
      oneOf.find((one) => fieldsOf(one).type !== 'null'),
    );
  const convert = String(title).includes('.')
    ? converterFor(title, fieldsOf(parameters).scale)
    : undefined;
  if (convert) return convert(value);
  for (const [key, inner] of isObject(value) ? Object.entries(fieldsOf(properties)) : [])
    if (Object.hasOwn(value, key))
      Object.assign(value, { [key]: byJsonSchema((value as Fields)[key], inner) });
  return value;
}
