import { GraphsondeError } from '../../../core/errors.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import type { SourceDescription } from '../../../oracle/types.js';
import type { FileOptions } from '../options.js';

export type Details = SourceDescription['details'];

export type ParserOptions = FileOptions & { readonly warn: (warning: string) => void };

/** Reads a file's text into a builder, and says what it understood. */
export type Parser = (
  text: AsyncIterable<string>,
  builder: GraphBuilder,
  options: ParserOptions,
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

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n?|\n/).length;
}
