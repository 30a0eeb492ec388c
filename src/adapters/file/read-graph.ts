import { GraphsondeError } from '../../core/errors.js';
import { isGiven, resolveOptions } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { readText, type FileInput } from '../../io/text.js';
import { GraphBuilder } from '../../oracle/memory/graph-builder.js';
import type { Oracle } from '../../oracle/types.js';
import { parseDelimited } from './formats/delimited.js';
import type { Parser } from './formats/format.js';
import { parseGml } from './formats/gml.js';
import { parseApoc, parseGraphJson } from './formats/json.js';
import { parsePajek } from './formats/pajek.js';
import { parseGexf, parseGraphml } from './formats/xml.js';
import { DELIMITED_OPTIONS, FILE_OPTIONS, type FileOptions, type Format } from './options.js';
import { readVertexTable } from './vertex-table.js';

/** Each format with what its files start like. The first that matches is taken. */
const FORMATS = {
  graphml: [/^\s*<[^]*?<graphml[\s>]|^\s*<graphml[\s>]/, parseGraphml],
  gexf: [/^\s*<[^]*?<gexf[\s>]|^\s*<gexf[\s>]/, parseGexf],
  apoc: [/^\s*\{[^\n{]*"type"\s*:\s*"(node|relationship)"/, parseApoc],
  json: [/^\s*\{\s*"/, parseGraphJson],
  pajek: [/^(\s|%[^\r\n]*[\r\n])*\*(vertices|network)\b/i, parsePajek],
  gml: [/^(\s|#[^\r\n]*[\r\n]|(creator|version|comment)\b[^\r\n]*[\r\n])*graph\s*\[/i, parseGml],
  delimited: [/^(?!\s*(<\?xml|<!doctype|<html|\[\s*[[{]))/i, parseDelimited],
} satisfies Record<Format, [RegExp, Parser]>;

const SNIFFED_CHARACTERS = 8192;

/** Loads a graph file, plain or gzipped, into typed arrays. It reads the whole input. */
export async function readGraph(input: FileInput, options: FileOptions = {}): Promise<Oracle> {
  const { vertexTable, ...resolved } = resolveOptions('readGraph', FILE_OPTIONS, options);
  const names = Object.keys(FORMATS) as Format[];
  const builder = new GraphBuilder(resolved);
  const warnings: string[] = [];
  const chunks = readText(input, { ...options, warn: (warning) => warnings.push(warning) });
  try {
    let head = '';
    for (let next; head.length < SNIFFED_CHARACTERS && !(next = await chunks.next()).done;)
      head += next.value;
    if (/^\s*NEO4J_PASSWORD\s*=/m.test(head.slice(0, SNIFFED_CHARACTERS)))
      throw new GraphsondeError(
        'FILE_FORMAT',
        'The file holds credentials for Neo4j, not a graph. Give it as --credentials.',
      );
    const format =
      resolved.format ??
      names.find((name) => FORMATS[name][0].test(head.slice(0, SNIFFED_CHARACTERS)));
    if (!format) {
      throw new GraphsondeError(
        'FILE_FORMAT',
        `The file is in none of the formats that can be read: ${names.join(', ')}. Export it as CSV.`,
      );
    }
    const stray = Object.keys(DELIMITED_OPTIONS).find(
      (key) => format !== 'delimited' && isGiven(resolved, [key]),
    );
    if (stray)
      throw invalidOption(
        `${stray} only applies to delimited text, and this file is ${format}. Remove it.`,
      );
    const text = (async function* (): AsyncGenerator<string> {
      yield head;
      yield* chunks;
    })();
    const details = await FORMATS[format][1](text, builder, options);
    if (details.rows === 0)
      throw new GraphsondeError(
        'EMPTY_GRAPH',
        'The file holds no edges. Check that the export finished.',
      );
    if (vertexTable !== undefined)
      warnings.push(...(await readVertexTable(vertexTable, builder, options)));
    return builder.finish({ kind: 'file', details: { format, ...details }, warnings });
  } finally {
    await chunks.return(undefined);
  }
}
