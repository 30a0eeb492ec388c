import { GraphsondeError, offerInstead } from '../core/errors.js';
import { invalidOption } from '../core/validate.js';

/** A header name, or a position from 1. */
export type Column = string | number;
export type Header = readonly string[] | null;

export const SOURCE_NAMES = /^(source|src|from|start|(node|id|vertex)[1a])(node)?(id)?$|startid/;
export const TARGET_NAMES =
  /^(target|tgt|dst|dest|destination|to|end|(node|id|vertex)[2b])(node)?(id)?$|endid/;
/** In order of preference. */
export const SIGN_NAMES = [
  'sign',
  'rating',
  'polarity',
  'sentiment',
  'trust',
  'vote',
  'weight',
  'score',
  'value',
];

/** Whether a row names the columns: both ends in a usual way, or one of those that were chosen. */
export function isHeader(
  fields: readonly string[],
  chosen: readonly (Column | undefined)[],
): boolean {
  const names = fields.map(plain);
  return namesBothEnds(names) || chosen.some((name) => isName(name) && names.includes(plain(name)));
}

export function findEnds(
  header: Header,
  sourceChoice?: Column,
  targetChoice?: Column,
): [number, number] {
  const names = header?.map(plain) ?? [];
  const find = (choice: Column | undefined, usual: RegExp, fallback: number): number => {
    if (choice !== undefined) return chosenColumn(choice, header);
    return namesBothEnds(names) ? names.findIndex((name) => usual.test(name)) : fallback;
  };
  const source = find(sourceChoice, SOURCE_NAMES, 0);
  const target = find(targetChoice, TARGET_NAMES, source === 1 ? 0 : 1);
  if (source !== target) return [source, target];
  throw invalidOption(
    `Source and target are both column ${source + 1}. Set --source-column and --target-column.`,
  );
}

/** The names that the attribute with the signs may have, in order of preference. */
export function signNames(choice: Column | undefined): string[] {
  return choice === undefined ? SIGN_NAMES : [plain(String(choice))];
}

/** The attribute with the signs, in a format whose edges have named attributes. */
export function findSignName(choice: Column | undefined, attributes: readonly string[]): string {
  const name = signNames(choice)
    .map((one) => attributes.find((attribute) => plain(attribute) === one))
    .find(Boolean);
  if (name) return name;
  throw new GraphsondeError(
    'NO_SIGNS',
    `No attribute of the edges ${choice === undefined ? 'looks like a sign' : 'has that name'}. Name one with --sign-column. They have: ${attributes.slice(0, 50).join(', ') || 'none'}.`,
  );
}

/** Without neo4j-admin's type, as in "sign:int", or Cypher's variable, as in "r.sign". */
export function bareName(name: string): string {
  return name.replace(/(?<=.):.*/, '').replace(/^\w+\.(?=\p{L})/u, '');
}

/** A file without a header has its weights in the first column that is no end, which "weight" stands for. */
export function findWeightColumn(choice: string, header: Header, ends: readonly number[]): number {
  if (!header && plain(choice) === 'weight')
    return [2, 1, 0].find((index) => !ends.includes(index))!;
  const untyped = header?.map(bareName) ?? null;
  const column = chosenColumn(
    choice,
    header?.map(plain).includes(plain(choice)) ? header : untyped,
  );
  if (ends.includes(column))
    throw invalidOption(
      `Column ${column + 1} holds vertices, not weights. Point --weight at another.`,
    );
  return column;
}

export function findWeightName(choice: string, attributes: readonly string[]): string {
  const name = attributes.includes(choice)
    ? choice
    : attributes.find((one) => plain(one) === plain(choice));
  if (name !== undefined) return name;
  throw invalidOption(
    `No edge has an attribute ${JSON.stringify(choice)} to weigh it by. ${attributes.length > 0 ? offerInstead(choice, attributes) : 'They have none.'}`,
  );
}

/** Which of the two ends a word stands for, by its column's name or its id space; undefined for neither. */
export function findSide(word: string, names: readonly (string | undefined)[]): 0 | 1 | undefined {
  const usual = [
    ['source', 'left'],
    ['target', 'right'],
  ];
  return ([0, 1] as const).find((side) => {
    const name = names[side] ?? '';
    return [name, /\((.+)\)$/.exec(name)?.[1] ?? '', ...usual[side]!]
      .map(plain)
      .includes(plain(word));
  });
}

function namesBothEnds(names: readonly string[]): boolean {
  const source = names.findIndex((name) => SOURCE_NAMES.test(name));
  return source >= 0 && names.some((name, index) => index !== source && TARGET_NAMES.test(name));
}

export function chosenColumn(choice: Column, header: Header): number {
  const index = isName(choice)
    ? (header ?? []).map(plain).indexOf(plain(choice))
    : Number(choice) - 1;
  if (Number.isInteger(index) && index >= 0) return index;
  const known = header
    ? `The header has: ${header.join(', ')}.`
    : 'No header names it; give its position, from 1.';
  throw invalidOption(`The file has no column ${JSON.stringify(choice)}. ${known}`);
}

function isName(choice: Column | undefined): choice is string {
  return typeof choice === 'string' && !/^\d+$/.test(choice);
}

/** A column name without case, spaces or punctuation. */
export function plain(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
