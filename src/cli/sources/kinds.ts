import type { Command } from 'commander';
import type { SignOptions } from '../../adapters/sign-reader.js';
import { invalidOption } from '../../oracle/validate.js';
import type { Terminal } from '../terminal.js';

type SourceKind = 'file' | 'neo4j' | 'kafka';

/** Help headings. They also say which sources a flag belongs to. */
export const FILES = 'Files:';
export const NEO4J = 'Neo4j:';
export const NEO4J_MODEL = 'Neo4j, and its change events in Kafka:';
export const KAFKA = 'Kafka:';
export const KAFKA_ACCESS = 'Kafka access:';

const HEADINGS: Record<SourceKind, readonly string[]> = {
  file: [FILES],
  neo4j: [NEO4J, NEO4J_MODEL],
  kafka: [KAFKA, KAFKA_ACCESS, NEO4J_MODEL],
};

/** What each source's opener is given. */
export interface Opening {
  readonly address: string;
  readonly command: Command;
  readonly terminal: Terminal;
  /** Undefined if no signs are wanted. */
  readonly signs: SignOptions | undefined;
  readonly seed: string | number | undefined;
  readonly signal: AbortSignal | undefined;
}

/** Which store an argument names. Flags for another kind of store are refused, not ignored. */
export function kindOf(address: string, command: Command): SourceKind {
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(address)?.[1]?.toLowerCase();
  if (scheme && !/^(neo4j|bolt|kafka$)/.test(scheme)) {
    throw invalidOption(
      `${scheme}:// is not supported. Give a file, - or a neo4j://, bolt:// or kafka:// URL.`,
    );
  }
  const kind = !scheme ? 'file' : scheme === 'kafka' ? 'kafka' : 'neo4j';
  const foreign = Object.values(HEADINGS)
    .flat()
    .filter((heading) => !HEADINGS[kind].includes(heading));
  const stray = command.options.find(
    (option) =>
      foreign.includes(option.helpGroupHeading ?? '') &&
      command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (stray) throw invalidOption(`${stray.long} does not apply to a ${kind} source. Remove it.`);
  return kind;
}
