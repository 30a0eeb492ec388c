import { splitLines } from '../../../io/lines.js';
import { detectLayout, isCommentLike } from '../layout.js';
import { RowReader } from '../row-reader.js';
import type { Parser } from './format.js';

/** The layout is judged on this many rows, or on those among the first `MOST_HEAD_LINES` lines. */
const SAMPLE_ROWS = 200;
const MOST_HEAD_LINES = 100_000;

/** One edge on each line: CSV, TSV, SNAP, KONECT and Matrix Market. */
export const parseDelimited: Parser = async (text, builder, options) => {
  const head: string[] = [];
  let rows = 0;
  let reader: RowReader | undefined;
  const begin = (): RowReader => {
    const started = new RowReader(detectLayout(head, options), options.comments, builder);
    started.read(head);
    return started;
  };
  for await (const lines of splitLines(text)) {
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
};
