// Files that would pass for an edge list, but are something else.
import { GraphsondeError } from '../../../core/errors.js';
import { BLANKS, HEADER_DEPTH, isNumber } from '../../../io/fields.js';
import { isCommentLike, MATRIX_MARKET, type Sample } from '../sample.js';

const AS_CSV = 'Export it as an edge list';

/** Each with what it starts like, and what to do. */
const FOREIGN: readonly (readonly [what: string, start: RegExp, fix: string])[] = [
  ['a Git LFS pointer, not the data', /^version https:\/\/git-lfs/, 'Fetch it with git lfs pull'],
  [
    'a git-annex pointer, not the data',
    /^(\.\.\/)*(\.git)?\/annex\/objects\//,
    'Fetch it with git annex get',
  ],
  [
    'a web page, and no edge list',
    /^\s*(<\?xml[^>]*>\s*)?(<!doctype html|<html|<head|<body)/i,
    'Download the raw file instead',
  ],
  [
    "a server's error message, and no edge list",
    /^\s*((error|http\S*):? )?([45]\d\d\b[:.\s-]*(page )?|page )?(not found|forbidden|unauthorized|access denied|bad (request|gateway)|too many requests|internal server error|service (temporarily )?unavailable|gateway time-?out|invalid request)[.!]?\s*$/i,
    'Check the address, and download it again',
  ],
  [
    "in Graphviz's DOT format",
    /^(\s|\/\*[^]*?\*\/|(\/\/|#)[^\n]*\n)*(strict\s+)?(di)?graph(\s+("[^"]*"|[\w.]+))?\s*\{/i,
    `${AS_CSV} or GraphML`,
  ],
  [
    'in the DIMACS format',
    /^(c([ \t][^\r\n]*)?[\r\n]+)*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+/,
    "Keep only its edges, as with: awk '/^[ea] / {print $2, $3}'",
  ],
  [
    "in UCINET's DL format",
    /^\s*dl[\s,]+(n[rcm]?\s*=?\s*\d|format\b)/i,
    `${AS_CSV}, a matrix or a Pajek file`,
  ],
  ["in LEDA's format", /^(#[^\n]*\n)*LEDA\.GRAPH/, `${AS_CSV} or GraphML`],
  ['in the graph6 or sparse6 format', /^>>(di)?(graph|sparse)6<</, AS_CSV],
  ["in Tulip's format", /^\s*\(tlp\s/, `${AS_CSV} or GraphML`],
];

const foreign = (what: string, fix: string): GraphsondeError =>
  new GraphsondeError('FILE_FORMAT', `The file is ${what}. ${fix}.`);

/** With a format `declared`, only a secret is refused. */
export function refuseForeign(head: string, declared: boolean): void {
  if (/^\s*NEO4J_PASSWORD\s*=/m.test(head))
    throw new GraphsondeError(
      'FILE_FORMAT',
      'The file holds credentials for Neo4j, not a graph. Give it as --credentials.',
    );
  const found = FOREIGN.find(([, start]) => start.test(head));
  if (found && !declared) throw foreign(found[0], found[2]);
}

export function refuseOtherLayouts(sample: Sample): void {
  if (isMetis(sample))
    throw foreign(
      "in METIS's format: a line of counts, then each vertex's neighbours",
      `${AS_CSV}; or if it is one, give --format delimited`,
    );
}

/** Rows of many lengths are no table. Words with only spaces between them are then most likely prose. */
export function judgeRaggedRows(
  { rows, delimiter }: Sample,
  warn: (warning: string) => void,
): void {
  const body = rows
    .slice(rows.length > 2 * HEADER_DEPTH ? HEADER_DEPTH : 0)
    .filter(({ fields }) => fields.length > 1);
  const lengths = new Set(body.map(({ fields }) => fields.length));
  const wordy =
    delimiter === BLANKS &&
    body.filter(({ fields }) => fields.slice(0, 2).every(isNumber)).length < body.length / 2;
  const sentence =
    rows.length <= 2 &&
    rows.every(
      ({ fields }) =>
        fields.length > 2 &&
        !fields.slice(1).some(isNumber) &&
        (fields.length > 3 ||
          /[:.!]$/.test(fields[0]! + fields.at(-1)!) ||
          fields[0]!.endsWith(':')),
    );
  if (wordy && (lengths.size > 2 || sentence))
    throw foreign(
      'no edge list: its lines read like prose, or like names with spaces in them',
      'Separate the columns with commas or tabs; or give --format delimited for the first two words of each line, or --format adjacency for all',
    );
  if (
    lengths.size > 2 &&
    body.length > HEADER_DEPTH >> 1 &&
    !body.some(({ text }) => text.includes('"'))
  )
    warn(
      'The rows have different lengths, and only two cells of each were read. If they list neighbours, give --format adjacency.',
    );
}

/** Line i lists the neighbours of vertex i, counted from 1, so each of them lists i in turn. */
function isMetis({ lines, rows, delimiter, whole }: Sample): boolean {
  const [first] = rows;
  if (
    !first ||
    delimiter !== BLANKS ||
    first.fields.length > 4 ||
    !rows.every(({ text }) => /^[\d\s]+$/.test(text)) ||
    MATRIX_MARKET.test(lines[0]!)
  )
    return false;
  const [vertices = 0, edges = 0] = first.fields.map(Number);
  const [sizes, vertexWeights, edgeWeights] = [...(first.fields[2] ?? '').padStart(3, '0')].map(
    Number,
  ) as [number, number, number];
  const lists = lines
    .slice(first.line + 1)
    .filter((line) => !isCommentLike(line))
    .map((line) =>
      (line.match(/\d+/g) ?? [])
        .map(Number)
        .slice(sizes + vertexWeights * Number(first.fields[3] ?? 1))
        .filter((_, at) => !edgeWeights || at % 2 === 0),
    );
  const fits = whole
    ? lists.length >= vertices && lists.flat().length === 2 * edges
    : vertices > lists.length && new Set(lists.map(({ length }) => length)).size > 1;
  const mutual = lists.every((list, at) =>
    list.every(
      (other) => other >= 1 && other <= vertices && (lists[other - 1]?.includes(at + 1) ?? true),
    ),
  );
  return vertices > 2 && fits && mutual;
}
