// Adjacency and correlation matrices. An entry of 0, or none, is no edge.
import { GraphsondeError } from '../../../core/errors.js';
import { isNumber, splitFields } from '../../../io/fields.js';
import { malformed } from '../../../io/lines.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import { checkVertexCount } from '../../../oracle/memory/names.js';
import { isBlank, numberIn } from '../../../oracle/sign-reader.js';
import {
  cellsOf,
  eachLine,
  isCommentLike,
  MATRIX_MARKET,
  type Row,
  type Sample,
} from '../sample.js';
import { damaged, type Details, type ParserOptions } from './format.js';
import { Entries } from './matrix-entries.js';

/** How a matrix names its vertices. */
interface Frame {
  /** The names of the columns, if a header gives them. */
  readonly names: readonly string[] | undefined;
  /** Whether each row starts with its name. */
  readonly labelled: boolean;
  /** The rows of the sample, without the header. */
  readonly rows: readonly Row[];
}

const entryOf = (cell: string): number => (isBlank(cell) ? 0 : numberIn(cell));
const isEntry = (cell: string): boolean => Number.isFinite(entryOf(cell));

function frameOf({ rows, whole }: Sample, header?: boolean): Frame {
  const [first, ...rest] = rows;
  if (!first || rest.length === 0) return { names: undefined, labelled: false, rows };
  const width = rest[0]!.fields.length;
  const lacksCorner = first.fields.length === width - 1;
  const wordy = rest.some(({ fields }) => !isEntry(fields[0]!));
  // pandas numbers the columns of a frame that has no names.
  const counts = first.fields.length > 2 && first.fields.every((cell, at) => cell === String(at));
  const named =
    header ??
    (lacksCorner ||
      first.fields[0] === '' ||
      counts ||
      !first.fields.slice(1).every(isEntry) ||
      (whole && rest.length === width));
  const labelled =
    wordy ||
    (named &&
      (lacksCorner ||
        first.fields[0] === '' ||
        (first.fields[1] === rest[0]!.fields[0] && !isEntry(first.fields[0]!))));
  return {
    names: named ? first.fields.slice(labelled && !lacksCorner ? 1 : 0) : undefined,
    labelled,
    rows: named ? rest : rows,
  };
}

/** A square of numbers that names its rows as it does its columns, or that no list of edges would be like. */
export function isMatrix(sample: Sample): boolean {
  const { names, labelled, rows } = frameOf(sample);
  const cells = rows.map(({ fields }) => fields.slice(labelled ? 1 : 0));
  const size = cells[0]?.length ?? 0;
  const square = sample.whole ? cells.length === size : cells.length <= size;
  if (
    size < 2 ||
    !square ||
    MATRIX_MARKET.test(sample.lines[0]!) ||
    (names && names.length !== size)
  )
    return false;
  if (!cells.every((row) => row.length === size && row.every(isEntry))) return false;
  const entries = cells.map((row) => row.map(entryOf));
  const symmetric = entries.every((row, a) =>
    entries.every((other, b) => Math.abs(row[b]! - other[a]!) < 1e-9),
  );
  const evenDiagonal = [0, 1].some((own) =>
    entries.every((row, at) => Math.abs(row[at]! - own) < 1e-9),
  );
  const labelsMatch = labelled && rows.every(({ fields }) => names?.includes(fields[0]!));
  if (labelsMatch && (size > 3 || !names!.every(isNumber))) return true;
  const small = entries.every((row) => row.every((entry) => Math.abs(entry) <= 1));
  return size > 3
    ? symmetric || evenDiagonal || small
    : size === 3 && (symmetric || small) && evenDiagonal;
}

export async function readMatrix(
  sample: Sample,
  lines: AsyncIterable<string[]>,
  builder: GraphBuilder,
  options: ParserOptions,
): Promise<Details> {
  const { names, labelled, rows } = frameOf(sample, options.header);
  const width = names?.length ?? (rows[0]?.fields.length ?? 0) - Number(labelled);
  const [labels, entries] = [[] as string[], new Entries(options)];
  await eachLine(lines, (line, number) => {
    if (
      number <= (rows[0]?.line ?? Infinity) ||
      !/[^\s,;]/.test(line) ||
      (!labelled && isCommentLike(line))
    )
      return;
    const cells = cellsOf(line, number, sample.delimiter);
    if (labelled) labels.push(cells.shift()!);
    const given = splitFields(line, sample.delimiter).length - Number(labelled);
    if (cells.length > width || given < width || !cells.every(isEntry))
      throw malformed(number, line, `needs ${width} numbers, as a row of the matrix.`);
    entries.addRow(cells.map(entryOf));
  });
  const square = entries.rowCount === width;
  if (!square && options.format !== 'matrix')
    throw new GraphsondeError(
      'FILE_FORMAT',
      `The file looks like a matrix, but has ${entries.rowCount} rows and ${width} columns. If it is whole, give --format matrix to read them as two kinds of vertex.`,
    );
  const numbers = (length: number): string[] => Array.from({ length }, (_, at) => String(at));
  const columnNames = names ?? numbers(width);
  if (!square) {
    const [left, right] = [labelled ? labels : numbers(entries.rowCount), columnNames];
    return entries.addTo(
      builder,
      left.map((name) => `left:${name}`),
      right.map((name) => `right:${name}`),
    );
  }
  // R renames columns, as to V1 or X1, so where the two disagree, a column is named as its row is.
  const known = new Set(labels);
  const shared = labelled && names?.every((name) => known.has(name));
  return entries.addTo(
    builder,
    labelled ? labels : columnNames,
    labelled && !shared ? labels : columnNames,
  );
}

export function isDenseMarket({ lines }: Sample): boolean {
  return MATRIX_MARKET.test(lines[0] ?? '') && /\barray\b/i.test(lines[0]!);
}

/** Matrix Market's array: an entry on each line, column by column. A symmetric one has only its lower half. */
export async function readDenseMarket(
  { lines: head, rows }: Sample,
  lines: AsyncIterable<string[]>,
  builder: GraphBuilder,
  options: ParserOptions,
): Promise<Details> {
  const [height = 0, width = 0] = rows[0]?.text.trim().split(/\s+/).map(Number) ?? [];
  checkVertexCount(height + (height === width ? 0 : width));
  const skipped = (column: number): number =>
    /skew/i.test(head[0]!) ? column + 1 : /symmetric|hermitian/i.test(head[0]!) ? column : 0;
  const entries = new Entries(options);
  let column: number[] = Array(skipped(0)).fill(0);
  await eachLine(lines, (line, number) => {
    if (number <= rows[0]!.line + 1 || !line.trim()) return;
    if (!isEntry(line) || entries.rowCount === width)
      throw malformed(number, line, `is not one of the entries of a ${height} by ${width} array.`);
    if (column.push(entryOf(line)) < height) return;
    entries.addRow(column);
    column = Array(skipped(entries.rowCount)).fill(0);
  });
  if (entries.rowCount < width && column.length < height)
    throw damaged('Matrix Market', 'is cut short');
  const names = (length: number, side: string): string[] =>
    Array.from({ length }, (_, at) => `${height === width ? '' : side}${at + 1}`);
  return entries.addTo(builder, names(width, 'right:'), names(height, 'left:'));
}
