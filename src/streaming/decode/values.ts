import { fieldsOf, type Fields } from '../../io/json.js';
import { BadMessage } from '../events.js';

/** Bounds what one event can add to a sketch. */
const LONGEST_NAME = 1024;
/** Smaller times are seconds: as milliseconds they would lie before 1974. */
const MOST_SECONDS = 1e11;

/** Thrown to have a message parsed again, more slowly, with its large integers intact. */
export const INEXACT = new BadMessage('has an id that is not an exact integer or a string');

/** Reads a dotted path. A field that has the whole path as its name wins. */
export function getter(path: string): (record: Fields) => unknown {
  const steps = path.split('.');
  if (steps.length === 1) return (record) => record[path];
  return (record) =>
    record[path] ?? steps.reduce<unknown>((value, step) => fieldsOf(value)[step], record);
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

/** Seconds, milliseconds, microseconds or ISO 8601, as milliseconds. A time without a zone is UTC. */
export function timeOf(value: unknown): number | undefined {
  if (value === undefined || value === null || value === '') return undefined;
  let time = Number(value);
  if (typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value)) {
    time = Date.parse(
      /:\d\d(\.\d+)?$/.test(value) && !/[+-]\d\d:\d\d$/.test(value)
        ? `${value}Z`
        : value.replace(/\[.*\]$/, ''),
    );
  } else if (time < MOST_SECONDS) {
    time *= 1000;
  }
  if (!(time >= 0 && time < Infinity))
    throw new BadMessage('has a time that is neither a number nor ISO 8601');
  while (time > 1000 * MOST_SECONDS) time /= 1000;
  return time;
}
