import { isHeader } from '../../io/columns.js';
import { HEADER_DEPTH, isNumber, MISSING } from '../../io/fields.js';
import { DATE } from './column-profile.js';
import { damaged } from './formats/format.js';
import type { FileOptions } from './options.js';
import { MATRIX_MARKET, type Row, type Sample } from './sample.js';
import { columnsOf, type TableColumns } from './table-columns.js';

/** How to read the rows of a file. */
export interface Layout extends TableColumns {
  readonly delimiter: string;
  /** The index of the first line that can be an edge. */
  readonly firstLine: number;
  /** What a Matrix Market file declares. */
  readonly matrix: {
    readonly rows: number;
    readonly columns: number;
    readonly entries: number;
  } | null;
  /** The ends of a first row that is taken for an edge, but might be a header. */
  readonly doubtfulRow: readonly string[] | null;
  /** A first row of two whole numbers, which may count the vertices and the edges. */
  readonly counts: readonly number[] | null;
}

/** Works out the layout from the start of a file. */
export function detectLayout({ lines, rows, delimiter }: Sample, options: FileOptions): Layout {
  const size = MATRIX_MARKET.test(lines[0] ?? '') ? rows[0] : undefined;
  const [height = 0, width = 0, entries = 0] = size?.fields.map(Number) ?? [];
  if (size && !(size.fields.length === 3 && [height, width, entries].every(Number.isInteger)))
    throw damaged(
      'Matrix Market',
      'needs a line with its rows, columns and entries below its banner',
    );
  const { header, body } = size ? { header: null, body: 1 } : findBody(rows, options);
  const edges = rows.slice(body).map(({ fields }) => fields);
  const konect = /^%\s*(bip|a?sym)\b/i.exec(lines[0] ?? '')?.[1]?.toLowerCase();
  const columns = columnsOf(header, edges, options, {
    declared: !!(size ?? konect),
    bipartite: size ? height !== width : konect === 'bip',
  });
  const ends = [columns.source, columns.target].flatMap((column) => edges[0]?.[column] ?? []);
  const undecided = !header && options.header === undefined && ends.length > 0;
  return {
    ...columns,
    delimiter,
    firstLine: body > 0 ? rows[body - 1]!.line + 1 : 0,
    matrix: size ? { rows: height, columns: width, entries } : null,
    doubtfulRow: undecided && !ends.some(isNumber) ? ends : null,
    counts:
      undecided && !size && edges[0]!.length === 2 && ends.every(isNumber)
        ? ends.map(Number)
        : null,
  };
}

/** Tells titles and the header from the edges. `body` is the index of the first edge's row. */
function findBody(
  rows: readonly Row[],
  options: FileOptions,
): { header: string[] | null; body: number } {
  if (options.header === false) return { header: null, body: 0 };
  const top = rows.slice(0, HEADER_DEPTH);
  const chosen = [
    options.sourceColumn,
    options.targetColumn,
    options.signs?.column,
    options.weight,
    options.through,
  ];
  const named = top.findIndex(({ fields }) => isHeader(fields, chosen));
  const headerAt = (row: number): { header: string[]; body: number } => ({
    header: withRowNames(rows[row]!.fields, rows.slice(row + 1)),
    body: row + 1,
  });
  if (named >= 0) return headerAt(named);

  // Rows of words above rows of numbers are titles and a header; so are rows with a single cell.
  const numeric = ({ fields }: Row): boolean => isNumber(fields[0]) && isNumber(fields[1]);
  const wordy = ({ fields }: Row): boolean => !isNumber(fields[0]) && !isNumber(fields[1]);
  const lone = ({ fields }: Row): boolean => fields.filter(Boolean).length < 2;
  const titles = Math.max(
    0,
    top.findIndex((row) => !lone(row)),
  );
  const [first, ...rest] = rows.slice(titles);
  if (first && rest.length > 0 && showsHeader(first.fields, rest)) return headerAt(titles);
  const firstNumeric = top.findIndex(numeric);
  const above = top.slice(titles, Math.max(titles, firstNumeric));
  const below = rows.slice(firstNumeric);
  if (
    above.length > 0 &&
    above.every((row) => wordy(row) || row.fields.length !== below[0]!.fields.length) &&
    below.every(
      ({ fields }) =>
        fields.slice(0, 2).every((cell) => isNumber(cell) || MISSING.test(cell)) &&
        fields.length > 1,
    )
  ) {
    return headerAt(firstNumeric - 1);
  }
  // So is a word at the top of a column of numbers, beside names.
  const overNumbers = first?.fields.some(
    (cell, column) =>
      column > 1 &&
      /^\p{L}{3}/u.test(cell) &&
      !/^(nan|null|none)$/i.test(cell) &&
      rest.length > 0 &&
      rest.every(({ fields }) => isNumber(fields[column])),
  );
  const overDates =
    rest.length > 0 &&
    first?.fields.some(
      (cell, column) =>
        /^\p{L}/u.test(cell) &&
        !MISSING.test(cell) &&
        rest.every(({ fields }) => DATE.test(fields[column] ?? '')),
    );
  return (options.header || overNumbers || overDates) && first
    ? headerAt(titles)
    : { header: null, body: titles };
}

/** pandas and R leave the name of their index empty, and Cypher names a column after its expression. */
function showsHeader(names: readonly string[], rows: readonly Row[]): boolean {
  const unnamedIndex =
    names[0] === '' && names.slice(1).every(Boolean) && rows.every(({ fields }) => fields[0]);
  const isExpression = (name: string): boolean => /^\w{1,12}\.[a-z_]\w*$|^\w+\(\w+\)$/i.test(name);
  const expressions =
    names.every(isExpression) && rows.some(({ fields }) => !fields.slice(0, 2).some(isExpression));
  return (
    unnamedIndex ||
    expressions ||
    (/^(V1,V2|X1,X2|n,r,m|a,r,b)(,|$)/.test(names.join()) &&
      !rows.some(({ fields }) => /^[VX]\d+$|^[a-z]$/.test(fields[0]!)))
  );
}

/** R's write.table gives its row names no cell in the header. */
function withRowNames(names: string[], rows: readonly Row[]): string[] {
  const longer =
    rows.length > 0 &&
    rows.every(({ fields }) => fields.length === names.length + 1 && fields.at(-1) !== '');
  const numbered =
    rows.every(({ fields }) => /^\d+$/.test(fields[0]!)) &&
    new Set(rows.map(({ fields }) => fields[0])).size === rows.length;
  return longer && numbered && rows.every(({ text }) => text.startsWith('"'))
    ? ['', ...names]
    : names;
}
