import { messageOf } from '../../core/errors.js';
import { fieldsOf, isObject, type Fields } from '../../io/json.js';
import { WeightReader, type ValueReader } from '../../oracle/weight-reader.js';
import { BadMessage } from '../events.js';
import type { TIME_UNITS } from '../options.js';
import { decimalText } from './logical-types.js';

/** Bounds what one event can add to a sketch. */
const LONGEST_NAME = 1024;
/** Smaller times are seconds: as milliseconds they would lie before 1974. */
const MOST_SECONDS = 1e11;

/** Thrown to have a message parsed again, more slowly, with its large integers intact. */
export const INEXACT = new BadMessage('has an id that is not an exact integer or a string');

export type Getter = (record: Fields) => unknown;

/** The envelopes that are taken off before a row is read. A path may name them all the same. */
export const ENVELOPE_PATH = /^(payload\.)?((after|before)\.)?/;

/** Reads a dotted path. A field that has the whole path as its name wins. */
export function getter(path: string): Getter {
  const steps = path.split('.');
  if (steps.length === 1) return (record) => record[path];
  const inner = path.replace(ENVELOPE_PATH, '');
  const unwrapped = inner === path ? undefined : getter(inner);
  return (record) =>
    record[path] ??
    (unwrapped && !(steps[0]! in record)
      ? unwrapped(record)
      : steps.reduce<unknown>((value, step) => fieldsOf(value)[step], record));
}

export function nameOf(value: unknown): string | undefined {
  if (typeof value === 'string' && value.length <= LONGEST_NAME) return value || undefined;
  if (Number.isSafeInteger(value) || typeof value === 'bigint') return String(value);
  if (value === undefined || value === null) return undefined;
  throw typeof value === 'number'
    ? INEXACT
    : new BadMessage(
        `has an id that is not a number or a string of up to ${LONGEST_NAME} characters`,
      );
}

const UNIT_MS = { d: 86_400_000, s: 1000, ms: 1, us: 1e-3, ns: 1e-6 };

/** A number of some unit since 1970, or ISO 8601, as milliseconds. A time without a zone is UTC. */
export function timeOf(value: unknown, unit?: (typeof TIME_UNITS)[number]): number | undefined {
  if (value === undefined || value === null || value === '') return undefined;
  let time = Number(value);
  if (typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value)) {
    time = Date.parse(
      /:\d\d(\.\d+)?$/.test(value) && !/[+-]\d\d:\d\d$/.test(value)
        ? `${value}Z`
        : value.replace(/\[.*\]$/, ''),
    );
  } else if (unit) {
    time *= UNIT_MS[unit];
  } else if (couldBeDate(time)) {
    throw new BadMessage(
      `has the time ${time}, which could be a date or seconds since 1970; give the unit of the time field, as with --time-unit d, or send its schema`,
    );
  } else if (time < MOST_SECONDS) {
    time *= 1000;
  }
  if (!(time >= 0 && time < Infinity))
    throw new BadMessage('has a time that is neither a number nor ISO 8601');
  while (time > 1000 * MOST_SECONDS) time /= 1000;
  return time;
}

/** As days since 1970, from 1997 to 2106; or as the digits of one, such as 20261219. */
function couldBeDate(time: number): boolean {
  return (
    (Number.isInteger(time) && time >= 10_000 && time < 50_000) ||
    /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d$/.test(time < 1e8 ? String(time) : '')
  );
}

/** The sign or the weight of an edge; 1 where neither is read. */
export function valueIn(stored: unknown, reader: ValueReader | undefined): number {
  if (!reader) return 1;
  // Debezium writes a NUMERIC without a scale as this pair, which needs no schema.
  const plain = isObject(stored) ? variableDecimal(stored) : stored;
  try {
    return reader.valueOf(plain);
  } catch (error) {
    const what = reader instanceof WeightReader ? 'weight' : 'sign';
    if (
      typeof plain === 'string' &&
      /^([A-Za-z\d+/]{4})*[A-Za-z\d+/]{2}(==|[A-Za-z\d+/]=|[A-Za-z\d+/]{2})$/.test(plain) &&
      /[A-Z=+/]/.test(plain)
    )
      throw new BadMessage(
        `has the ${what} ${JSON.stringify(plain.slice(0, 20))}, which may be a decimal in base64 whose scale only its schema tells; set decimal.handling.mode=string on the connector, or send schemas`,
      );
    throw new BadMessage(
      what === 'weight'
        ? 'has a weight that is negative or not a number'
        : `has a bad sign: ${messageOf(error).split('. Use')[0]}`,
    );
  }
}

function variableDecimal(stored: Fields): string {
  if (typeof stored.scale === 'number' && typeof stored.value === 'string')
    return decimalText(stored.value, stored.scale);
  throw new BadMessage(
    'has bytes or a record where a sign or a weight should be, and no schema that makes a number of them',
  );
}
