import { isUtf8 } from 'node:buffer';
import { ifPossible } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';
import { parseExactly, parseSafely } from '../../io/json.js';
import { BadMessage, type Decoded, type Notes } from '../events.js';
import type { Message } from '../log.js';
import type { StreamSettings } from '../options.js';
import { parseDelimited } from './delimited.js';
import { frameOf, type Frame } from './framing.js';
import { Interpreter } from './interpreter.js';
import { plainKeyOf, rowKeyOf, type RowKey } from './keys.js';
import { SchemaRegistry } from './registry.js';
import { Schemas } from './schemas.js';
import { INEXACT } from './values.js';

const OPENING_BRACE = 0x7b;

/** Turns the bytes of a message into an edge event, or throws a `BadMessage`. */
export class Decoder {
  readonly interpreter: Interpreter;
  private readonly schemas: { readonly key: Schemas; readonly value: Schemas } | undefined;

  constructor(private readonly settings: StreamSettings) {
    if (settings.format === 'avro' && !settings.schemaRegistry)
      throw invalidOption('Avro needs the URL of its schema registry.');
    this.interpreter = new Interpreter(settings);
    const registry = settings.schemaRegistry
      ? new SchemaRegistry(settings.schemaRegistry)
      : undefined;
    this.schemas = registry && { key: new Schemas(registry), value: new Schemas(registry) };
  }

  /** To be awaited for each batch before its messages are decoded. */
  async prepare(messages: readonly Message[]): Promise<void> {
    await this.schemas?.value.prepare(messages.map((message) => frameOf(message, 'value')));
    await this.schemas?.key.prepare(messages.map(keyFrameOf));
  }

  /** Undefined for a key that is mere text or bytes, which is only decoded where it is needed. */
  keyOf(message: Message): RowKey | undefined {
    const { key } = message;
    const frame = this.schemas && keyFrameOf(message);
    if (frame)
      return (
        ifPossible(() => rowKeyOf(this.schemas!.key.read(frame)) ?? plainKeyOf(key!)) ?? {
          id: undefined,
        }
      );
    return key?.[0] === OPENING_BRACE
      ? ifPossible(() => rowKeyOf(parseSafely(key.toString())))
      : undefined;
  }

  /** `key` is what `keyOf` gave. */
  decode(message: Message, key: RowKey | undefined, notes: Notes): Decoded {
    const { interpreter } = this;
    const { format } = this.settings;
    let { value } = message;
    if (value === null) return 'tombstone';
    const around = { message, key, notes };
    const mayBeFramed =
      format === 'avro' || (format === 'auto' && (value[0] === 0 || this.schemas));
    const frame = mayBeFramed ? frameOf(message, 'value') : undefined;
    if (frame && this.schemas) return interpreter.interpret(this.schemas.value.read(frame), around);
    // JSON can do without its schema.
    if (frame?.body[0] === OPENING_BRACE && frame.body[1] === 0x22) value = frame.body;
    else if (format === 'avro' || (format === 'auto' && value[0] === 0))
      throw new BadMessage(
        this.schemas
          ? 'names no schema'
          : 'looks like Avro or Protobuf; give its registry with --schema-registry',
      );
    let text = value.toString();
    // Different ids would merge if their undecodable bytes were all read as the same character.
    if (text.includes('\ufffd') && !isUtf8(value)) throw new BadMessage('is not UTF-8');
    if (value[0] !== OPENING_BRACE) text = text.trim();
    if (text === 'null') return 'tombstone';
    if (format === 'delimited' || (format === 'auto' && text[0] !== '{')) {
      const record = parseDelimited(text, format === 'delimited');
      return record ? interpreter.interpret(record, around) : 'skip';
    }
    try {
      return interpreter.interpret(parseJson(text, JSON.parse), around);
    } catch (error) {
      if (error !== INEXACT) throw error;
      return interpreter.interpret(parseJson(text, parseExactly), around);
    }
  }
}

/** A binary number starts with a zero byte too, so a key only counts as framed beside a value that is. */
function keyFrameOf(message: Message): Frame | undefined {
  return message.value && !frameOf(message, 'value') ? undefined : frameOf(message, 'key');
}

function parseJson(text: string, parse: (text: string) => unknown): unknown {
  try {
    return parse(text);
  } catch {
    throw new BadMessage('is not valid JSON');
  }
}
