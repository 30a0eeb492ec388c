import { fieldsOf, isObject, type Fields } from '../../io/json.js';
import { valueReaderFor, type ValueReader } from '../../oracle/weight-reader.js';
import { BadMessage, note, type Decoded, type EdgeEvent, type Notes } from '../events.js';
import type { StreamSettings } from '../options.js';
import { Identifier } from './identity.js';
import type { Around } from './interpreter.js';
import { getter, nameOf, timeOf, valueIn, type Getter } from './values.js';

const DELETES = new Set('delete deleted d del remove removed'.split(' '));
const UPSERTS = new Set([
  ...'upsert add insert create created update updated put set c u r'.split(' '),
  '',
]);
/** A flag that marks a row as deleted, or the time at which it was. */
const SET = /^(true|t|yes|y|1|\d{5,}(\.\d+)?|\d{4}-\d\d-\d\d.*)$/;
const UNSET = new Set(['false', 'f', 'no', 'n', '0', '']);

/** Debezium has put this header on every message since 3.2. */
const DEBEZIUM_HEADER = '__debezium.context.connectorName';

/** Reads a flat event or a table's row, by itself or in Debezium's envelope. */
export class RowInterpreter {
  private readonly reader: ValueReader | undefined;
  private readonly identifier: Identifier;
  private readonly get: Record<'source' | 'target' | 'sign' | 'op' | 'time', Getter>;

  constructor(private readonly settings: StreamSettings) {
    const { fields = {} } = settings;
    this.reader = valueReaderFor(settings);
    this.identifier = new Identifier(settings);
    this.get = {
      source: getter(fields.source ?? 'source'),
      target: getter(fields.target ?? 'target'),
      sign: getter(settings.weight ?? fields.sign ?? 'sign'),
      op: getter(fields.op ?? 'op'),
      time: fields.time
        ? getter(fields.time)
        : (record) => record.time ?? record.timestamp ?? record.ts,
    };
  }

  fromRow(row: Fields, around: Around): Decoded {
    const { __deleted: flag, __op: operation } = row;
    const flattened =
      (flag ?? operation ?? around.message.headers?.[DEBEZIUM_HEADER]) !== undefined ||
      around.key?.declared === true;
    const removed = flag === 'true' || flag === true || operation === 'd';
    const deleted = removed || this.isDeleted(row, around.notes);
    if (!flattened) {
      // A delete that names no edge means whatever was written under its key.
      const bare =
        deleted &&
        around.message.key &&
        !this.endsOf(row) &&
        this.identifier.identify(row, false, around).id === undefined;
      return bare ? 'tombstone' : this.eventOf(row, around, { deleted, captured: false });
    }
    note(around.notes, 'flattened');
    const order = orderOf({ lsn: row.__lsn ?? row.__source_lsn });
    return this.eventOf(row, around, {
      deleted,
      captured: true,
      order,
      sentAt: row.__source_ts_ms ?? row.__ts_ms,
    });
  }

  fromDebezium({ op, before, after, source, ts_ms: sentAt }: Fields, around: Around): Decoded {
    const order = orderOf(fieldsOf(source));
    if (op === 't') return { kind: 'truncate', order };
    if (op === 'm') return 'skip';
    if (!['c', 'u', 'r', 'd'].includes(op as string))
      throw new BadMessage('has an unknown operation');
    if (String(fieldsOf(source).snapshot).startsWith('first')) note(around.notes, 'snapshots');
    const row = op === 'd' ? { ...fieldsOf(before), ...around.key?.columns } : fieldsOf(after);
    // A table may have a column that happens to be named "op".
    const deleted =
      op === 'd' ||
      ((this.settings.fields?.op !== undefined || row.op === undefined) &&
        this.isDeleted(row, around.notes));
    const event = this.eventOf(row, around, { deleted, captured: true, order, sentAt });
    if (event.identity === 'ends' && this.settings.key === 'auto') note(around.notes, 'keyless');
    return isObject(before) ? { ...event, former: this.endsOf(before) } : event;
  }

  private eventOf(
    row: Fields,
    around: Around,
    {
      deleted,
      captured,
      order,
      sentAt,
    }: { deleted: boolean; captured: boolean; order?: number | undefined; sentAt?: unknown },
  ): EdgeEvent {
    const { get, settings } = this;
    const { id, identity, guessed } = this.identifier.identify(row, captured, around);
    const source = nameOf(get.source(row));
    const target = nameOf(get.target(row));
    const named = source !== undefined && target !== undefined;
    // A table's row whose end has become NULL is no longer an edge.
    const unlinked =
      !named && captured && [get.source(row), get.target(row)].every((end) => end !== undefined);
    if (!named && !((deleted || unlinked) && id !== undefined)) {
      throw new BadMessage(
        'has no source or no target; say where they are with --source-field and --target-field',
      );
    }
    // Where a table's delete holds only the key, its other columns read null or zero, and name no ends.
    const blind = !named || (deleted && captured && id !== undefined);
    return {
      kind: 'edge',
      id,
      identity,
      source: blind ? undefined : source,
      target: blind ? undefined : target,
      value: deleted || !named ? NaN : valueIn(get.sign(row), this.reader),
      time: settings.windowMs
        ? ((blind ? undefined : timeOf(get.time(row), settings.timeUnit)) ?? timeOf(sentAt, 'ms'))
        : undefined,
      order,
      former: blind && named ? [source, target] : undefined,
      guessed,
      outside: unlinked && !deleted,
    };
  }

  private endsOf(row: Fields): EdgeEvent['former'] {
    const [source, target] = [nameOf(this.get.source(row)), nameOf(this.get.target(row))];
    return source === undefined || target === undefined ? undefined : [source, target];
  }

  /** By a word such as "delete", by a flag, or by the time at which it was deleted. */
  private isDeleted(row: Fields, notes: Notes): boolean {
    const op = this.get.op(row);
    const given = this.settings.fields?.op !== undefined;
    if (
      !given &&
      isSet(row.deleted ?? row.is_deleted ?? row.isDeleted ?? row.deleted_at ?? row.deletedAt)
    )
      note(notes, 'softDeleted');
    if (op === undefined || op === null) return false;
    const word = String(op).toLowerCase();
    if (DELETES.has(word) || UPSERTS.has(word)) return DELETES.has(word);
    if (given && (UNSET.has(word) || SET.test(word))) return !UNSET.has(word);
    throw new BadMessage('has an operation that is neither "upsert" nor "delete"');
  }
}

function isSet(flag: unknown): boolean {
  return flag !== undefined && flag !== null && SET.test(String(flag).toLowerCase());
}

/** The position in the log of PostgreSQL, Oracle or MySQL, where there is one. */
function orderOf({ lsn, commit_scn: scn, file, pos }: Fields): number | undefined {
  const binlog =
    typeof file === 'string' ? Number(/\d+$/.exec(file)?.[0]) * 2 ** 32 + Number(pos) : undefined;
  return Number(lsn ?? scn ?? binlog) || undefined;
}
