import { isUtf8 } from 'node:buffer';
import { invalidOption } from '../../core/validate.js';
import { parseExactly } from '../../io/json.js';
import { BadMessage, type Decoded } from '../events.js';
import type { Message } from '../log.js';
import type { StreamSettings } from '../options.js';
import type { AvroReader } from './avro.js';
import { parseDelimited } from './delimited.js';
import { Interpreter } from './interpreter.js';
import { INEXACT } from './values.js';

const OPENING_BRACE = 0x7b;

/** Turns the bytes of a message into an edge event, or throws a `BadMessage`. */
export class Decoder {
  private readonly interpreter: Interpreter;
  private avro: AvroReader | undefined;

  constructor(private readonly settings: StreamSettings) {
    if (settings.format === 'avro' && !settings.schemaRegistry)
      throw invalidOption('Avro needs the URL of its schema registry.');
    this.interpreter = new Interpreter(settings);
  }

  /** To be awaited for each batch before its messages are decoded. */
  async prepare(messages: readonly Message[]): Promise<void> {
    const { schemaRegistry } = this.settings;
    if (!schemaRegistry) return;
    this.avro ??= new (await import('./avro.js')).AvroReader(schemaRegistry);
    await this.avro.prepare(messages.flatMap(({ value }) => (value?.[0] === 0 ? [value] : [])));
  }

  decode(value: Buffer): Decoded {
    const { interpreter } = this;
    const { format } = this.settings;
    if (format === 'avro' || (format === 'auto' && value[0] === 0)) {
      if (!this.avro)
        throw new BadMessage('looks like Avro; give its registry with --schema-registry');
      return interpreter.interpret(this.avro.read(value));
    }
    let text = value.toString();
    // Different ids would merge if their undecodable bytes were all read as the same character.
    if (text.includes('\ufffd') && !isUtf8(value)) throw new BadMessage('is not UTF-8');
    if (value[0] !== OPENING_BRACE) text = text.trim();
    if (format === 'delimited' || (format === 'auto' && text[0] !== '{')) {
      const record = parseDelimited(text, format === 'delimited');
      return record ? interpreter.interpret(record) : 'skip';
    }
    try {
      return interpreter.interpret(parseJson(text, JSON.parse));
    } catch (error) {
      if (error !== INEXACT) throw error;
      return interpreter.interpret(parseJson(text, parseExactly));
    }
  }
}

function parseJson(text: string, parse: (text: string) => unknown): unknown {
  try {
    return parse(text);
  } catch {
    throw new BadMessage('is not valid JSON');
  }
}
