import { isUtf8 } from 'node:buffer';
import { fieldsOf, isObject, type Fields } from '../../io/json.js';
import { byConnectSchema } from './logical-types.js';

/** A message's key, decoded. */
export interface RowKey {
  /** The same however the key was serialised. Undefined if its schema could not be had. */
  readonly id: string | undefined;
  /** For a key with named columns. */
  readonly columns?: Fields;
  /** Set if its schema says that it is a table's primary key. */
  readonly declared?: boolean;
}

/** From a key that was parsed or decoded, with or without Connect's wrapper. Undefined if it is nested deeper. */
export function rowKeyOf(parsed: unknown): RowKey | undefined {
  const { schema, payload, schemaId } = fieldsOf(parsed);
  const wrapped = payload !== undefined && (schema ?? schemaId) !== undefined;
  const key = wrapped ? byConnectSchema(payload, schema) : parsed;
  if (!isObject(key)) return { id: String(key) };
  const values = Object.keys(key)
    .sort()
    .map((name) => key[name]);
  if (values.length === 0 || values.some((value) => isObject(value) && !Buffer.isBuffer(value)))
    return undefined;
  return {
    id: joinedId(values),
    columns: key,
    declared: String(fieldsOf(schema).name).endsWith('.Key'),
  };
}

/** Text, with or without JSON's quotes, or else bytes. */
export function plainKeyOf(key: Buffer): RowKey {
  return { id: isUtf8(key) ? key.toString().replace(/^"(.*)"$/s, '$1') : key.toString('hex') };
}

/** One value is its own id, so that a key's column and the same field of a row agree. */
export function joinedId(values: readonly unknown[]): string {
  const texts = values.map((value) =>
    Buffer.isBuffer(value) ? value.toString('base64') : String(value),
  );
  return texts.length === 1 ? texts[0]! : JSON.stringify(texts);
}
