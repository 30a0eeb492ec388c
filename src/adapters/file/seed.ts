import { stat } from 'node:fs/promises';
import { ifPossible } from '../../core/errors.js';
import { findEnds, isHeader } from '../../io/columns.js';
import { detectDelimiter, splitFields } from '../../io/fields.js';
import { fieldsOf, parseSafely, type Fields } from '../../io/json.js';
import { malformed, splitLines } from '../../io/lines.js';
import { readText } from '../../io/text.js';
import { parseDelimited } from '../../streaming/decode/delimited.js';
import { ENVELOPE_PATH } from '../../streaming/decode/values.js';
import type { StreamSettings } from '../../streaming/options.js';
import type { Seed } from '../../streaming/seed.js';

/** The edges that a stream starts from: a table under a header, lines of JSON, or lines of a source, a target and a sign. */
export async function fileSeed(path: string, { fields = {} }: StreamSettings): Promise<Seed> {
  return {
    takenAt: (await stat(path).catch(() => null))?.mtimeMs ?? Date.now(),
    async *records(_, signal) {
      let read: ((line: string) => Fields | null | 'open') | undefined;
      let [number, carried] = [0, ''];
      for await (const lines of splitLines(readText(path, { signal }))) {
        const records: Fields[] = [];
        for (const line of lines) {
          number++;
          if (!carried && !line.trim()) continue;
          read ??= readerFor(lines, line, [fields.source, fields.target]);
          const record = ifPossible(() => read!(carried + line));
          if (record === undefined)
            throw malformed(number, line, `of ${path} is not a row like those before it.`);
          carried = record === 'open' ? `${carried}${line}\n` : '';
          if (record && record !== 'open') records.push(record);
        }
        yield records;
      }
      if (carried) throw malformed(number, carried, `of ${path} has a quote that is not closed.`);
    },
  };
}

/** The reader throws on a line that it cannot read. */
function readerFor(
  lines: readonly string[],
  first: string,
  ends: readonly (string | undefined)[],
): (line: string) => Fields | null | 'open' {
  if (first.trimStart().startsWith('{')) return (line) => fieldsOf(parseSafely(line));
  const delimiter = detectDelimiter(lines.filter((line) => line.trim()).slice(0, 200));
  const header = splitFields(first, delimiter);
  const chosen = ends.map((path) => path?.replace(ENVELOPE_PATH, ''));
  if (!Array.isArray(header) || !isHeader(header, chosen))
    return (line) => parseDelimited(line, true);
  const [source, target] = findEnds(header, chosen[0], chosen[1]);
  let atHeader = true;
  return (line) => {
    if (atHeader) return ((atHeader = false), null);
    const cells = splitFields(line, delimiter);
    if (cells === 'open') return cells;
    if (cells === 'invalid' || cells.length !== header.length)
      throw new Error('It has other columns.');
    // An empty cell is a table's NULL.
    return {
      ...Object.fromEntries(header.map((name, at) => [name, cells[at] || null])),
      [chosen[0] ?? 'source']: cells[source] || null,
      [chosen[1] ?? 'target']: cells[target] || null,
    };
  };
}
