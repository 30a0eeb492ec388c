import { GraphsondeError } from '../../core/errors.js';
import {
  findEnds,
  findSide,
  findSignColumn,
  findWeightColumn,
  isHeader,
} from '../../io/columns.js';
import { BLANKS, holds, splitFields } from '../../io/fields.js';
import { typeIn } from '../../oracle/memory/graph-builder.js';
import type { FileOptions } from './options.js';

/** How to read the rows of a file. */
export interface Layout {
  readonly delimiter: string;
  /** The index of the first line that can be an edge. */
  readonly firstLine: number;
  readonly header: readonly string[] | null;
  readonly source: number;
  readonly target: number;
  /** The column of the signs or the weights, if either were asked for. */
  readonly value: number | null;
  /** The column of the edges' types, if any are to be left out. */
  readonly type: number | null;
  /** Where `through` names one of the two ends' columns: which, and the label that its vertices get. */
  readonly middle: { readonly side: 0 | 1; readonly label: string } | null;
  /** Prefixes for the two columns' ids, where those are numbered separately. */
  readonly sides: readonly [string, string] | null;
  /** What a Matrix Market file declares. */
  readonly matrix: {
    readonly rows: number;
    readonly columns: number;
    readonly entries: number;
  } | null;
  /** The ends of a first row that is taken for an edge, but might be a header. */
  readonly doubtfulRow: readonly string[] | null;
  /** The ids are numbers, so a line that starts with # cannot be an edge. */
  readonly numeric: boolean;
}

interface Row {
  readonly line: number;
  readonly fields: string[];
}

const DELIMITERS = ['\t', ';', ',', '|', BLANKS];
/** A header is looked for among this many rows, below any titles. */
const HEADER_DEPTH = 10;

export function isCommentLike(line: string): boolean {
  const first = line.trimStart()[0];
  return first === '#' || first === '%';
}

/** Works out the layout from the first lines of a file. */
export function detectLayout(lines: readonly string[], options: FileOptions): Layout {
  const isComment = (line: string): boolean => options.comments !== false && isCommentLike(line);
  const content = lines
    .map((text, line) => ({ text, line }))
    .filter(({ text }) => /[^\s,;]/.test(text) && !isComment(text));
  if (/^%%MatrixMarket.*\barray\b/i.test(lines[0] ?? '')) {
    throw new GraphsondeError(
      'FILE_FORMAT',
      'The Matrix Market file is a dense array. Save it in coordinate format.',
    );
  }
  const delimiter = options.delimiter ?? detectDelimiter(content.map(({ text }) => text));
  const rows = content.map(({ text, line }) => {
    const fields = splitFields(text, delimiter);
    // A row with faulty quotes must not pass for a title: the reader will report it.
    return { line, fields: Array.isArray(fields) ? fields : ['0', '0'] };
  });

  const matrixSize = /^%%MatrixMarket/i.test(lines[0] ?? '') ? rows[0] : undefined;
  const { header, body } = matrixSize ? { header: null, body: 1 } : findBody(rows, options);
  const [source, target] = findEnds(header, options.sourceColumn, options.targetColumn);
  const sign = options.signs
    ? findSignColumn(options.signs.column, header, [source, target])
    : null;
  if (sign !== null && rows.length > body && rows.every(({ fields }) => fields.length <= sign)) {
    throw new GraphsondeError(
      'NO_SIGNS',
      `The file has no column ${sign + 1} with signs. Give each edge one, such as 1 or -1.`,
    );
  }
  const value =
    options.weight === undefined
      ? sign
      : findWeightColumn(options.weight, header, [source, target]);
  const types = options.excludeTypes?.length ? [...(header ?? []).keys()] : [];
  const type =
    types.find((at) => typeIn({ [header![at]!]: rows[body]?.fields[at] ?? '' }) !== undefined) ??
    null;
  const { through: label } = options;
  const side =
    label === undefined ? undefined : findSide(label, [header?.[source], header?.[target]]);
  const middle = label === undefined || side === undefined ? null : { side, label };
  const [height = 0, width = 0, entries = 0] = matrixSize?.fields.map(Number) ?? [];
  const matrix = matrixSize ? { rows: height, columns: width, entries } : null;
  const ends = [source, target].flatMap((column) => rows[body]?.fields[column] ?? []);
  return {
    delimiter,
    firstLine: body > 0 ? rows[body - 1]!.line + 1 : 0,
    header,
    source,
    target,
    value,
    type,
    middle,
    // User 1 and item 1 are two vertices.
    sides:
      sidesOf(lines[0] ?? '', header?.[source], header?.[target], matrix) ??
      (middle && (middle.side === 0 ? [`${label}:`, ''] : ['', `${label}:`])),
    matrix,
    doubtfulRow:
      !header && options.header === undefined && ends.length > 0 && !ends.some(isNumber)
        ? ends
        : null,
    numeric: rows.length > body && rows.slice(body).every(({ fields }) => isNumber(fields[source])),
  };
}

/** KONECT's bipartite files, rectangular matrices, and neo4j-admin's id spaces. */
function sidesOf(
  banner: string,
  source: string | undefined,
  target: string | undefined,
  matrix: Layout['matrix'],
): Layout['sides'] {
  if (matrix ? matrix.rows !== matrix.columns : /^%\s*bip\b/i.test(banner))
    return ['left:', 'right:'];
  const [from, to] = [source, target].map(
    (name) => /:(?:START|END)_ID\((.+)\)/i.exec(name ?? '')?.[1],
  );
  return from && to && from !== to ? [`${from}:`, `${to}:`] : null;
}

/** The first delimiter that splits nearly every row. Titles need not hold it. */
export function detectDelimiter(rows: readonly string[]): string {
  const unquoted = rows
    .join('\n')
    .replace(/"[^"]*"/g, 'x')
    .split('\n');
  const sample = unquoted.slice(Math.min(HEADER_DEPTH, unquoted.length >> 1));
  const score = (delimiter: string): number => sample.filter((row) => holds(row, delimiter)).length;
  // Numbers with a space between them are two cells, even in a file that has tabs too.
  const spaced = unquoted.some((row) => row.includes('\t') && /\d +[-+\d]/.test(row));
  if (spaced && sample.every((row) => /^[-+.\d\s]*$/.test(row))) return BLANKS;
  const scores = DELIMITERS.map(score);
  return DELIMITERS[scores.findIndex((count) => count >= 0.8 * Math.max(...scores))]!;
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
  if (named >= 0) return { header: rows[named]!.fields, body: named + 1 };

  // Rows of words above rows of numbers are titles and a header; so are rows with a single cell.
  const numeric = ({ fields }: Row): boolean => isNumber(fields[0]) && isNumber(fields[1]);
  const wordy = ({ fields }: Row): boolean => !isNumber(fields[0]) && !isNumber(fields[1]);
  const lone = ({ fields }: Row): boolean => fields.filter(Boolean).length < 2;
  const titles = Math.max(
    0,
    top.findIndex((row) => !lone(row)),
  );
  const firstNumeric = top.findIndex(numeric);
  const above = top.slice(titles, Math.max(titles, firstNumeric));
  const below = rows.slice(firstNumeric);
  if (
    above.length > 0 &&
    above.every((row) => wordy(row) || row.fields.length !== below[0]!.fields.length) &&
    below.every(numeric)
  ) {
    return { header: above.at(-1)!.fields, body: firstNumeric };
  }
  // So is a word at the top of a column of numbers, beside names.
  const [first, ...rest] = rows.slice(titles);
  const overNumbers = first?.fields.some(
    (cell, column) =>
      column > 1 &&
      /^\p{L}{3}/u.test(cell) &&
      !/^(nan|null|none)$/i.test(cell) &&
      rest.length > 0 &&
      rest.every(({ fields }) => isNumber(fields[column])),
  );
  return (options.header || overNumbers) && first
    ? { header: first.fields, body: titles + 1 }
    : { header: null, body: titles };
}

function isNumber(field: string | undefined): boolean {
  return /^[-+\u2212]?\d+([.,]\d+)?$/.test(field ?? '');
}
