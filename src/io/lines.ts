import { GraphsondeError } from '../core/errors.js';

const MAX_LINE_LENGTH = 2 ** 20;

/** Cuts text into lines at LF, CRLF or CR, and hands them on many at a time. */
export async function* splitLines(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let carried = '';
  let passed = 0;
  for await (const chunk of text) {
    const joined = carried + chunk;
    // A final CR may be the first half of a CRLF.
    const held = joined.endsWith('\r') ? '\r' : '';
    const whole = held ? joined.slice(0, -1) : joined;
    const lines = whole.includes('\r') ? whole.split(/\r\n?|\n/) : whole.split('\n');
    if (whole.length > MAX_LINE_LENGTH) {
      const tooLong = lines.findIndex((line) => line.length > MAX_LINE_LENGTH);
      if (tooLong >= 0) throw lineTooLong(passed + tooLong + 1);
    }
    carried = lines.pop()! + held;
    passed += lines.length;
    yield lines;
  }
  if (carried) yield [carried.replace(/\r$/, '')];
}

function lineTooLong(line: number): GraphsondeError {
  return new GraphsondeError(
    'LIMIT_EXCEEDED',
    `Line ${line} is longer than ${MAX_LINE_LENGTH} characters. Check that the file has one edge on each line.`,
  );
}

export function malformed(line: number, text: string, problem: string): GraphsondeError {
  const shown = JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
  return new GraphsondeError('FILE_MALFORMED', `Line ${line} (${shown}) ${problem}`);
}
