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
