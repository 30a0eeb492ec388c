import { GraphsondeError } from '../../core/errors.js';
import { BLANKS, holds, isNumber, splitFields } from '../../io/fields.js';
import { malformed } from '../../io/lines.js';
import type { GraphBuilder } from '../../oracle/memory/graph-builder.js';
import { checkVertexCount } from '../../oracle/memory/names.js';
import { damaged, type Details } from './formats/format.js';
import type { Layout } from './layout.js';
import { isCommentLike } from './sample.js';
import { TableReader } from './table-reader.js';

/** A quoted field may span this many lines. */
const MOST_JOINED_LINES = 100;
const ZERO = 48;
/** Integers of up to this many digits take the quick way. */
const QUICK_DIGITS = 9;

/** Builds a graph from the lines of a file whose layout is known. */
export class RowReader {
  private line = 0;
  private readonly table: TableReader;
  /** The lines so far of a row whose quotes are still open. */
  private open: string[] = [];
  /** The cells of a first row that may be a header, until a later row names one of them. */
  private doubtful: readonly string[] | null;
  private readonly quick: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly comments: boolean | undefined,
    private readonly builder: GraphBuilder,
  ) {
    const { source, target, value, type, sides, matrix } = layout;
    this.table = new TableReader(layout, builder);
    this.doubtful = layout.doubtfulRow;
    this.quick =
      source === 0 &&
      target === 1 &&
      (value ?? 2) === 2 &&
      type === null &&
      !sides &&
      !layout.nodes &&
      !this.doubtful;
    if (!matrix) return;
    checkVertexCount(sides ? matrix.rows + matrix.columns : matrix.rows);
    for (let row = 1; row <= matrix.rows; row++) builder.addVertex((sides?.[0] ?? '') + row);
    for (let column = 1; sides && column <= matrix.columns; column++)
      builder.addVertex(sides[1] + column);
  }

  read(lines: readonly string[]): void {
    try {
      for (const line of lines) {
        if (this.line++ < this.layout.firstLine) continue;
        if (
          this.open.length > 0 ||
          !((this.quick && this.addIntegers(line)) || this.isComment(line))
        )
          this.readRow(line);
      }
    } catch (error) {
      if (!(error instanceof GraphsondeError) || !/^INVALID_(SIGN|WEIGHT)$/.test(error.code))
        throw error;
      throw new GraphsondeError(error.code, `Line ${this.line}: ${error.message}`);
    }
  }

  finish(warn: (warning: string) => void): Details {
    if (this.open.length > 0) throw this.unclosedQuote();
    const { delimiter, header, matrix, counts, warnings } = this.layout;
    const { rows } = this.table;
    if (matrix && matrix.entries !== rows)
      throw damaged('Matrix Market', `declares ${matrix.entries} entries but has ${rows}`);
    if (this.doubtful && rows > 2) {
      throw new GraphsondeError(
        'FILE_MALFORMED',
        `The first row, ${JSON.stringify(this.doubtful.join(', '))}, may be a header or an edge: neither name occurs again. Say which with --header or --no-header.`,
      );
    }
    warnings.forEach(warn);
    if (
      counts &&
      rows > 3 &&
      counts[1] === rows - 1 &&
      Math.abs(counts[0]! - this.builder.names.count) <= 2
    )
      warn(
        `The first row, "${counts.join(' ')}", was read as an edge, but may count the vertices and the edges. If so, add --header.`,
      );
    return {
      delimiter: { [BLANKS]: 'blanks', '\t': 'tab' }[delimiter] ?? delimiter,
      header: header !== null,
      ...this.table.details,
      linesSkipped: this.line - rows,
    };
  }

  /** The commonest line, two plain integers, without cutting it into strings. False for any other. */
  private addIntegers(line: string): boolean {
    const { delimiter, value: column, matrix } = this.layout;
    const middle = endOfInteger(line, 0);
    if (middle === 0 || line[middle] !== delimiter) return false;
    const end = endOfInteger(line, middle + 1);
    if (
      end === middle + 1 ||
      (end < line.length && (line[end] !== delimiter || line.includes('"', end)))
    )
      return false;
    const next = column === null ? 0 : line.indexOf(delimiter, end + 1);
    if (delimiter === BLANKS && (next === end + 1 || line.includes('\t', end))) return false;
    const value = column === null ? undefined : line.slice(end + 1, next < 0 ? undefined : next);
    const [from, to] = [integerAt(line, 0, middle), integerAt(line, middle + 1, end)];
    if (matrix) this.checkEntry(line, from, to);
    this.builder.addEdge(from, to, value);
    this.table.rows++;
    return true;
  }

  private readRow(line: string): void {
    const text = this.open.length === 0 ? line : [...this.open, line].join('\n');
    const fields = splitFields(text, this.layout.delimiter);
    if (fields === 'invalid')
      throw malformed(
        this.line,
        text,
        'has a misplaced quote. Quote the whole field, and double the quotes inside it.',
      );
    if (fields === 'open') {
      if (this.open.push(line) > MOST_JOINED_LINES) throw this.unclosedQuote();
      return;
    }
    if (this.open.length > 0) this.open = [];
    const { header, source, target, matrix } = this.layout;
    const [from = '', to = ''] = [fields[source], fields[target]];
    // Files that were joined end to end repeat their header.
    if (
      from === header?.[source] &&
      to === header[target] &&
      (!isNumber(from) || (fields[0] === header[0] && fields[0] === ''))
    )
      return;
    if (this.table.rows > 0 && (this.doubtful?.includes(from) || this.doubtful?.includes(to)))
      this.doubtful = null;
    if (matrix && fields.some(Boolean)) this.checkEntry(text, Number(from), Number(to));
    // R quotes every name, and writes a missing one as NA.
    const absent = (from === 'NA' || to === 'NA') && text.includes('"') && !text.includes('"NA"');
    const problem = absent ? 'has NA for an end' : this.table.add(fields);
    if (problem)
      throw malformed(
        this.line,
        text,
        `${problem}. Mend it, or set --delimiter, --source-column and --target-column.`,
      );
  }

  private checkEntry(line: string, row: number, column: number): void {
    const { rows, columns } = this.layout.matrix!;
    const [index, size] = row >= 1 && row <= rows ? [column, columns] : [row, rows];
    if (!(index >= 1 && index <= size))
      throw malformed(
        this.line,
        line,
        `has the index ${index}, outside 1 to ${size}. Matrix Market counts from 1; without its banner and its size, the file is read as an edge list.`,
      );
  }

  /** Among names, "#tag,bob" may well be an edge, and skipping it would be a silent misread. */
  private isComment(line: string): boolean {
    if (this.comments === false || !isCommentLike(line)) return false;
    if (
      this.comments ||
      this.layout.numeric ||
      /^\s*[#%]+(\s|$)/.test(line) ||
      !holds(line, this.layout.delimiter)
    )
      return true;
    throw malformed(
      this.line,
      line,
      'may be a comment or an edge. Say which with --comments or --no-comments.',
    );
  }

  private unclosedQuote(): GraphsondeError {
    return malformed(
      this.line - this.open.length + 1,
      this.open[0]!,
      'opens a quote that is never closed. Close or remove it.',
    );
  }
}

/** Where the plain integer that starts at `from` ends; `from` itself if there is none, as in "007". */
function endOfInteger(line: string, from: number): number {
  let end = from;
  while (end < line.length && (line.charCodeAt(end) - ZERO) >>> 0 <= 9) end++;
  return end - from > QUICK_DIGITS || (end - from > 1 && line.charCodeAt(from) === ZERO)
    ? from
    : end;
}

function integerAt(line: string, from: number, end: number): number {
  let value = 0;
  for (let at = from; at < end; at++) value = 10 * value + line.charCodeAt(at) - ZERO;
  return value;
}
