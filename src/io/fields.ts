import { parse } from 'csv-parse/sync';

/** Stands for any run of spaces and tabs. */
export const BLANKS = ' ';

/** The trimmed fields of one row; `open` if it ends inside quotes; `invalid` if they are misplaced. */
export type Cells = string[] | 'open' | 'invalid';

export function splitFields(row: string, delimiter: string): Cells {
  // Hand-edited files mix tabs with spaces.
  const blanks = delimiter === BLANKS || (delimiter === '\t' && !row.includes('\t'));
  const fields = blanks ? row.trim().split(/[ \t]+/) : row.split(delimiter);
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index]!.trim();
    if (field[0] !== '"') fields[index] = field;
    else if (field.indexOf('"', 1) === field.length - 1) fields[index] = field.slice(1, -1);
    else return splitQuoted(row, blanks ? BLANKS : delimiter);
  }
  return fields;
}

/** The general case, for quotes around a delimiter, a quote or a line break. It is much slower. */
function splitQuoted(row: string, delimiter: string): Cells {
  const blanks = delimiter === BLANKS;
  try {
    const [fields = []] = parse(blanks ? row.trim() : row, {
      delimiter: blanks ? [' ', '\t'] : delimiter,
      record_delimiter: '\r',
      trim: !blanks && delimiter !== '\t',
    });
    return blanks ? fields.filter(Boolean) : fields.map((field) => field.trim());
  } catch (error) {
    return (error as { code?: string }).code === 'CSV_QUOTE_NOT_CLOSED' ? 'open' : 'invalid';
  }
}

export function holds(row: string, delimiter: string): boolean {
  return delimiter === BLANKS ? /[ \t]/.test(row.trim()) : row.trim().includes(delimiter);
}

const DELIMITERS = ['\t', ';', ',', '|', BLANKS];
/** A header is looked for among this many rows, below any titles. */
export const HEADER_DEPTH = 10;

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

export function isNumber(field: string | undefined): boolean {
  return /^[-+\u2212]?\d+([.,]\d+)?$/.test(field ?? '');
}

/** How R, pandas, Neo4j and SQL dumps write that a value is missing. */
export const MISSING = /^(NA|<NA>|#?N\/A|NaN|nan|null|NULL|None|\\N)$/;
