import { GraphsondeError } from '../../core/errors.js';
import { isGiven, resolveOptions } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { binaryKindOf, openBytes, PARQUET, type FileInput, type Opened } from '../../io/bytes.js';
import { textOf } from '../../io/text.js';
import { GraphBuilder } from '../../oracle/memory/graph-builder.js';
import type { Oracle } from '../../oracle/types.js';
import { parseApoc } from './formats/apoc.js';
import { parseDelimited } from './formats/delimited.js';
import { refuseForeign } from './formats/foreign.js';
import type { Details, Parser, ParserOptions } from './formats/format.js';
import { parseGexf } from './formats/gexf.js';
import { parseGml } from './formats/gml.js';
import { parseGraphml } from './formats/graphml.js';
import { parseGraphJson, parseJsonLines } from './formats/json.js';
import { parsePajek } from './formats/pajek.js';
import { parseParquet } from './formats/parquet.js';
import { doubtsOnNames } from './name-doubts.js';
import { DELIMITED_OPTIONS, FILE_OPTIONS, type FileOptions, type Format } from './options.js';
import { readVertexTable } from './vertex-table.js';

/** Each format of text with what its files start like. The first that matches is taken. */
const FORMATS = {
  graphml: [/^\s*(<[^]*?)?<(\w+:)?graphml[\s>]/, parseGraphml],
  gexf: [/^\s*(<[^]*?)?<gexf[\s>]/, parseGexf],
  apoc: [/^\s*\{[^\n{]*"type"\s*:\s*"(node|relationship)"/, parseApoc],
  jsonl: [/^\s*(\{\s*"[^\r\n]*\}|\[[^\r\n[]*\])[ \t]*[\r\n]+\s*[{[]/, parseJsonLines],
  json: [/^\s*(\{\s*["}]|\[\s*([[{]|\]\s*$))/, parseGraphJson],
  pajek: [/^(\s|%[^\r\n]*[\r\n])*\*(vertices|network)\b/i, parsePajek],
  gml: [/^(\s|#[^\r\n]*[\r\n]|(creator|version|comment)\b[^\r\n]*[\r\n])*graph\s*\[/i, parseGml],
  delimited: [/^(?!\s*<(\?xml|!doctype|\w+( xmlns|>\s*<)))/i, parseDelimited],
  // These two are told from delimited text by its cells.
  matrix: [/(?!)/, parseDelimited],
  adjacency: [/(?!)/, parseDelimited],
} satisfies Record<Exclude<Format, 'parquet'>, [RegExp, Parser]>;

const SNIFFED_CHARACTERS = 8192;

/** Loads a graph file, plain or gzipped, into typed arrays. It reads the whole input. */
export async function readGraph(input: FileInput, options: FileOptions = {}): Promise<Oracle> {
  const { vertexTable, ...resolved } = resolveOptions('readGraph', FILE_OPTIONS, options);
  const builder = new GraphBuilder(resolved);
  const warnings: string[] = [];
  const parsing = { ...options, warn: (warning: string) => void warnings.push(warning) };
  const opened = await openBytes(input, options.signal);
  const details = await parse(input, opened, builder, parsing).finally(() => opened.bytes.return());
  if (details.rows === 0)
    throw new GraphsondeError(
      'EMPTY_GRAPH',
      'The file holds no edges. Check that the export finished.',
    );
  warnings.push(...doubtsOnNames(builder.names));
  if (vertexTable !== undefined)
    warnings.push(...(await readVertexTable(vertexTable, builder, options)));
  return builder.finish({ kind: 'file', details, warnings });
}

async function parse(
  input: FileInput,
  opened: Opened,
  builder: GraphBuilder,
  options: ParserOptions,
): Promise<Details> {
  if (options.format === 'parquet' || binaryKindOf(opened.head) === PARQUET) {
    checkApplies('parquet', options);
    return { format: 'parquet', ...(await parseParquet(input, opened, builder, options)) };
  }
  const chunks = textOf(opened, options);
  let head = '';
  for (let next; head.length < SNIFFED_CHARACTERS && !(next = await chunks.next()).done;)
    head += next.value;
  const start = head.slice(0, SNIFFED_CHARACTERS);
  refuseForeign(start, options.format !== undefined);
  const names = Object.keys(FORMATS) as (keyof typeof FORMATS)[];
  const format = options.format ?? names.find((name) => FORMATS[name][0].test(start));
  if (!format)
    throw new GraphsondeError(
      'FILE_FORMAT',
      'The file is XML, but neither GraphML nor GEXF. Export it as one of these, or as CSV.',
    );
  checkApplies(format, options);
  const text = (async function* (): AsyncGenerator<string> {
    yield head;
    yield* chunks;
  })();
  return { format, ...(await FORMATS[format][1](text, builder, options)) };
}

function checkApplies(format: Format, options: FileOptions): void {
  const applies = (key: string): boolean =>
    key.endsWith('Column')
      ? /^(delimited|jsonl?|parquet)$/.test(format)
      : /^(delimited|matrix|adjacency)$/.test(format);
  const stray = Object.keys(DELIMITED_OPTIONS).find(
    (key) => isGiven(options, [key]) && !applies(key),
  );
  if (stray)
    throw invalidOption(`${stray} does not apply to this file, which is ${format}. Remove it.`);
}
