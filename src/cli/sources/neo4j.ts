import type { Command } from 'commander';
import type { ConnectionOptions } from '../../adapters/neo4j/connection.js';
import type { Neo4jOracle } from '../../adapters/neo4j/open.js';
import { flagsOf } from '../flags.js';
import type { Io } from '../terminal.js';
import { milliseconds, number, once, repeated } from '../values.js';
import { NEO4J, NEO4J_MODEL, type Opening } from './kinds.js';

export interface ModelFlags {
  readonly label?: string;
  readonly type?: string[];
  readonly idProperty?: string;
  readonly signProperty?: string;
  readonly positiveType?: string[];
  readonly negativeType?: string[];
}

export function addNeo4jFlags(command: Command, signed: boolean): void {
  command
    .optionsGroup(NEO4J_MODEL)
    .option('--label <label>', 'only nodes with this label', once)
    .option('--type <type>', 'only relationships of this type (repeatable)', repeated)
    .option('--id-property <name>', 'the property that names a vertex');
  if (signed) {
    command
      .option('--sign-property <name>', 'the relationship property with the sign (sign)')
      .option(
        '--positive-type <type>',
        'a relationship type that is positive (repeatable)',
        repeated,
      )
      .option('--negative-type <type>', 'one that is negative (repeatable)', repeated);
  }
  addDatabaseFlag(command)
    .option('--max-degree <n>', 'the most relationships read for one node (10000)', number)
    .option('--query-timeout <time>', 'the time limit of each query (30s)', milliseconds);
}

export function addDatabaseFlag(command: Command): Command {
  return command
    .optionsGroup(NEO4J)
    .option('--database <name>', 'default: NEO4J_DATABASE, or the home database');
}

/** Credentials come from the same variables as cypher-shell's. */
export function connectionTo(url: string, command: Command, { env }: Io): ConnectionOptions {
  const { database, queryTimeout } = flagsOf<{ database?: string; queryTimeout?: number }>(
    command,
    NEO4J,
  );
  return {
    url,
    username: env.NEO4J_USERNAME,
    password: env.NEO4J_PASSWORD,
    database: database ?? (env.NEO4J_DATABASE || undefined),
    queryTimeoutMs: queryTimeout,
  };
}

export async function openDatabase({
  address,
  command,
  terminal,
  signs,
  signal,
}: Opening): Promise<Neo4jOracle> {
  terminal.progress('connecting to Neo4j');
  const { openNeo4j } = await import('../../adapters/neo4j/open.js');
  const flags = flagsOf<ModelFlags & { maxDegree?: number }>(command, NEO4J, NEO4J_MODEL);
  return openNeo4j({
    ...connectionTo(address, command, terminal.io),
    label: flags.label,
    types: flags.type,
    idProperty: flags.idProperty,
    maxDegree: flags.maxDegree,
    signs: signs && {
      ...signs,
      property: flags.signProperty,
      positiveTypes: flags.positiveType,
      negativeTypes: flags.negativeType,
    },
    signal,
  });
}
