import { GraphsondeError } from '../../oracle/errors.js';
import type { Oracle } from '../../oracle/types.js';
import { checkChoice, checkKeys, invalidOption } from '../../oracle/validate.js';
import { GraphBuilder } from '../memory/graph-builder.js';
import { SignReader } from '../sign-reader.js';
import { parseDelimited } from './formats/delimited.js';
import type { Parser } from './formats/format.js';
import { parseGml } from './formats/gml.js';
import { parseApoc, parseGraphJson } from './formats/json.js';
import { parsePajek } from './formats/pajek.js';
import { parseGexf, parseGraphml } from './formats/xml.js';
import type { LayoutOptions } from './layout.js';
import { readText, type FileInput } from './text.js';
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
} satisfies Record<string, [RegExp, Parser]>;

type Format = keyof typeof FORMATS;

export interface FileOptions extends LayoutOptions {
  /** Detected from the content by default. "delimited" covers CSV, SNAP, KONECT and Matrix Market. */
  readonly format?: Format;
  /** For a file that is not Unicode. Default: its own declaration, or else "windows-1252". */
  readonly encoding?: string;
  /** A delimited file with a row for each vertex, under a header: its name, and properties to describe it by. */
  readonly vertexTable?: FileInput;
}

const DELIMITED_KEYS = ['delimiter', 'header', 'comments', 'sourceColumn', 'targetColumn'] as const;
const SNIFFED_CHARACTERS = 8192;

/** Loads a graph file, plain or gzipped, into typed arrays. It reads the whole input. */
export async function readGraph(input: FileInput, options: FileOptions = {}): Promise<Oracle> {
  checkKeys('readGraph', options, [
    ...DELIMITED_KEYS,
    'format',
    'encoding',
    'signs',
    'vertexTable',
  ]);
  const names = Object.keys(FORMATS) as Format[];
  if (options.format !== undefined) checkChoice('format', options.format, names);
  if (options.delimiter !== undefined && !/^[^"\r\n]$/.test(options.delimiter)) {
    throw invalidOption('delimiter must be one character, and no quote or line break.');
  }
  const builder = new GraphBuilder(options.signs && new SignReader(options.signs, ['column']));
  const warnings: string[] = [];
  const chunks = readText(input, options.encoding, (warning) => warnings.push(warning));
  try {
    let head = '';
    for (let next; head.length < SNIFFED_CHARACTERS && !(next = await chunks.next()).done;)
      head += next.value;
    const format =
      options.format ??
      names.find((name) => FORMATS[name][0].test(head.slice(0, SNIFFED_CHARACTERS)));
    if (!format) {
      throw new GraphsondeError(
        'FILE_FORMAT',
        `The file is in none of the formats that can be read: ${names.join(', ')}. Export it as CSV.`,
      );
    }
    const stray = DELIMITED_KEYS.find(
      (key) => format !== 'delimited' && options[key] !== undefined,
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
    if (options.vertexTable !== undefined)
      warnings.push(...(await readVertexTable(options.vertexTable, builder, options.encoding)));
    return builder.finish({ kind: 'file', details: { format, ...details }, warnings });
  } finally {
    await chunks.return(undefined);
  }
}
