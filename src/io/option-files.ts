import { ifPossible } from '../core/errors.js';
import type { Files } from '../core/options.js';
import { readIfPresent, writeAtomically } from './atomic.js';
import type { FileInput } from './bytes.js';
import { readLabels } from './labels.js';
import { ID_HEADER, rowsIn, tableText } from './table.js';
import { readText } from './text.js';

/** The files that options name. A list of names may be `-`, for standard input. */
export function optionFiles(stdin: () => FileInput, signal: AbortSignal): Files {
  return {
    readNames: (path) => readNames(path === '-' ? stdin() : path, signal),
    readLabels: (path) => readLabels(path, signal),
    readText: async (path) => {
      let text = '';
      for await (const chunk of readText(path, { signal })) text += chunk;
      return text;
    },
    readIfPresent: async (path) => (await readIfPresent(path))?.toString(),
    write: (path, text) => writeAtomically(path, [text]),
  };
}

/** One name on each line, with or without quotes; or a table whose header shows the column of the names. */
async function readNames(input: FileInput, signal: AbortSignal): Promise<string[]> {
  const text = await tableText(input, 'list of vertices', { signal });
  const lines = text
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => /[^\s,;]/.test(line) && !/^([#%]+(\s|$)|sep=.$)/.test(line));
  const isTitle = (name: string): boolean =>
    ID_HEADER.test(name) || /^(names?|nodes|vertices|ids)$/i.test(name);
  const [header = [], ...rows] =
    /[,;\t]/.test(lines[0] ?? '') || text.startsWith('\t')
      ? (ifPossible(() => rowsIn(text, 'list of vertices')) ?? [])
      : [];
  const column = [
    header.findIndex((name) => ID_HEADER.test(name)),
    header.findIndex(isTitle),
    header[0] === '' && header.length === 2 ? 1 : -1,
  ].find((at) => at >= 0);
  if (column !== undefined) return rows.flatMap((row) => row[column] || []);
  // A spreadsheet pads a single column where a wider row stands elsewhere in the sheet.
  const padded = lines.every((line) => /[,;]$/.test(line));
  const names = lines
    .map((line) => (padded ? line.replace(/[,;]+$/, '') : line))
    .map((line) => (/^".*"$/.test(line) ? line.slice(1, -1).replaceAll('""', '"') : line));
  return isTitle(names[0] ?? '') && names.length > 1 ? names.slice(1) : names;
}
