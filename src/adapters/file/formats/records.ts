import { GraphsondeError } from '../../../core/errors.js';
import { valueAt } from '../../../core/options.js';
import { fieldsOf, isObject, type Fields } from '../../../io/json.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import { SAMPLE_ROWS } from '../sample.js';
import { columnsOf } from '../table-columns.js';
import { TableReader } from '../table-reader.js';
import type { Details, ParserOptions } from './format.js';

/** Reads a table of edges whose rows are parsed already: objects, or lists under `names`. */
export async function readRecords(
  batches: AsyncIterable<readonly unknown[]> | Iterable<readonly unknown[]>,
  builder: GraphBuilder,
  options: ParserOptions,
  names?: readonly string[],
): Promise<Details> {
  let waiting: unknown[] = [];
  let table: { reader: TableReader; paths: readonly (readonly string[])[] } | undefined;
  let number = 0;
  const addWaiting = (): TableReader => {
    const { reader, paths } = (table ??= begin(
      waiting.slice(0, SAMPLE_ROWS),
      builder,
      options,
      names,
    ));
    for (const record of waiting) {
      number++;
      const cells = paths.map((path) => cellIn(record, path));
      const problem = cells.some(Boolean)
        ? reader.add(cells)
        : 'is empty, or has other fields than the first ones';
      if (problem)
        throw new GraphsondeError(
          'FILE_MALFORMED',
          `Record ${number} ${problem}. Mend it, or set --source-column and --target-column.`,
        );
    }
    waiting = [];
    return reader;
  };
  for await (const batch of batches) {
    waiting = waiting.concat(batch);
    if (table || waiting.length >= SAMPLE_ROWS) addWaiting();
  }
  return addWaiting().details;
}

function begin(
  sample: readonly unknown[],
  builder: GraphBuilder,
  options: ParserOptions,
  names: readonly string[] | undefined,
): { reader: TableReader; paths: string[][] } {
  const paths = new Map<string, string[]>();
  for (const record of sample) {
    for (const [key, value] of Object.entries(fieldsOf(record))) {
      const name = Array.isArray(record) ? (names?.[Number(key)] ?? key) : key;
      // An object that is not a node holds further columns, as "properties" or "data" do.
      if (
        isObject(value) &&
        !Array.isArray(value) &&
        !(value instanceof Date) &&
        !ArrayBuffer.isView(value) &&
        (idOf(value) === undefined || 'startNodeElementId' in value)
      ) {
        const inner = isObject(value.properties) ? [key, 'properties'] : [key];
        for (const field of Object.keys(fieldsOf(valueAt(record, inner))))
          paths.set(`${name}.${field}`, [...inner, field]);
      } else if (!paths.has(name)) {
        paths.set(name, [key]);
      }
    }
  }
  const header = Array.isArray(sample[0]) && !names ? null : [...paths.keys()];
  const rows = sample.map((record) => [...paths.values()].map((path) => cellIn(record, path)));
  const columns = columnsOf(sample.length > 0 ? header : null, rows, options);
  columns.warnings.forEach(options.warn);
  return { reader: new TableReader(columns, builder), paths: [...paths.values()] };
}

/** Of a node, as Neo4j Browser and others write one. */
function idOf({ elementId, identity, id }: Fields): unknown {
  return elementId ?? identity ?? id;
}

function cellIn(record: unknown, path: readonly string[]): string {
  const value = valueAt(record, path);
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  const plain = isObject(value) && !Array.isArray(value) ? idOf(value) : value;
  return plain === null || plain === undefined || Number.isNaN(plain) ? '' : String(plain).trim();
}
