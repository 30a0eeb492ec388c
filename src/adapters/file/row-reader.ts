import { GraphsondeError } from '../../oracle/errors.js';
import type { Oracle } from '../../oracle/types.js';
import type { GraphBuilder } from '../memory/graph-builder.js';
import { BLANKS, holds, splitFields } from './fields.js';
import { isCommentLike, type Layout } from './layout.js';
import { malformed } from './lines.js';

/** A quoted field may span this many lines. */
const MOST_JOINED_LINES = 100;

/** Builds a graph from the lines of a file whose layout is known. */
export class RowReader {
  private line = 0;
  private rows = 0;
  /** The lines so far of a row whose quotes are still open. */
  private open: string[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly comments: boolean | undefined,
    private readonly builder: GraphBuilder,
  ) {}

  read(lines: readonly string[]): void {
    for (const line of lines) {
      if (this.line++ < this.layout.firstLine) continue;
      if (this.open.length === 0 && this.isComment(line)) continue;
      const text = this.open.length === 0 ? line : [...this.open, line].join('\n');
      const fields = splitFields(text, this.layout.delimiter);
      if (fields === 'invalid') {
        throw malformed(
          this.line,
          text,
          'has a misplaced quote. Quote the whole field, and double the quotes inside it.',
        );
      } else if (fields !== 'open') {
        if (this.open.length > 0) this.open = [];
        this.add(fields, text);
      } else if (this.open.push(line) > MOST_JOINED_LINES) {
        throw this.unclosedQuote();
      }
    }
  }

  finish(): Oracle {
    if (this.open.length > 0) throw this.unclosedQuote();
    if (this.rows === 0) {
      throw new GraphsondeError(
        'EMPTY_GRAPH',
        'The file holds no edges. Each line needs a source and a target.',
      );
    }
    const { delimiter, header, source, target, sign, bipartite } = this.layout;
    const column = (index: number): string => header?.[index] ?? `column ${index + 1}`;
    const details = {
      delimiter: { [BLANKS]: 'blanks', '\t': 'tab' }[delimiter] ?? delimiter,
      header: header !== null,
      sourceColumn: column(source),
      targetColumn: column(target),
      signColumn: sign === null ? null : column(sign),
      bipartite,
      rows: this.rows,
    };
    return this.builder.finish({ kind: 'file', details });
  }

  private add(fields: readonly string[], text: string): void {
    const { source, target, sign, bipartite } = this.layout;
    const from = fields[source];
    const to = fields[target];
    if (!from || !to) {
      if (!fields.some(Boolean)) return;
      const problem = `needs a source in column ${source + 1} and a target in column ${target + 1}. Mend it, or set --delimiter, --source-column and --target-column.`;
      throw malformed(this.line, text, problem);
    }
    this.rows++;
    const value = sign === null ? undefined : fields[sign];
    try {
      if (bipartite) this.builder.addEdge(`left:${from}`, `right:${to}`, value);
      else this.builder.addEdge(from, to, value);
    } catch (error) {
      if (!(error instanceof GraphsondeError) || error.code !== 'INVALID_SIGN') throw error;
      throw new GraphsondeError(error.code, `Line ${this.line}: ${error.message}`);
    }
  }

  /** Among names, "#tag,bob" may well be an edge, and skipping it would be a silent misread. */
  private isComment(line: string): boolean {
    if (this.comments === false || !isCommentLike(line)) return false;
    if (this.comments || this.layout.numeric || /^\s*[#%]+(\s|$)/.test(line)) return true;
    if (!holds(line, this.layout.delimiter)) return true;
    throw malformed(
      this.line,
      line,
      'may be a comment or an edge. Say which with --comments or --no-comments.',
    );
  }

  private unclosedQuote(): GraphsondeError {
    const first = this.line - this.open.length + 1;
    return malformed(
      first,
      this.open[0]!,
      'opens a quote that is never closed. Close or remove it.',
    );
  }
}
