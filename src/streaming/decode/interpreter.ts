import { messageOf } from '../../core/errors.js';
import { fieldsOf, isObject, type Fields } from '../../io/json.js';
import { listOf } from '../../oracle/property-graph.js';
import { valueReaderFor, WeightReader, type ValueReader } from '../../oracle/weight-reader.js';
import { BadMessage, type Decoded, type EdgeEvent } from '../events.js';
import type { StreamSettings } from '../options.js';
import { fromCapture, fromStreams, type RelationshipChange } from './neo4j-events.js';
import { getter, nameOf, timeOf } from './values.js';

const DELETES = new Set(['delete', 'deleted', 'd', 'del', 'remove', 'removed']);
const UPSERTS = new Set([
  'upsert',
  'add',
  'insert',
  'create',
  'created',
  'update',
  'updated',
  'put',
  'set',
  'c',
  'u',
  'r',
  '',
]);

type Getter = (record: Fields) => unknown;

/** Finds the edge in a parsed message, whichever producer's envelope it came in. */
export class Interpreter {
  private readonly reader: ValueReader | undefined;
  private readonly labels: readonly string[];
  private readonly idProperties: readonly string[];
  private readonly get: Record<'source' | 'target' | 'sign' | 'id' | 'op' | 'time', Getter>;
  private readonly signTypes: readonly string[];

  constructor(private readonly options: StreamSettings) {
    const { fields = {}, signs } = options;
    this.reader = valueReaderFor(options);
    this.labels = listOf(options.label, options.labels);
    this.idProperties = listOf(options.idProperty);
    this.signTypes = [...(signs?.positiveTypes ?? []), ...(signs?.negativeTypes ?? [])];
    this.get = {
      source: getter(fields.source ?? 'source'),
      target: getter(fields.target ?? 'target'),
      sign: getter(options.weight ?? fields.sign ?? 'sign'),
      id: getter(fields.id ?? 'id'),
      op: getter(fields.op ?? 'op'),
      time: fields.time
        ? getter(fields.time)
        : (record) => record.time ?? record.timestamp ?? record.ts,
    };
  }

  interpret(record: unknown): Decoded {
    if (!isObject(record) || Array.isArray(record)) throw new BadMessage('is not an object');
    if (record.payload !== undefined) {
      // neo4j-streams has `schema` and `payload` too, so `meta` must be looked for first.
      if (fieldsOf(record.meta).operation !== undefined) return this.fromNeo4j(fromStreams(record));
      if (record.schema !== undefined)
        return record.payload === null ? 'skip' : this.interpret(record.payload);
    }
    const event = isObject(record.event) ? record.event : record;
    if (event.eventType !== undefined && event.elementId !== undefined)
      return this.fromNeo4j(fromCapture(record));
    if (
      typeof record.op === 'string' &&
      (record.after !== undefined || record.before !== undefined || isObject(record.source))
    ) {
      return this.fromDebezium(record);
    }
    return this.fromRow(
      record,
      record.__deleted === 'true' || record.__deleted === true || this.isDelete(record),
    );
  }

  private isDelete(record: Fields): boolean {
    const op = this.get.op(record);
    if (op === undefined || op === null) return false;
    const word = String(op).toLowerCase();
    if (DELETES.has(word) || UPSERTS.has(word)) return DELETES.has(word);
    throw new BadMessage('has an operation that is neither "upsert" nor "delete"');
  }

  private fromDebezium(record: Fields): Decoded {
    if (record.op === 't') return 'truncate';
    if (record.op === 'm') return 'skip';
    if (!['c', 'u', 'r', 'd'].includes(record.op as string))
      throw new BadMessage('has an unknown operation');
    const deleted = record.op === 'd';
    const row = fieldsOf(deleted ? record.before : record.after);
    // `before` may hold only the key; its other columns are then null or zero, and name no ends.
    const id = deleted ? nameOf(this.get.id(row)) : undefined;
    if (id === undefined) return this.fromRow(row, deleted, record.ts_ms);
    return {
      id,
      source: undefined,
      target: undefined,
      value: NaN,
      time: this.timeOf(record.ts_ms),
      rank: undefined,
    };
  }

  private fromRow(row: Fields, deleted: boolean, fallbackTime?: unknown): EdgeEvent {
    const { get } = this;
    const id = nameOf(get.id(row));
    const source = nameOf(get.source(row));
    const target = nameOf(get.target(row));
    const named = source !== undefined && target !== undefined;
    if (!named && !(deleted && id !== undefined)) {
      throw new BadMessage(
        'has no source or no target; say where they are with --source-field and --target-field',
      );
    }
    const value = deleted ? NaN : this.valueOf(get.sign(row));
    const time = this.options.windowMs ? timeOf(get.time(row) ?? fallbackTime) : undefined;
    return {
      id,
      source: named ? source : undefined,
      target: named ? target : undefined,
      value,
      time,
      rank: undefined,
    };
  }

  private fromNeo4j(change: RelationshipChange | null): Decoded {
    if (!change) return 'skip';
    const { types = this.signTypes, signs } = this.options;
    const idProperty = this.idProperties.length > 0;
    const type = String(change.type);
    const labelled = change.ends.every(
      ({ labels }) => this.labels.length === 0 || hasAny(labels, this.labels),
    );
    const deleted = change.operation === 'delete';
    if ((types.length > 0 && !types.includes(type)) || (!labelled && !deleted)) return 'skip';
    const [source, target] = change.ends.map((end) =>
      idProperty ? this.keyOf(end) : nameOf(end.id),
    );
    if (source === undefined || target === undefined) {
      throw new BadMessage(
        idProperty
          ? 'has an end without the id property among its keys'
          : 'has an end without an id',
      );
    }
    const sign =
      this.signTypes.length > 0
        ? !signs?.negativeTypes?.includes(type)
        : this.get.sign(change.after);
    // An update may hold only what changed. Without a sign before or after, the sign did not.
    if (
      this.reader &&
      change.operation === 'update' &&
      (sign ?? this.get.sign(change.before) ?? null) === null
    )
      return 'skip';
    const value = deleted ? NaN : this.valueOf(sign);
    return {
      id: nameOf(change.id),
      source,
      target,
      value,
      time: this.timeOf(change.time),
      rank: change.rank,
    };
  }

  /** An end's name, by the first id property that fits it. */
  private keyOf({ labels, keys }: RelationshipChange['ends'][number]): string | undefined {
    for (const property of this.idProperties) {
      const [label = '', key = ''] = property.split(/\.(.*)/s);
      const scoped = hasAny(labels, [label]) ? nameOf(keys[key]) : undefined;
      const name = nameOf(keys[property]) ?? (scoped && `${label}:${scoped}`);
      if (name !== undefined) return name;
    }
    return undefined;
  }

  private timeOf(value: unknown): number | undefined {
    return this.options.windowMs ? timeOf(value) : undefined;
  }

  private valueOf(sign: unknown): number {
    try {
      return this.reader ? this.reader.valueOf(sign) : 1;
    } catch (error) {
      if (this.reader instanceof WeightReader)
        throw new BadMessage('has a weight that is negative or not a number');
      throw new BadMessage(`has a bad sign: ${messageOf(error).split('. Use')[0]}`);
    }
  }
}

function hasAny(labels: unknown, wanted: readonly string[]): boolean {
  return Array.isArray(labels) && wanted.some((label) => labels.includes(label));
}
