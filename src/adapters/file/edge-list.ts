import type { Oracle } from '../../oracle/types.js';
import { checkKeys, invalidOption } from '../../oracle/validate.js';
import { GraphBuilder } from '../memory/graph-builder.js';
import { SignReader } from '../sign-reader.js';
import { detectLayout, isCommentLike, type LayoutOptions } from './layout.js';
import { splitLines } from './lines.js';
import { RowReader } from './row-reader.js';
import { readText, type FileInput } from './text.js';

export interface EdgeListOptions extends LayoutOptions {
  /** For a file that is not Unicode, such as "windows-1252". */
  readonly encoding?: string;
}

const KEYS = [
  'delimiter',
  'header',
  'comments',
  'sourceColumn',
  'targetColumn',
  'encoding',
  'signs',
];
/** The layout is judged on this many rows, or on those among the first `MOST_HEAD_LINES` lines. */
const SAMPLE_ROWS = 200;
const MOST_HEAD_LINES = 100_000;

/** Loads a delimited edge list, plain or gzipped, into typed arrays. It reads the whole input. */
export async function readEdgeList(
  input: FileInput,
  options: EdgeListOptions = {},
): Promise<Oracle> {
  checkKeys('readEdgeList', options, KEYS);
  if (options.delimiter !== undefined && !/^[^"\r\n]$/.test(options.delimiter)) {
    throw invalidOption('delimiter must be one character, and no quote or line break.');
  }
  const builder = new GraphBuilder(options.signs && new SignReader(options.signs, ['column']));
  const head: string[] = [];
  let rows = 0;
  let reader: RowReader | undefined;
  const begin = (): RowReader => {
    const started = new RowReader(detectLayout(head, options), options.comments, builder);
    started.read(head);
    return started;
  };
  for await (const lines of splitLines(readText(input, options.encoding))) {
    let taken = 0;
    while (!reader && taken < lines.length) {
      const line = lines[taken++]!;
      head.push(line);
      if (line.trim() && !isCommentLike(line)) rows++;
      if (rows === SAMPLE_ROWS || head.length === MOST_HEAD_LINES) reader = begin();
    }
    reader?.read(taken === 0 ? lines : lines.slice(taken));
  }
  return (reader ?? begin()).finish();
}
