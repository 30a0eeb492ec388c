import { GraphsondeError } from '../../core/errors.js';
import type { FileInput } from '../../io/bytes.js';
import { ID_HEADER, readTable } from '../../io/table.js';
import type { TextOptions } from '../../io/text.js';
import type { GraphBuilder } from '../../oracle/memory/graph-builder.js';
import type { Names } from '../../oracle/memory/names.js';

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
  const [header, ...rows] = await readTable(input, 'table of vertices', {
    ...options,
    warn: (warning) => warnings.push(warning),
  });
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
  const unknown = rows.filter((_, index) => vertices[index] === null).length;
  // Vertices without an edge are usual in such a table, but not as most of it.
  if (unknown > rows.length / 2)
    warnings.push(
      `${unknown} of the ${rows.length} rows in the table of vertices name none of the graph's.`,
    );
  if (described.size < names.count)
    warnings.push(
      `The table of vertices has rows for ${described.size} of the graph's ${names.count} vertices.`,
    );
  return warnings;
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
