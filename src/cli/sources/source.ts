import type { Command } from 'commander';
import type { SignOptions } from '../../adapters/sign-reader.js';
import { GraphsondeError } from '../../oracle/errors.js';
import type { Oracle } from '../../oracle/types.js';
import { LONGEST_TIMER_MS } from '../../oracle/waiting.js';
import type { CheckOptions } from '../../testers/options.js';
import { flagsOf } from '../flags.js';
import type { Terminal } from '../terminal.js';
import { number } from '../values.js';
import { addFileFlags, openFile } from './file.js';
import { addKafkaFlags, openTopic } from './kafka.js';
import { kindOf } from './kinds.js';
import { addNeo4jFlags, openDatabase } from './neo4j.js';

const SIGNS = 'Signs:';
const SIGN_FLAGS = [
  'merge',
  'neutral',
  'signColumn',
  'signProperty',
  'signField',
  'positiveType',
  'negativeType',
];
const OPENERS = { file: openFile, neo4j: openDatabase, kafka: openTopic };

/** Whether a command reads signs. `if-asked`: when a flag about them is given. */
type SignUse = 'never' | 'if-asked' | 'always';

export function addSource(command: Command, signs: SignUse): Command {
  const signed = signs !== 'never';
  command
    .argument('<source>', 'a file, - for standard input, or a neo4j://, bolt:// or kafka:// URL')
    .optionsGroup('Source:')
    .option('--format <name>', 'of a file or of messages (detected)');
  if (signed) {
    command
      .optionsGroup(SIGNS)
      .option('--merge <rule>', 'for parallel edges: sum, negative or agree (sum)')
      .option('--neutral <n>', 'the rating between negative and positive (0)', number);
  }
  for (const add of [addFileFlags, addNeo4jFlags, addKafkaFlags]) add(command, signed);
  return command;
}

export function asksForSigns(command: Command): boolean {
  return SIGN_FLAGS.some((flag) => command.getOptionValue(flag) !== undefined);
}

interface SourceUse extends Pick<CheckOptions, 'seed' | 'timeoutMs'> {
  readonly signs: SignUse;
}

/** Opens the source, hands it to `use` and closes it. Each adapter is loaded only when needed. */
export async function withSource<T>(
  address: string,
  command: Command,
  terminal: Terminal,
  { signs: signUse, seed, timeoutMs }: SourceUse,
  use: (oracle: Oracle) => T | Promise<T>,
): Promise<T> {
  const wanted = signUse === 'always' || asksForSigns(command);
  const signs = wanted ? flagsOf<SignOptions>(command, SIGNS) : undefined;
  const signal =
    timeoutMs === undefined
      ? undefined
      : AbortSignal.timeout(Math.ceil(Math.min(timeoutMs, LONGEST_TIMER_MS)));
  const open = OPENERS[kindOf(address, command)];
  const oracle: Oracle & { close?: () => Promise<void> } = await open({
    address,
    command,
    terminal,
    signs,
    seed,
    signal,
  }).catch((error: unknown) => {
    if ((error as GraphsondeError).code !== 'ABORTED') throw error;
    throw new GraphsondeError(
      'TIMEOUT',
      'The source could not be opened and read within the time limit. Raise --timeout.',
    );
  });
  try {
    return await use(oracle);
  } finally {
    await oracle.close?.();
  }
}
