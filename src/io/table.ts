// Tables with a row for each vertex: its properties, its label, or only its name.
import { CsvError, parse } from 'csv-parse/sync';
import { GraphsondeError } from '../core/errors.js';
import type { FileInput } from './bytes.js';
import { BLANKS, detectDelimiter } from './fields.js';
import { readText, wholeText, type TextOptions } from './text.js';

/** Headers that say that their column names the vertices. */
export const ID_HEADER = /^(id|key|node|vertex|node_?id|vertex_?id)$|:ID\b/i;

const MOST_MEGABYTES = 250;
const SAMPLE_LINES = 200;
const COMMENT = /^\s*[#%]+(\s|$)/;

export async function readTable(
  input: FileInput,
  what: string,
  options: TextOptions,
): Promise<string[][]> {
  return rowsIn(await tableText(input, what, options), what);
}

export function tableText(input: FileInput, what: string, options: TextOptions): Promise<string> {
  return wholeText(readText(input, options), what, MOST_MEGABYTES);
}

/** The rows from the first with two cells on, without titles, comments and blank rows. `what` names the file in errors. */
export function rowsIn(text: string, what: string): string[][] {
  const lines = text
    .split(/\r\n?|\n/, SAMPLE_LINES)
    .filter((line) => /[^\s,;]/.test(line) && !COMMENT.test(line));
  const delimiter = detectDelimiter(lines);
  const blanks = delimiter === BLANKS;
  try {
    const rows = parse(blanks ? text.replace(/^[ \t]+/gm, '') : text, {
      delimiter: blanks ? [' ', '\t'] : delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      trim: delimiter !== '\t' && !blanks,
    }).map((row) => (blanks ? row.filter(Boolean) : row.map((cell) => cell.trim())));
    const filled = rows.filter(
      (row) => row.some(Boolean) && !COMMENT.test(row[0]!) && !/^sep=$/.test(row[0]!),
    );
    // Above a single column of values, pandas and R write one name, after the empty one of their index.
    const first = filled.findIndex(
      (row) => row.filter(Boolean).length > 1 || (row.length === 2 && row[0] === ''),
    );
    const [header, next] = first < 0 ? [] : filled.slice(first, first + 2);
    if (!header) return [];
    // R's write.table leaves that empty name out.
    const short = /^\s*"/.test(text) && next?.length === header.length + 1;
    return [short ? ['', ...header] : header, ...filled.slice(first + 1)];
  } catch (error) {
    throw error instanceof CsvError
      ? new GraphsondeError(
          'FILE_MALFORMED',
          `The ${what} has misplaced quotes near line ${error.lines}. Quote whole fields, and double the quotes inside them.`,
        )
      : error;
  }
}
