// What a column holds, judged on its name and a sample of its cells.
import { ifPossible } from '../../core/errors.js';
import { bareName, plain, SIGN_NAMES, type Header } from '../../io/columns.js';
import { numberIn, SignReader } from '../../oracle/sign-reader.js';

export interface ColumnProfile {
  readonly at: number;
  /** Without case or punctuation; undefined without a header. */
  readonly name: string | undefined;
  /** Without the empty ones. */
  readonly cells: readonly string[];
  readonly values: ReadonlySet<string>;
  readonly numeric: boolean;
  /** No value occurs twice. */
  readonly unique: boolean;
  /** It counts up by one. */
  readonly counting: boolean;
  /** What it is, if its name or its content shows that it is not vertices. */
  readonly other: Other | undefined;
}

type Other = 'empty' | 'row numbers' | 'times' | 'fractions' | 'types' | 'values';

export const DATE =
  /^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d){1,2})([ T,].*)?$|^\d\d?:\d\d(:[\d.]+)?$/;
const FRACTION = /^[-+\u2212]?\d*[.,]\d*[1-9]\d*(e[-+]?\d+)?$|^[-+]?\d+e-\d+$/i;
/** Papers on arXiv are named like fractions. */
const ARXIV = /^\d{4}\.\d{4,5}$/;
const INDEX_NAMES =
  /^(|unnamed\d*|index|indexlevel\d|row(id|num|number|names?)?|(edge|rel|relationship|link)(id|key))$/;
const TYPE_NAMES =
  /^(r|type\w{0,3}|(rel|relation|relationship|edge)(type)?|predicate|interaction)$/;
const TIME_NAMES =
  /^(time|date|datetime|ts|year|day|since|when|(created|updated)(at|on)?)$|timestamp/;

export function profileColumns(
  header: Header,
  rows: readonly (readonly string[])[],
): ColumnProfile[] {
  const width = header?.length ?? rows.reduce((most, { length }) => Math.max(most, length), 0);
  return Array.from({ length: width }, (_, at) => {
    const cells = rows.map((row) => row[at] ?? '').filter(Boolean);
    const name = header ? plain(bareName(header[at]!)) : undefined;
    const values = new Set(cells);
    const numeric = cells.every((cell) => Number.isFinite(numberIn(cell)));
    const unique = values.size === rows.length;
    const counting =
      numeric &&
      unique &&
      rows.length > 2 &&
      cells.every((cell, row) => Number(cell) === Number(cells[0]) + row);
    const profile = { at, name, cells, values, numeric, unique, counting };
    return { ...profile, other: rows.length === 0 ? undefined : otherIn(profile) };
  });
}

function otherIn({
  name,
  numeric,
  cells,
  values,
}: Omit<ColumnProfile, 'other'>): Other | undefined {
  if (cells.length === 0) return 'empty';
  if (cells.every((cell) => DATE.test(cell))) return 'times';
  if (
    numeric &&
    cells.some((cell) => FRACTION.test(cell)) &&
    !cells.every((cell) => ARXIV.test(cell))
  )
    return 'fractions';
  if (cells.every((cell) => /^-?\[:/.test(cell))) return 'types';
  if (name === undefined) return undefined;
  // A frame that was joined from several repeats its index.
  if (INDEX_NAMES.test(name) && (numeric || (name !== '' && values.size === cells.length)))
    return 'row numbers';
  if (TIME_NAMES.test(name)) return 'times';
  if (TYPE_NAMES.test(name)) return 'types';
  return SIGN_NAMES.includes(name) ? 'values' : undefined;
}

/** Seconds or a finer unit since 1970, from 1985 on. */
export function holdsTimestamps({ numeric, values, other }: ColumnProfile): boolean {
  return (
    other === 'times' ||
    (numeric && values.size > 0 && [...values].every((cell) => numberIn(cell) >= 5e8))
  );
}

export function holdsYears({ values }: ColumnProfile): boolean {
  return [...values].every((cell) => /^(1[5-9]|20)\d\d(\.0)?$/.test(cell));
}

/** Small numbers or words such as "positive". */
export function holdsRatings({ values }: ColumnProfile): boolean {
  const reader = new SignReader({});
  return [...values].every(
    (cell) => Math.abs(ifPossible(() => reader.valueOf(cell)) ?? Infinity) <= 10,
  );
}

/** The share of the smaller one's values that the other has too. */
export function overlapOf(one: ColumnProfile, other: ColumnProfile): number {
  return (
    [...one.values].filter((value) => other.values.has(value)).length /
    (Math.min(one.values.size, other.values.size) || 1)
  );
}
