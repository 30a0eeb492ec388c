import { GraphsondeError } from '../core/errors.js';
import type { Files } from '../core/options.js';
import { readIfPresent, writeAtomically } from './atomic.js';
import { BLANKS, splitFields } from './fields.js';
import { malformed, splitLines } from './lines.js';
import { readText, type FileInput } from './text.js';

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

async function numberedLines(input: FileInput, signal: AbortSignal): Promise<[number, string][]> {
  const lines: [number, string][] = [];
  let number = 0;
  for await (const batch of splitLines(readText(input, { signal }))) {
    for (const line of batch)
      if (++number && line.trim() && !/^\s*[#%]+(\s|$)/.test(line))
        lines.push([number, line.trim()]);
  }
  return lines;
}

/** One vertex name on each line, with or without quotes. */
async function readNames(input: FileInput, signal: AbortSignal): Promise<string[]> {
  return (await numberedLines(input, signal)).map(([, line]) =>
    /^".*"$/.test(line) ? line.slice(1, -1).replaceAll('""', '"') : line,
  );
}

/** A vertex and its label on each line, under a header or not. */
async function readLabels(input: FileInput, signal: AbortSignal): Promise<Map<string, string>> {
  const lines = await numberedLines(input, signal);
  const delimiter =
    ['\t', ';', ','].find((candidate) => lines.at(-1)?.[1].includes(candidate)) ?? BLANKS;
  const labels = new Map<string, string>();
  for (const [index, [number, line]] of lines.entries()) {
    const fields = splitFields(line, delimiter);
    const [vertex, label] = Array.isArray(fields) ? fields : [];
    if (!vertex || !label) throw malformed(number, line, 'needs a vertex and its label.');
    if (index === 0 && /^(label|cluster|class|community|group|target)$/i.test(label)) continue;
    if ((labels.get(vertex) ?? label) !== label)
      throw malformed(number, line, 'gives a vertex a second label. Keep one.');
    labels.set(vertex, label);
  }
  if (labels.size === 0)
    throw new GraphsondeError(
      'FILE_MALFORMED',
      'The file of labels is empty. Give a vertex and its label on each line.',
    );
  return labels;
}
