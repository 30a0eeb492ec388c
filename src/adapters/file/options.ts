import {
  boolean,
  choice,
  custom,
  group,
  opaque,
  text,
  type Optional,
} from '../../core/option-types.js';
import type { OptionsOf, Usage } from '../../core/options.js';
import type { FileInput } from '../../io/bytes.js';
import type { Column } from '../../io/columns.js';
import { SHAPING_OPTIONS } from '../../oracle/shaping.js';
import { SIGN_OPTIONS, type SignOptions } from '../../oracle/sign-reader.js';

const FORMATS = [
  'graphml',
  'gexf',
  'apoc',
  'jsonl',
  'json',
  'pajek',
  'gml',
  'delimited',
  'matrix',
  'adjacency',
  'parquet',
] as const;
export type Format = (typeof FORMATS)[number];

const column = (usage: Usage<Column>): Optional<Column> =>
  custom((value) => ['string', 'number'].includes(typeof value), 'a name, or a position from 1', {
    read: (written) => written,
    ...usage,
  });

export const DELIMITED_OPTIONS = {
  /** One character; a space stands for any run of blanks. Detected by default. */
  delimiter: custom<string>(
    (value) => /^[^"\r\n]$/.test(String(value)),
    'one character, and no quote or line break',
    {
      flag: '--delimiter <char>',
      help: 'what separates the columns: a character, tab or space (detected)',
      read: (written) =>
        written === 'tab' || written === '\\t' ? '\t' : written === 'space' ? ' ' : written,
    },
  ),
  /** Whether the first row names the columns. Detected by default. */
  header: boolean({
    flag: '--header',
    help: 'the first row names the columns (detected)',
    negation: 'the first row is an edge',
  }),
  /** Whether lines that start with # or % are comments. By default, an unclear one is an error. */
  comments: boolean({
    flag: '--comments',
    help: 'lines that start with # or % are comments',
    negation: 'lines that start with # or % are edges',
  }),
  /** A header name, or a position from 1. By default the names and the content of the columns tell. */
  sourceColumn: column({
    flag: '--source-column <column>',
    help: 'the column with one end of each edge: a name, or a position from 1',
  }),
  targetColumn: column({
    flag: '--target-column <column>',
    help: 'the column with the other end of each edge: a name, or a position from 1',
  }),
};

export const FILE_OPTIONS = {
  /** Detected from the content by default. "delimited" covers CSV, SNAP, KONECT and Matrix Market. */
  format: choice(FORMATS, {
    flag: '--format <name>',
    help: 'the format of the file or of the messages (detected)',
  }),
  ...DELIMITED_OPTIONS,
  /** For a file that is not Unicode. Default: its own declaration, or else "windows-1252". */
  encoding: text({
    flag: '--encoding <name>',
    help: 'the encoding of a file that is not Unicode (windows-1252)',
  }),
  /** A delimited file with a row for each vertex, under a header: its name, and properties to describe it by. */
  vertexTable: custom<FileInput>(
    (value) => ['string', 'object'].includes(typeof value),
    'a path or a stream',
    {
      flag: '--vertex-table <file>',
      help: 'a table with a row for each vertex, whose columns describe communities',
      path: true,
      read: String,
    },
  ),
  /** Reads signs too. The default column is one named like "sign" or "rating", else the third. */
  signs: group<SignOptions & { readonly column?: Column }>({
    ...SIGN_OPTIONS,
    column: column({
      flag: '--sign-column <column>',
      help: 'the column or edge attribute with the sign (detected)',
      signs: 'asks',
    }),
  }),
  ...SHAPING_OPTIONS,
  /** Aborts the reading, also of a stream that has stalled. */
  signal: opaque<AbortSignal>(),
};

export interface FileOptions extends OptionsOf<typeof FILE_OPTIONS> {}
