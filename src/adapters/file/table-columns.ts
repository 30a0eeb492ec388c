import { GraphsondeError } from '../../core/errors.js';
import {
  bareName,
  chosenColumn,
  findSide,
  findWeightColumn,
  plain,
  signNames,
  type Column,
  type Header,
} from '../../io/columns.js';
import { isNumber, MISSING } from '../../io/fields.js';
import { typeIn } from '../../oracle/memory/graph-builder.js';
import { chooseEnds, titleOf } from './choose-ends.js';
import {
  holdsRatings,
  holdsTimestamps,
  profileColumns,
  type ColumnProfile,
} from './column-profile.js';
import type { FileOptions } from './options.js';

/** Where a table of edges has what. */
export interface TableColumns {
  readonly header: Header;
  readonly source: number;
  readonly target: number;
  /** The column of the signs or the weights, if either were asked for. */
  readonly value: number | null;
  /** The column of the edges' types, if any are to be left out. */
  readonly type: number | null;
  /** Where `through` names one of the two ends' columns: which, and the label that its vertices get. */
  readonly middle: { readonly side: 0 | 1; readonly label: string } | null;
  /** Prefixes for the two columns' ids, where those are numbered separately. */
  readonly sides: readonly [string, string] | null;
  /** In APOC's export, the rows without ends are vertices: the columns of their id and their labels. */
  readonly nodes: { readonly id: number; readonly labels: number } | null;
  /** The ends are numbers, so a word such as NA is a missing one. */
  readonly numeric: boolean;
  readonly warnings: readonly string[];
}

/** `rows` is a sample. `declared` is for a format that says where its ends are, and `bipartite` that they are numbered separately. */
export function columnsOf(
  header: Header,
  rows: readonly (readonly string[])[],
  options: FileOptions,
  { declared = false, bipartite = false } = {},
): TableColumns {
  const columns = profileColumns(header, rows);
  const apoc = ['_id', '_labels', '_start', '_end'].map((name) => header?.indexOf(name) ?? -1);
  const fromApoc = !apoc.includes(-1);
  const defaults = fromApoc
    ? { sourceColumn: apoc[2]! + 1, targetColumn: apoc[3]! + 1 }
    : declared
      ? { sourceColumn: 1, targetColumn: 2 }
      : {};
  const chosen = options.sourceColumn !== undefined || options.targetColumn !== undefined;
  const { source, target, guessed } = chooseEnds(header, columns, chosen ? options : defaults);
  const ends = [source, target];
  // A node's property may have the name of a relationship's, which come after the ends.
  const valueHeader = fromApoc ? header!.map((name, at) => (at < target ? '' : name)) : header;
  const sign = options.signs
    ? findSignColumn(options.signs.column, valueHeader, fromApoc ? [] : columns, ends)
    : null;
  const types = options.excludeTypes?.length ? [...(header ?? []).keys()] : [];
  const { through: label } = options;
  const side =
    label === undefined ? undefined : findSide(label, [header?.[source], header?.[target]]);
  const middle = label === undefined || side === undefined ? null : { side, label };
  const [from, to] = ends.map((end) => /:(?:START|END)_ID\((.+)\)/i.exec(header?.[end] ?? '')?.[1]);
  const spaces = bipartite
    ? (['left:', 'right:'] as const)
    : from && to && from !== to
      ? ([`${from}:`, `${to}:`] as const)
      : null;
  const isNumberOrMissing = (cell: string): boolean => isNumber(cell) || MISSING.test(cell);
  return {
    header,
    source,
    target,
    value:
      options.weight === undefined ? sign : findWeightColumn(options.weight, valueHeader, ends),
    type:
      types.find(
        (at) =>
          typeIn({ [header![at]!.replace(/^_|\(\w+\)$/, '')]: rows[0]?.[at] ?? '' }) !== undefined,
      ) ?? null,
    middle,
    // User 1 and item 1 are two vertices.
    sides: spaces ?? (middle && (middle.side === 0 ? [`${label}:`, ''] : ['', `${label}:`])),
    nodes: fromApoc ? { id: apoc[0]!, labels: apoc[1]! } : null,
    numeric: ends.every(
      (end) =>
        rows.some((row) => isNumber(row[end])) &&
        rows.every((row) => isNumberOrMissing(row[end] ?? '')),
    ),
    warnings: guessed
      ? [
          `Took ${titleOf(header, source)} and ${titleOf(header, target)} as the ends of the edges. If that is wrong, set --source-column and --target-column.`,
        ]
      : [],
  };
}

function findSignColumn(
  choice: Column | undefined,
  header: Header,
  columns: readonly ColumnProfile[],
  ends: readonly number[],
): number {
  const bare = header?.map((name) => plain(bareName(name))) ?? [];
  const named = signNames(choice)
    .map((name) => bare.indexOf(name))
    .find((index) => index >= 0 && !ends.includes(index));
  const position =
    choice !== undefined &&
    (/^\d+$/.test(String(choice)) ||
      header?.map(plain).includes(plain(String(choice))) ||
      named === undefined);
  const spare = columns.filter(({ at, other }) => !ends.includes(at) && other !== 'row numbers');
  const untimed = spare.filter((column) => !holdsTimestamps(column));
  const after = untimed.filter(({ at }) => at > Math.max(...ends));
  // One before the ends is more often their id or their type.
  const usable =
    after.length > 0 ? after : untimed.filter((column) => !column.counting && holdsRatings(column));
  const only = header ? (usable.length === 1 ? usable[0] : undefined) : usable[0];
  const found = position ? chosenColumn(choice, header) : (named ?? only?.at);
  if (found !== undefined && (header || found < columns.length)) return found;
  // An empty file is reported as that.
  if (!header && columns.length === 0) return 2;
  const times = spare.find(holdsTimestamps);
  const why =
    found !== undefined || (spare.length === 0 && !header)
      ? `The file has no column ${(found ?? 2) + 1} with signs. Give each edge one, such as 1 or -1.`
      : `No column looks like a sign${times ? `: ${titleOf(header, times.at)} holds times` : ''}. Name one with --sign-column.${header ? ` The header has: ${header.filter(Boolean).join(', ')}.` : ''}`;
  throw new GraphsondeError('NO_SIGNS', why);
}
