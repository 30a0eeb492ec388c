import { GraphsondeError } from '../../../core/errors.js';
import { findSignName, findWeightName } from '../../../io/columns.js';
import { typeIn, type GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import type { SourceDescription } from '../../../oracle/types.js';
import type { FileOptions } from '../options.js';

export type Details = SourceDescription['details'];

/** Reads a file's text into a builder, and says what it understood. */
export type Parser = (
  text: AsyncIterable<string>,
  builder: GraphBuilder,
  options: FileOptions,
) => Promise<Details>;

export const MAX_NESTING = 64;

export function damaged(format: string, problem: string): GraphsondeError {
  return new GraphsondeError('FILE_MALFORMED', `The ${format} file ${problem}. Export it again.`);
}

export function tooDeep(): GraphsondeError {
  return new GraphsondeError(
    'LIMIT_EXCEEDED',
    `The file is nested more than ${MAX_NESTING} levels deep. Export it as an edge list.`,
  );
}

/** For the formats that must be held whole to be parsed. */
export async function wholeText(
  text: AsyncIterable<string>,
  format: string,
  megabytes: number,
): Promise<string> {
  let whole = '';
  for await (const chunk of text) {
    if ((whole += chunk).length > megabytes * 1e6) {
      throw new GraphsondeError(
        'LIMIT_EXCEEDED',
        `A ${format} file may have at most ${megabytes} million characters. Export it as an edge list.`,
      );
    }
  }
  return whole;
}

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n?|\n/).length;
}

type Attributes = Readonly<Record<string, unknown>>;

/** Adds edges whose signs or weights are among their attributes. Which one that is shows only when all are seen. */
export class AttributedEdges {
  private readonly edges: [string, string, Attributes, unknown][] = [];
  private readonly names = new Set<string>();
  private rows = 0;

  constructor(
    private readonly builder: GraphBuilder,
    private readonly options: FileOptions,
  ) {}

  add(
    source: string,
    target: string,
    attributes: Attributes,
    type: unknown = this.builder.needsTypes ? typeIn(attributes) : undefined,
  ): void {
    this.rows++;
    if (!this.builder.reader) return this.builder.addEdge(source, target, undefined, type);
    this.edges.push([source, target, attributes, type]);
    for (const name of Object.keys(attributes)) this.names.add(name);
  }

  finish(): Details {
    const { signs, weight } = this.options;
    const names = [...this.names];
    const signName = signs && this.rows > 0 ? findSignName(signs.column, names) : null;
    const name = weight === undefined ? signName : findWeightName(weight, names);
    for (const [source, target, attributes, type] of this.edges)
      this.builder.addEdge(source, target, attributes[name!], type);
    return { signColumn: signName, rows: this.rows };
  }
}
