import { GraphsondeError } from '../../core/errors.js';
import { listed } from '../../core/words.js';
import { findEnds, plain, SOURCE_NAMES, TARGET_NAMES, type Header } from '../../io/columns.js';
import { numberIn } from '../../oracle/sign-reader.js';
import {
  holdsRatings,
  holdsTimestamps,
  holdsYears,
  overlapOf,
  type ColumnProfile,
} from './column-profile.js';
import type { FileOptions } from './options.js';

export interface Ends {
  readonly source: number;
  readonly target: number;
  /** Set where it had a choice that no name settled. */
  readonly guessed: boolean;
}

const FLAGS = '--source-column and --target-column';
/** These are as often a span of time. */
const WEAK_NAMES = /^(start|end|from|to)$/;
/** What is left of a column's name without the part that tells it from its partner's. */
const PAIRINGS: readonly (readonly [RegExp, RegExp])[] = [
  [
    /(1|a|x|i|left|from|src|source|er|or)(?=(id|name)?$)/,
    /(2|b|y|j|right|to|dst|target|ee|ed|ing)(?=(id|name)?$)/,
  ],
  [
    /^(a|n|u|0|from|src|source|sender|origin|parent|head|subject|left)/,
    /^(b|m|v|1|to|dst|target|receiver|recipient|destination|child|tail|object|right)/,
  ],
];
/** Fewer rows than this can count up by chance. */
const FEWEST_COUNTED = 10;

/** Chooses the two columns with the vertices, from their names and their content together. */
export function chooseEnds(
  header: Header,
  columns: readonly ColumnProfile[],
  { sourceColumn, targetColumn }: FileOptions,
): Ends {
  if (sourceColumn !== undefined || targetColumn !== undefined) {
    const [source, target] = findEnds(header, sourceColumn, targetColumn);
    return { source, target, guessed: false };
  }
  const named = namedEnds(header, columns);
  if (named) return { source: named[0].at, target: named[1].at, guessed: false };
  if (columns.length < 2 || columns.every(({ values }) => values.size === 0))
    return { source: 0, target: 1, guessed: false };
  const candidates = withoutIdsAndTypes(candidatesIn(header, columns));
  const [first, second, ...others] = candidates as [
    ColumnProfile,
    ColumnProfile,
    ...ColumnProfile[],
  ];
  const partner = [second, ...others].find((other) => arePartners(header, first, other)) ?? second;
  const hadChoice =
    header !== null ||
    partner.at !== 1 ||
    others.some(
      (other) => other.numeric === first.numeric && !holdsRatings(other) && !holdsTimestamps(other),
    );
  return {
    source: first.at,
    target: partner.at,
    guessed: columns.filter(({ other }) => other !== 'empty').length > 2 && hadChoice,
  };
}

function namedEnds(
  header: Header,
  columns: readonly ColumnProfile[],
): readonly [ColumnProfile, ColumnProfile] | undefined {
  const nameOf = ({ at }: ColumnProfile): string => plain(header?.[at] ?? '');
  const find = (usual: RegExp, taken?: ColumnProfile): ColumnProfile | undefined => {
    const matching = columns.filter((column) => column !== taken && usual.test(nameOf(column)));
    return (
      matching.find((column) => !WEAK_NAMES.test(nameOf(column))) ??
      matching.find((column) => !isSpan(column)) ??
      matching[0]
    );
  };
  const source = find(SOURCE_NAMES);
  const target = find(TARGET_NAMES, source);
  if (!source || !target) return undefined;
  const others = columns.filter(
    (column) => column !== source && column !== target && !column.other,
  );
  const spans = [source, target].every(
    (column) => WEAK_NAMES.test(nameOf(column)) && isSpan(column),
  );
  // Numbers that look like years may still be vertices, unless two other columns are.
  return spans &&
    (source.other ||
      (others.length >= 2 &&
        (overlapOf(others[0]!, others[1]!) > 0 ||
          arePartners(header, others[0]!, others[1]!) ||
          (!others[0]!.numeric && !others[1]!.numeric))))
    ? undefined
    : [source, target];
}

function isSpan(column: ColumnProfile): boolean {
  return column.other === 'fractions' || holdsTimestamps(column) || holdsYears(column);
}

function candidatesIn(header: Header, columns: readonly ColumnProfile[]): ColumnProfile[] {
  const flags = columns.filter(
    ({ numeric, values }) => numeric && [...values].every((cell) => Math.abs(numberIn(cell)) <= 1),
  );
  // Several columns of nothing but 0 and 1 are a matrix's, whatever its shape.
  const isCell = (column: ColumnProfile): boolean =>
    flags.length > 3 &&
    flags.includes(column) &&
    flags.length >= columns.length - 1 &&
    column.cells.length > 1;
  const candidates = columns.filter((column) => !column.other && !isCell(column));
  if (candidates.length >= 2) return candidates;
  const [first, second] = columns as [ColumnProfile, ColumnProfile];
  // Two columns that share values name the same things, whatever those look like.
  const byNameOnly = ({ other }: ColumnProfile): boolean =>
    !other || other === 'types' || other === 'values';
  if (
    !isCell(second) &&
    ((byNameOnly(first) && byNameOnly(second)) ||
      (columns.length === 2 && overlapOf(first, second) > 0))
  )
    return [first, second];
  const kinds = columns.slice(0, 6).flatMap((column) => {
    const kind = isCell(column) ? 'only numbers from -1 to 1' : column.other;
    return kind
      ? [`${titleOf(header, column.at)} ${kind === 'empty' ? 'is empty' : `holds ${kind}`}`]
      : [];
  });
  throw new GraphsondeError(
    'FILE_FORMAT',
    `The file does not look like an edge list, as no two columns hold vertices: ${listed(kinds)}. Name them with ${FLAGS}; or if it is a matrix, give --format matrix.`,
  );
}

/** Drops a leading column that numbers the edges, and one between the ends that gives their type. */
function withoutIdsAndTypes(candidates: readonly ColumnProfile[]): readonly ColumnProfile[] {
  const [first, second, third] = candidates;
  if (!first || !second || !third) return candidates;
  const linked = (one: ColumnProfile, other: ColumnProfile): boolean =>
    !one.numeric && overlapOf(one, other) > 0;
  const isolated = (column: ColumnProfile): boolean =>
    [first, second, third].every((other) => other === column || overlapOf(column, other) === 0);
  const idLike = ({ name = '' }: ColumnProfile): boolean => /id$/.test(name);
  const numbersEdges =
    first.unique &&
    first.values.size > 1 &&
    (/^(id|key|pk|no|nr|x)$/.test(first.name ?? '')
      ? linked(second, third) ||
        (idLike(second) === idLike(third) &&
          second.numeric === third.numeric &&
          !linked(first, second))
      : isolated(first) && linked(second, third));
  const isConstant = first.values.size === 1 && isolated(first) && linked(second, third);
  if (numbersEdges || isConstant) return withoutIdsAndTypes(candidates.slice(1));
  const shouts = ({ cells }: ColumnProfile): boolean =>
    cells.every((cell) => /^[A-Z]{2,}(_[A-Z]+)+$|^[A-Z]{5,}$/.test(cell));
  const fewTypes =
    !second.numeric &&
    isolated(second) &&
    (second.values.size === 1 ||
      2 * second.values.size < Math.min(first.values.size, third.values.size));
  if (
    fewTypes &&
    first.numeric === third.numeric &&
    (overlapOf(first, third) > 0 || (shouts(second) && !shouts(first)))
  )
    return [first, ...candidates.slice(2)];
  if (first.name === undefined && mayBeIndex(first, second, third))
    throw new GraphsondeError(
      'FILE_FORMAT',
      `Column 1 counts the rows, so the vertices may be in columns 1 and 2 or in columns 2 and 3. Say which with ${FLAGS}; or for an adjacency list, give --format adjacency.`,
    );
  return candidates;
}

/** A tree or a path counts up too, but then has each parent before its child, or a sign in its third column. */
function mayBeIndex(first: ColumnProfile, second: ColumnProfile, third: ColumnProfile): boolean {
  const counts = first.counting && first.values.size >= FEWEST_COUNTED && !second.counting;
  const isTree = second.cells.every((cell, row) => numberIn(cell) < numberIn(first.cells[row]!));
  return (
    counts &&
    !isTree &&
    third.numeric &&
    second.numeric &&
    !holdsRatings(third) &&
    overlapOf(second, third) >= 0.3
  );
}

function arePartners(header: Header, one: ColumnProfile, other: ColumnProfile): boolean {
  const [a, b] = [plain(header?.[one.at] ?? ''), plain(header?.[other.at] ?? '')];
  return PAIRINGS.some(
    ([left, right]) =>
      left.test(a) && right.test(b) && a.replace(left, '') === b.replace(right, ''),
  );
}

export function titleOf(header: Header, column: number): string {
  return header?.[column] ? JSON.stringify(header[column]) : `column ${column + 1}`;
}
