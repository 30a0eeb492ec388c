import { detectDelimiter, splitFields } from '../../io/fields.js';
import { malformed, splitLines } from '../../io/lines.js';
import type { FileOptions } from './options.js';

export interface Row {
  /** Its index among the file's lines. */
  readonly line: number;
  readonly text: string;
  readonly fields: string[];
}

/** The start of a file of delimited text, from which its layout is told. */
export interface Sample {
  readonly lines: readonly string[];
  /** Without blank lines and comments. */
  readonly rows: readonly Row[];
  readonly delimiter: string;
  /** Set if it is the whole file. */
  readonly whole: boolean;
}

export const MATRIX_MARKET = /^\s*%+\s*MatrixMarket/i;

/** The layout is judged on this many rows, or on those among the first `MOST_LINES` lines. */
export const SAMPLE_ROWS = 200;
const MOST_LINES = 100_000;

export function isCommentLike(line: string): boolean {
  const first = line.trimStart()[0];
  return first === '#' || first === '%';
}

/** Takes a sample, and gives all lines from the start once more. */
export async function sampleLines(
  text: AsyncIterable<string>,
  options: FileOptions,
): Promise<[Sample, AsyncIterable<string[]>]> {
  const batches = splitLines(text);
  const read: string[] = [];
  let [end, count, whole] = [0, 0, false];
  while (count < SAMPLE_ROWS && end < MOST_LINES && !whole) {
    if (end < read.length) {
      const line = read[end++]!;
      if (line.trim() && !isCommentLike(line)) count++;
      continue;
    }
    const next = await batches.next();
    whole = next.done === true;
    for (const line of next.value ?? []) read.push(line);
  }
  const isContent = (line: string): boolean =>
    /[^\s,;]/.test(line) && !(options.comments !== false && isCommentLike(line));
  // MATLAB and some exports end each row with a semicolon that separates nothing.
  const content = read.slice(0, end).filter(isContent);
  const terminated =
    content.length > 0 &&
    content.slice(content.length > 1 ? 1 : 0).every((line) => /^[^;]*[\s,][^;]*;\s*$/.test(line));
  const tidy = (lines: string[]): string[] =>
    terminated ? lines.map((line) => line.replace(/;\s*$/, '')) : lines;
  const lines = tidy(read.slice(0, end));
  const delimiter = options.delimiter ?? detectDelimiter(lines.filter(isContent));
  const rows = lines.flatMap((line, at): Row[] => {
    if (!isContent(line)) return [];
    const fields = splitFields(line, delimiter);
    // A row with faulty quotes must not pass for a title: the reader will report it.
    return [{ line: at, text: line, fields: Array.isArray(fields) ? fields : ['0', '0'] }];
  });
  async function* all(): AsyncGenerator<string[]> {
    yield tidy(read);
    for await (const batch of batches) yield tidy(batch);
  }
  return [{ lines, rows, delimiter, whole }, all()];
}

/** Calls `read` with each line's number, from 1, and its text. */
export async function eachLine(
  batches: AsyncIterable<string[]>,
  read: (line: string, number: number) => void,
): Promise<void> {
  let number = 0;
  for await (const lines of batches) for (const line of lines) read(line, ++number);
}

/** The cells of a row that may not span lines, without the empty ones at its end. */
export function cellsOf(line: string, number: number, delimiter: string): string[] {
  const cells = splitFields(line, delimiter);
  if (!Array.isArray(cells))
    throw malformed(
      number,
      line,
      'has a misplaced quote. Quote the whole field, and double the quotes inside it.',
    );
  return withoutPadding(cells);
}

export function withoutPadding(cells: readonly string[]): string[] {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}
