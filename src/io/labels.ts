import { GraphsondeError } from '../core/errors.js';
import type { FileInput } from './bytes.js';
import { plain, type Header } from './columns.js';
import { isNumber } from './fields.js';
import { ID_HEADER, readTable } from './table.js';

/** In order of preference. Gephi's "Label" is mostly a vertex's name. */
const LABEL_NAMES = [
  /^(modularityclass|cluster|community|partition|membership)(id)?$/,
  /^(class|group|target|category|block)(id)?$/,
  /^label$/,
];

/** A vertex and its label in each row, under a header or not, and perhaps among other columns. */
export async function readLabels(
  input: FileInput,
  signal: AbortSignal,
): Promise<Map<string, string>> {
  const all = await readTable(input, 'file of labels', { signal });
  const [first = [], ...rest] = all;
  const header = startsWithHeader(first, rest) ? first : null;
  const rows = header ? rest : all;
  if (rows.length === 0) throw unusable('is empty. Give a vertex and its label on each line');
  const [vertexColumn, labelColumn] = chooseColumns(header, rows);
  const labels = new Map<string, string>();
  for (const row of rows) {
    const [vertex, label] = [row[vertexColumn], row[labelColumn]];
    if (header && row.join() === header.join()) continue;
    if (!vertex || !label)
      throw unusable(
        `has the row ${JSON.stringify(row.join(', '))}, which needs a vertex and its label`,
      );
    if ((labels.get(vertex) ?? label) !== label)
      throw unusable(`gives ${JSON.stringify(vertex)} a second label. Keep one`);
    labels.set(vertex, label);
  }
  return labels;
}

function startsWithHeader(first: readonly string[], rest: readonly (readonly string[])[]): boolean {
  const recurs = (cell: string, at: number): boolean =>
    rest.some((row) => row[at] === cell && row.join() !== first.join());
  const isTitle = (cell: string, at: number): boolean =>
    !recurs(cell, at) &&
    (ID_HEADER.test(cell) ||
      LABEL_NAMES.some((name) => name.test(plain(cell))) ||
      (!isNumber(cell) &&
        rest.length > 1 &&
        rest.every((row) => isNumber(row[at]) || row.join() === first.join())));
  return first[0] === '' || first.some(isTitle);
}

function chooseColumns(
  header: Header,
  rows: readonly (readonly string[])[],
): [vertex: number, label: number] {
  const width = rows.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 2);
  const all = Array.from({ length: width }, (_, at) => ({
    at,
    name: header?.[at],
    count: new Set(rows.map((row) => row[at])).size,
  }));
  const most = Math.max(...all.map(({ count }) => count));
  const unique = all.filter(({ count }) => count === most);
  const isIndex = ({ at, name }: (typeof all)[number]): boolean =>
    header
      ? /^(|Unnamed: \d+|index)$/.test(name ?? '')
      : at === 0 && rows.every((row, number) => row[0] === String(Number(rows[0]![0]) + number));
  const vertex =
    all.find(({ name = '' }) => ID_HEADER.test(name)) ??
    (width === 2 && !header
      ? all[0]!
      : (unique.find(
          (column) =>
            !isIndex(column) &&
            rows.every((row) => !/^-?\d*\.\d+$/.test(row[column.at] ?? '')) &&
            width > 2,
        ) ?? unique[0]!));
  const others = all.filter((column) => column !== vertex);
  const grouping =
    others.length === 1 ? others : others.filter(({ count }) => count > 1 && count < most);
  const label =
    LABEL_NAMES.map((usual) => grouping.find(({ name = '' }) => usual.test(plain(name)))).find(
      Boolean,
    ) ?? (grouping.length === 1 ? grouping[0] : undefined);
  if (label) return [vertex.at, label.at];
  throw unusable(
    'does not show which column holds the labels. Name that one "cluster" in a header, or keep only two columns',
  );
}

function unusable(problem: string): GraphsondeError {
  return new GraphsondeError('FILE_MALFORMED', `The file of labels ${problem}.`);
}
