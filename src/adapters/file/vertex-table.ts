import { CsvError, parse } from 'csv-parse/sync';
import { GraphsondeError } from '../../core/errors.js';
import { BLANKS } from '../../io/fields.js';
import { readText, type FileInput, type TextOptions } from '../../io/text.js';
import type { GraphBuilder } from '../../oracle/memory/graph-builder.js';
import type { Names } from '../../oracle/memory/names.js';
import { wholeText } from './formats/format.js';
import { detectDelimiter } from './layout.js';

const MOST_MEGABYTES = 250;
const SAMPLE_LINES = 200;
/** Headers that say that their column names the vertices. */
const ID_HEADER = /^(id|key|node|vertex|node_?id|vertex_?id)$|:ID\b/i;

/**
 * Adds the properties in a table of vertices to the graph that has been read. It adds no vertex, so
 * describing a graph does not change it. Gives warnings.
 */
export async function readVertexTable(
  input: FileInput,
  { names, properties }: GraphBuilder,
  options: TextOptions,
): Promise<string[]> {
  const warnings: string[] = [];
  const chunks = readText(input, { ...options, warn: (warning) => warnings.push(warning) });
  const [header, ...rows] = rowsIn(await wholeText(chunks, 'vertex table', MOST_MEGABYTES));
  if (!header || rows.length === 0) throw unusable('needs a header, and a row for each vertex');
  const { column: idColumn, vertices } = findNames(header, rows, names);
  const labelColumn = header.findIndex((name) => /^:LABEL$/i.test(name));
  // neo4j-admin's headers add a type, as in "age:int".
  const columns = header
    .map((name, column) => ({ name: name.replace(/(?<=.):[\w[\]]+(\(.*\))?$/, ''), column }))
    .filter(({ name, column }) => name !== '' && column !== idColumn && column !== labelColumn);
  const described = new Map<number, string>();
  rows.forEach((row, index) => {
    const vertex = vertices[index]!;
    if (vertex === null) return;
    const values = JSON.stringify([columns.map(({ column }) => row[column]), row[labelColumn]]);
    if ((described.get(vertex) ?? values) !== values)
      throw unusable(
        `has two different rows for ${JSON.stringify(row[idColumn])}, and needs one for each vertex`,
      );
    described.set(vertex, values);
    properties.add(
      vertex,
      Object.fromEntries(columns.map(({ name, column }) => [name, row[column]])),
    );
    properties.addLabels(vertex, row[labelColumn]?.split(';'));
  });
  properties.defaults = columns.map(({ name }) => name);
  if (described.size < names.count)
    warnings.push(
      `The table of vertices has rows for ${described.size} of the graph's ${names.count} vertices.`,
    );
  return warnings;
}

/** The header and the rows below it, without titles and blank rows. */
function rowsIn(text: string): string[][] {
  const lines = text.split(/\r\n?|\n/, SAMPLE_LINES).filter((line) => /[^\s,;]/.test(line));
  const delimiter = detectDelimiter(lines);
  try {
    const rows = parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      trim: delimiter !== '\t' && delimiter !== BLANKS,
    }).map((row) => row.map((cell) => cell.trim()));
    const filled = rows.filter((row) => row.some(Boolean));
    const header = filled.findIndex(
      (row) => row.filter(Boolean).length > 1 && !/^[#%] /.test(row[0]!),
    );
    return header < 0 ? [] : filled.slice(header);
  } catch (error) {
    throw error instanceof CsvError
      ? unusable(`has misplaced quotes near line ${error.lines}`)
      : error;
  }
}

/** The column that names the vertices: one whose header says so, or else the one that names most of them. */
function findNames(
  header: readonly string[],
  rows: readonly string[][],
  names: Names,
): { column: number; vertices: (number | null)[] } {
  // macOS writes accents as separate characters, so the two files may differ in that alone.
  const find = (name: string): number | null =>
    names.find(name) ?? names.find(name.normalize('NFC')) ?? names.find(name.normalize('NFD'));
  const candidates = header.map((title, column) => {
    const space = /:ID\((.+)\)/i.exec(title)?.[1];
    const vertices = rows.map(
      ({ [column]: name = '' }) =>
        (space === undefined ? null : find(`${space}:${name}`)) ?? find(name),
    );
    const found = new Set(vertices.filter((vertex) => vertex !== null)).size;
    // pandas and R write their row numbers under an empty header.
    const rank = found === 0 ? 0 : ID_HEADER.test(title) ? 3 : title === '' ? 1 : 2;
    return { column, vertices, found, rank };
  });
  const most = Math.max(...candidates.map(({ found }) => found));
  const best = candidates
    .filter(({ found }) => found >= most / 2)
    .reduce((one, other) => ((other.rank - one.rank || other.found - one.found) > 0 ? other : one));
  if (best.found === 0) throw unusable("has no column with the graph's vertex names");
  if (names.find(header[best.column]!) !== null && !ID_HEADER.test(header[best.column]!))
    throw unusable('starts with a vertex, and needs a header above it');
  return best;
}

function unusable(problem: string): GraphsondeError {
  return new GraphsondeError(
    'FILE_MALFORMED',
    `The table of vertices ${problem}. It should look like "id,country", then "17,FR".`,
  );
}
