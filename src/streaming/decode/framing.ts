import type { Message } from '../log.js';

/** A key or a value whose schema is in a registry. */
export interface Frame {
  /** `id` is 4 bytes before the body, and `long` 8. The others are named by a header. */
  readonly kind: 'id' | 'long' | 'globalId' | 'contentId' | 'guid';
  readonly id: string;
  readonly body: Buffer;
  /** For Protobuf, where a header tells which message of the schema it is: by name, or by encoded indexes. */
  readonly message?: string | Buffer | undefined;
  /** Set on Avro that is written as JSON. */
  readonly json?: boolean;
}

/** Finds any of Confluent's and Apicurio's ways to name a schema. */
export function frameOf(message: Message, part: 'key' | 'value'): Frame | undefined {
  const body = message[part];
  if (!body) return undefined;
  const header = (name: string): Buffer | undefined => {
    const found = message.headers?.[name];
    return Buffer.isBuffer(found) ? found : undefined;
  };
  for (const kind of ['globalId', 'contentId'] as const) {
    const id = header(`apicurio.${part}.${kind}`);
    if (id?.length !== 8) continue;
    const json = header(`apicurio.${part}.encoding`)?.toString() === 'JSON';
    return {
      kind,
      id: String(id.readBigInt64BE()),
      body,
      json,
      message: header(`apicurio.${part}.msgType`)?.toString(),
    };
  }
  const guid = header(`__${part}_schema_id`);
  if (guid && guid[0] === 1 && guid.length >= 17) {
    const id = guid.toString('hex', 1, 17).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    return { kind: 'guid', id, body, message: guid.subarray(17) };
  }
  if (body[0] !== 0 || body.length < 5) return undefined;
  // No registry gives out the id 0, so four zeros start one of 8 bytes.
  if (body.readUInt32BE(1) !== 0)
    return { kind: 'id', id: String(body.readUInt32BE(1)), body: body.subarray(5) };
  return body.length < 9
    ? undefined
    : { kind: 'long', id: String(body.readBigInt64BE(1)), body: body.subarray(9) };
}
