import type { Command } from 'commander';
import type { EdgeListOptions } from '../adapters/file/edge-list.js';
import type { ConnectionOptions } from '../adapters/neo4j/connection.js';
import type { SignOptions } from '../adapters/sign-reader.js';
import type { Oracle } from '../oracle/types.js';
import { invalidOption } from '../oracle/validate.js';
import type { Io, Terminal } from './terminal.js';
import { delimiter, milliseconds, number, once, repeated } from './values.js';

export type SourceKind = 'file' | 'neo4j';

interface Neo4jFlags {
  readonly label?: string;
  readonly type?: string[];
  readonly idProperty?: string;
  readonly database?: string;
  readonly maxDegree?: number;
  readonly queryTimeout?: number;
  readonly signProperty?: string;
  readonly positiveType?: string[];
  readonly negativeType?: string[];
}

/** Options are listed under these headings, which also say which source they belong to. */
export const HEADINGS: Record<SourceKind, string> = { neo4j: 'Neo4j:', file: 'Files:' };

const SIGNS = 'Signs:';

/** Whether a command reads signs. `if-asked`: when a flag about them is given. */
export type SignUse = 'never' | 'if-asked' | 'always';

export function addSource(command: Command, signs: SignUse): Command {
  addStores(command);
  if (signs === 'never') return command;
  return command
    .optionsGroup(SIGNS)
    .option('--merge <rule>', 'for parallel edges: sum, negative or agree (sum)')
    .option('--neutral <n>', 'the rating between negative and positive (0)', number)
    .optionsGroup(HEADINGS.neo4j)
    .option('--sign-property <name>', 'the relationship property with the sign (sign)')
    .option('--positive-type <type>', 'a relationship type that is positive (repeatable)', repeated)
    .option('--negative-type <type>', 'one that is negative (repeatable)', repeated)
    .optionsGroup(HEADINGS.file)
    .option('--sign-column <column>', 'a name, or a position from 1 (detected)');
}

function addStores(command: Command): void {
  command
    .argument('<source>', 'an edge list, - for standard input, or a neo4j:// or bolt:// URL')
    .optionsGroup(HEADINGS.neo4j)
    .option('--label <label>', 'only nodes with this label', once)
    .option('--type <type>', 'only relationships of this type (repeatable)', repeated)
    .option('--id-property <name>', 'the property that names a vertex')
    .option('--database <name>', 'default: NEO4J_DATABASE, or the home database')
    .option('--max-degree <n>', 'the most relationships read for one node (10000)', number)
    .option('--query-timeout <time>', 'the time limit of each query (30s)', milliseconds)
    .optionsGroup(HEADINGS.file)
    .option('--delimiter <char>', 'a character, tab or space (detected)', delimiter)
    .option('--header', 'the first row names the columns (detected)')
    .option('--no-header', 'the first row is an edge')
    .option('--comments', 'lines that start with # or % are comments')
    .option('--no-comments', 'they are edges')
    .option('--source-column <column>', 'a name, or a position from 1')
    .option('--target-column <column>', 'a name, or a position from 1')
    .option('--encoding <name>', 'for a file that is not Unicode, such as windows-1252');
}

/** Which store an argument names. Flags for another kind of store are refused, not ignored. */
export function kindOf(address: string, command: Command): SourceKind {
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(address)?.[1];
  if (scheme && !/^(neo4j|bolt)/i.test(scheme)) {
    throw invalidOption(
      `${scheme}:// is not supported. Give a file, - or a neo4j:// or bolt:// URL.`,
    );
  }
  const kind = scheme ? 'neo4j' : 'file';
  const foreign = Object.values(HEADINGS).filter((heading) => heading !== HEADINGS[kind]);
  const stray = command.options.find(
    (option) =>
      foreign.includes(option.helpGroupHeading ?? '') &&
      command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (stray)
    throw invalidOption(
      `${stray.long} does not apply to a ${kind === 'file' ? 'file' : 'Neo4j'} source. Remove it.`,
    );
  return kind;
}

/** The flags under one heading, by their camel-case names. */
export function flagsOf<Flags>(command: Command, heading: string): Flags {
  const names = command.options
    .filter((option) => option.helpGroupHeading === heading)
    .map((option) => option.attributeName());
  const given = names.filter((name) => command.getOptionValue(name) !== undefined);
  return Object.fromEntries(given.map((name) => [name, command.getOptionValue(name)])) as Flags;
}

/** Credentials come from the same variables as cypher-shell's. */
export function connectionTo(
  url: string,
  database: string | undefined,
  { env }: Io,
): ConnectionOptions {
  return {
    url,
    username: env.NEO4J_USERNAME,
    password: env.NEO4J_PASSWORD,
    database: database ?? (env.NEO4J_DATABASE || undefined),
  };
}

/** Opens the source, hands it to `use` and closes it. Each adapter is loaded only when needed. */
export async function withSource<T>(
  address: string,
  command: Command,
  terminal: Terminal,
  signUse: SignUse,
  use: (oracle: Oracle) => T | Promise<T>,
): Promise<T> {
  const signsFrom = <Place extends object>(place: Place): (SignOptions & Place) | undefined => {
    const signs = { ...flagsOf<SignOptions>(command, SIGNS), ...place };
    return signUse === 'always' || Object.values(signs).some((value) => value !== undefined)
      ? signs
      : undefined;
  };
  if (kindOf(address, command) === 'file') {
    terminal.progress('reading the file');
    const { readEdgeList } = await import('../adapters/file/edge-list.js');
    const { signColumn, ...flags } = flagsOf<EdgeListOptions & { signColumn?: string }>(
      command,
      HEADINGS.file,
    );
    const options = { ...flags, signs: signsFrom({ column: signColumn }) };
    return use(await readEdgeList(address === '-' ? terminal.io.stdin : address, options));
  }
  terminal.progress('connecting to Neo4j');
  const { openNeo4j } = await import('../adapters/neo4j/open.js');
  const { type, database, queryTimeout, signProperty, positiveType, negativeType, ...rest } =
    flagsOf<Neo4jFlags>(command, HEADINGS.neo4j);
  const connection = connectionTo(address, database, terminal.io);
  const oracle = await openNeo4j({
    ...connection,
    ...rest,
    types: type,
    queryTimeoutMs: queryTimeout,
    signs: signsFrom({
      property: signProperty,
      positiveTypes: positiveType,
      negativeTypes: negativeType,
    }),
  });
  try {
    return await use(oracle);
  } finally {
    await oracle.close();
  }
}
