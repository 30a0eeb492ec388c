import avro from 'avsc';
import { GraphsondeError, messageOf } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';
import { splitCredentials } from '../../io/http.js';
import { BadMessage } from '../events.js';

/** A zero byte and the schema's id come before the body. */
const HEADER_BYTES = 5;
const TIMEOUT_MS = 10_000;
/** Garbage that starts with a zero byte must not make us ask for, or remember, endless ids. */
const MOST_SCHEMAS = 1000;

interface Registered {
  readonly schema: string;
  readonly schemaType?: string;
  readonly references?: readonly { readonly subject: string; readonly version: number }[];
}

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

/** Decodes Confluent's Avro framing, with schemas from a registry. */
export class AvroReader {
  /** Null for an id that the registry does not know as an Avro schema. */
  private readonly types = new Map<number, avro.Type | null>();
  private readonly base: string;
  private readonly headers: Record<string, string>;

  constructor(registry: string) {
    if (!/^https?:/i.test(registry) || !URL.canParse(registry))
      throw invalidOption('The schema registry must be an http:// or https:// URL.');
    const { url, headers } = splitCredentials(registry);
    this.base = url.origin + url.pathname.replace(/\/$/, '');
    this.headers = headers;
  }

  /** Fetches the schemas that these messages need, so that `read` need not wait. */
  async prepare(values: Iterable<Buffer>): Promise<void> {
    for (const value of values) {
      const id = value.length >= HEADER_BYTES ? value.readUInt32BE(1) : undefined;
      if (id === undefined || this.types.has(id) || this.types.size >= MOST_SCHEMAS) continue;
      this.types.set(id, await this.load(`/schemas/ids/${id}`, { long: EXACT_LONG }, new Set()));
    }
  }

  read(value: Buffer): unknown {
    const type = value.length >= HEADER_BYTES ? this.types.get(value.readUInt32BE(1)) : null;
    if (!type) throw new BadMessage('names no Avro schema that the registry knows');
    try {
      return withoutUnions(type.fromBuffer(value.subarray(HEADER_BYTES)));
    } catch {
      throw new BadMessage('does not match its Avro schema');
    }
  }

  private async load(
    path: string,
    registry: Record<string, avro.Type>,
    loaded: Set<string>,
  ): Promise<avro.Type | null> {
    loaded.add(path);
    const found = await this.request(path);
    if (!found || (found.schemaType ?? 'AVRO') !== 'AVRO') return null;
    for (const { subject, version } of found.references ?? []) {
      const reference = `/subjects/${encodeURIComponent(subject)}/versions/${version}`;
      if (!loaded.has(reference)) await this.load(reference, registry, loaded);
    }
    try {
      return avro.Type.forSchema(JSON.parse(found.schema) as avro.Schema, {
        registry,
        wrapUnions: true,
      });
    } catch {
      return null;
    }
  }

  /** A registry that is down is an error of the run, not of the message. */
  private async request(path: string): Promise<Registered | null> {
    try {
      const response = await fetch(this.base + path, {
        headers: this.headers,
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      if (response.status === 404) return null;
      if (!response.ok) throw new Error(`status ${response.status}`);
      return (await response.json()) as Registered;
    } catch (error) {
      throw new GraphsondeError(
        'SCHEMA_REGISTRY',
        `Cannot get a schema from ${this.base} (${messageOf(error)}). Check its URL and credentials.`,
        { cause: error },
      );
    }
  }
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
