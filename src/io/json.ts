import { isInteger, parse } from 'lossless-json';

export type Fields = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** The fields of `value`, or none. */
export function fieldsOf(value: unknown): Fields {
  return isObject(value) ? value : {};
}

/** Several times slower than `JSON.parse`, but an integer beyond 2^53 becomes a BigInt and keeps its digits. */
export function parseExactly(text: string): unknown {
  return parse(text, null, (digits) =>
    isInteger(digits) && !Number.isSafeInteger(Number(digits)) ? BigInt(digits) : Number(digits),
  );
}

/** Like `parseExactly`, but quick where no number is long enough to need it. */
export function parseSafely(text: string): unknown {
  return /\d{16}/.test(text) ? parseExactly(text) : JSON.parse(text);
}
