import { messageOf } from '../../core/errors.js';
import { pause } from '../../core/waiting.js';
import { parseSafely } from '../../io/json.js';
import { BadMessage } from '../events.js';
import type { Frame } from './framing.js';
import { byJsonSchema } from './logical-types.js';
import type { RegisteredSchema, SchemaRegistry } from './registry.js';

/** Decodes the body of a frame. It may throw anything. */
export type BodyReader = (frame: Frame) => unknown;

/** Garbage that starts with a zero byte must not make us ask for, or remember, endless ids. */
const MOST_SCHEMAS = 1000;
const MOST_MISSES = 20;
/** A replica of a registry may learn of a schema a moment after the producer did. */
const LATE_SCHEMA_MS = 1000;
const MOST_WAITS = 3;

const nameOfSchema = ({ kind, id }: Frame): string => `${kind} ${id}`;

/** The readers of a topic's keys, or of its values. A schema that the registry lacks is asked for again with each batch. */
export class Schemas {
  /** A text says why a schema cannot be used. */
  private readonly readers = new Map<string, BodyReader | string>();
  private readonly waitedFor = new Set<string>();

  constructor(private readonly registry: SchemaRegistry) {}

  /** Fetches what these frames need, so that `read` need not wait. */
  async prepare(frames: Iterable<Frame | undefined>): Promise<void> {
    const missed = new Set<string>();
    for (const frame of frames) {
      if (!frame) continue;
      const name = nameOfSchema(frame);
      if (this.readers.has(name) || missed.has(name)) continue;
      if (missed.size >= MOST_MISSES || this.readers.size >= MOST_SCHEMAS) return;
      let schema = await this.registry.find(frame);
      if (!schema && !this.waitedFor.has(name) && this.waitedFor.size < MOST_WAITS) {
        this.waitedFor.add(name);
        await pause(LATE_SCHEMA_MS, undefined);
        schema = await this.registry.find(frame);
      }
      if (!schema) {
        missed.add(name);
        continue;
      }
      this.waitedFor.delete(name);
      this.readers.set(
        name,
        await readerOf(schema).catch(
          (error: unknown) =>
            `has a schema that cannot be used (${messageOf(error).slice(0, 100)})`,
        ),
      );
    }
  }

  read(frame: Frame): unknown {
    const reader =
      this.readers.get(nameOfSchema(frame)) ??
      `names the schema ${frame.id}, which the registry does not have`;
    if (typeof reader === 'string') throw new BadMessage(reader);
    try {
      return reader(frame);
    } catch (error) {
      throw error instanceof BadMessage ? error : new BadMessage('does not match its schema');
    }
  }
}

async function readerOf(schema: RegisteredSchema): Promise<BodyReader> {
  if (schema.type === 'AVRO') return (await import('./avro.js')).avroReader(schema);
  if (schema.type === 'PROTOBUF') return (await import('./protobuf.js')).protobufReader(schema);
  if (schema.type !== 'JSON') throw new Error(`its type is ${String(schema.type)}`);
  const parsed: unknown = JSON.parse(schema.text);
  return ({ body }) => byJsonSchema(parseSafely(String(body)), parsed);
}
