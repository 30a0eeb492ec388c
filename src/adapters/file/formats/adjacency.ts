// Files that list each vertex's neighbours: on its own line, or on the lines below it.
import { isNumber } from '../../../io/fields.js';
import { malformed } from '../../../io/lines.js';
import type { GraphBuilder } from '../../../oracle/memory/graph-builder.js';
import type { FileOptions } from '../options.js';
import {
  cellsOf,
  eachLine,
  isCommentLike,
  MATRIX_MARKET,
  withoutPadding,
  type Sample,
} from '../sample.js';
import { attributesIn } from './attribute-lines.js';
import { AttributedEdges } from './attributed-edges.js';
import type { Details } from './format.js';

const HEAD = /^#\s*(\S+)\s*$/;
/** Of a list's later cells, this share must be known as vertices. */
const LEAST_KNOWN = 0.5;

const fromNetworkx = ({ lines }: Sample): boolean => /^# GMT /.test(lines[1] ?? '');
const listsIn = ({ rows }: Sample): string[][] =>
  rows.map(({ fields }) => withoutColon(withoutPadding(fields)));

/** networkx's other form: a vertex and its degree, then a line for each neighbour. */
export function isMultiline(sample: Sample): boolean {
  return fromNetworkx(sample) && sample.rows.some(({ text }) => text.endsWith('}'));
}

/** igraph's LGL: "# vertex", then a line for each neighbour. In an edge list such lines are comments, and come together. */
function isLgl({ lines, rows }: Sample): boolean {
  const heads = lines.flatMap((line, at) =>
    HEAD.test(line) && /^[^#]/.test(lines[at + 1] ?? '') ? [HEAD.exec(line)![1]!] : [],
  );
  const neighbors = new Set(rows.map(({ text }) => text.trim().split(/\s+/)[0]));
  const lone = rows.every(({ text }) => !/[\s,;]/.test(text.trim()));
  const weighted = rows.every(({ text }) => /^\S+( [-+.\de]+)?$/.test(text.trim()));
  const linked =
    heads.length > 1 && (heads.some((head) => neighbors.has(head)) || heads.every(isNumber));
  return HEAD.test(lines[0] ?? '') && heads.length > 0 && (lone || (weighted && linked));
}

export function isAdjacency(sample: Sample, { comments }: FileOptions): boolean {
  if (MATRIX_MARKET.test(sample.lines[0] ?? '')) return false;
  if (fromNetworkx(sample) || (comments === undefined && isLgl(sample))) return true;
  const lists = listsIn(sample);
  const heads = new Map(lists.map(([head, ...others]) => [head!, others]));
  const later = lists.flatMap((list) => list.slice(2));
  if (
    lists.length < 2 ||
    heads.size < lists.length ||
    later.length === 0 ||
    lists.some((list) => new Set(list).size < list.length)
  )
    return false;
  if (sample.rows.every(({ fields }) => fields[0]!.endsWith(':'))) return true;
  if (
    lists.every(([head, ...others]) => others.every((other) => heads.get(other)?.includes(head!)))
  )
    return true;
  const lengths = new Set(lists.map(({ length }) => length));
  if (lengths.size < (Math.max(...lengths) > 3 || !isNumber(later[0]) ? 2 : 3)) return false;
  const known = new Set(lists.flatMap((list) => list.slice(0, 2)));
  const share = later.filter((cell) => known.has(cell)).length / later.length;
  // A sample of a large file knows few of its vertices, but an edge list's rows do not have many lengths.
  const varied = !sample.whole && lengths.size > 3 && (share > 0 || lists.flat().every(isNumber));
  return varied || share >= LEAST_KNOWN;
}

export async function readAdjacency(
  sample: Sample,
  lines: AsyncIterable<string[]>,
  builder: GraphBuilder,
  options: FileOptions,
): Promise<Details> {
  const edges = new AttributedEdges(builder, options);
  const read = isMultiline(sample) ? multilineReader : isLgl(sample) ? lglReader : listReader;
  await eachLine(lines, read(edges, builder, sample, options));
  return edges.finish();
}

type LineReader = (line: string, number: number) => void;

function listReader(
  edges: AttributedEdges,
  builder: GraphBuilder,
  sample: Sample,
  { header, comments }: FileOptions,
): LineReader {
  const skipped = header ? sample.rows[0]?.line : undefined;
  return (line, number) => {
    if (number - 1 === skipped || (comments !== false && isCommentLike(line))) return;
    const [head, ...others] = withoutColon(cellsOf(line, number, sample.delimiter));
    if (!head && others.length > 0)
      throw malformed(number, line, 'lists neighbours, but no vertex.');
    if (head) builder.addVertex(head);
    for (const other of others) if (other) edges.add(head!, other, {});
  };
}

function lglReader(edges: AttributedEdges, builder: GraphBuilder): LineReader {
  let head = '';
  return (line, number) => {
    const [name, weight, more] = line.replace(/^#/, '').trim().split(/\s+/);
    if (!name) return;
    if (more !== undefined)
      throw malformed(
        number,
        line,
        'is not a line of an LGL file: "# vertex", or a neighbour and its weight.',
      );
    if (line[0] === '#') builder.addVertex((head = name));
    else edges.add(head, name, weight === undefined ? {} : { weight });
  };
}

function multilineReader(edges: AttributedEdges, builder: GraphBuilder): LineReader {
  let head = '';
  return (line, number) => {
    if (!line.trim() || isCommentLike(line)) return;
    const [, name, dictionary] = /^(.+?)\s(?:(\{.*\})|\d+)\s*$/.exec(line) ?? [];
    if (!name)
      throw malformed(
        number,
        line,
        'needs a vertex and its degree, or a neighbour and its attributes.',
      );
    if (dictionary) edges.add(head, name, attributesIn(dictionary));
    else builder.addVertex((head = name));
  };
}

/** As in "7: 1 2 3". */
function withoutColon([head, ...others]: readonly string[]): string[] {
  return head === undefined ? [] : [head.replace(/(?<=.):$/, ''), ...others];
}
