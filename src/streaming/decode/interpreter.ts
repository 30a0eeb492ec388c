import { fieldsOf, isObject, type Fields } from '../../io/json.js';
import { BadMessage, type Decoded, type Notes } from '../events.js';
import type { Message } from '../log.js';
import type { StreamSettings } from '../options.js';
import type { RowKey } from './keys.js';
import { byConnectSchema } from './logical-types.js';
import { fromCapture, fromStreams } from './neo4j-events.js';
import { Neo4jInterpreter } from './neo4j-interpreter.js';
import { RowInterpreter } from './rows.js';
import { ENVELOPE_PATH, getter, type Getter } from './values.js';

/** What there is to know of a record besides its fields. */
export interface Around {
  readonly message: Pick<Message, 'key' | 'headers'>;
  readonly key: RowKey | undefined;
  readonly notes: Notes;
}

/** Finds the edge in a parsed message, whichever producer's envelope it came in. */
export class Interpreter {
  private readonly rows: RowInterpreter;
  private readonly neo4j: Neo4jInterpreter;
  /** The paths to the ends that the user has given, unless they lead into an envelope. */
  private readonly givenEnds: readonly Getter[];

  constructor(settings: StreamSettings) {
    this.rows = new RowInterpreter(settings);
    this.neo4j = new Neo4jInterpreter(settings);
    const paths = [settings.fields?.source, settings.fields?.target].filter(
      (path) => path !== undefined,
    );
    this.givenEnds = paths.filter((path) => !ENVELOPE_PATH.exec(path)![0]).map(getter);
  }

  interpret(record: unknown, around: Around): Decoded {
    if (!isObject(record) || Array.isArray(record)) throw new BadMessage('is not an object');
    if (this.hasGivenEnds(record)) return this.rows.fromRow(record, around);
    const { payload } = record;
    if (payload !== undefined) {
      // neo4j-streams has `schema` and `payload` too, so `meta` must be looked for first.
      if (fieldsOf(record.meta).operation !== undefined)
        return this.neo4j.interpret(fromStreams(record), around.notes);
      if (record.schema !== undefined || record.schemaId !== undefined)
        return payload === null
          ? 'tombstone'
          : this.interpret(byConnectSchema(payload, record.schema), around);
    }
    const event = isObject(record.event) ? record.event : record;
    if (event.eventType !== undefined && event.elementId !== undefined)
      return this.neo4j.interpret(fromCapture(record), around.notes);
    return isDebezium(record)
      ? this.rows.fromDebezium(record, around)
      : this.rows.fromRow(record, around);
  }

  private hasGivenEnds(record: Fields): boolean {
    const { givenEnds } = this;
    return (
      givenEnds.length > 0 &&
      givenEnds.every((get) => !['object', 'undefined'].includes(typeof get(record)))
    );
  }
}

function isDebezium({ op, before, after, source, target }: Fields): boolean {
  return (
    typeof op === 'string' &&
    op.length === 1 &&
    (after !== undefined || before !== undefined || (isObject(source) && target === undefined))
  );
}
