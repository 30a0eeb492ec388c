import type { Command } from 'commander';
import type { Progress } from '../oracle/meter.js';
import { duration } from '../report/layout.js';
import { formatResult, type AnyResult } from '../report/text.js';
import { resolveSettings, type CheckOptions } from '../testers/options.js';
import { grouped } from '../testers/words.js';
import { flagsOf } from './flags.js';
import type { Terminal } from './terminal.js';
import { bytes, milliseconds, number } from './values.js';

export const EXIT_CODES = { accept: 0, reject: 1, inconclusive: 2, error: 3 };

const HEADING = 'Sampling:';

export function addOutput(command: Command): Command {
  return command.optionsGroup('Output:').option('--json', 'print the result as JSON');
}

export function addCheck(command: Command): Command {
  return addOutput(command)
    .optionsGroup(HEADING)
    .option('--seed <seed>', 'replays a run (random)')
    .option(
      '--budget <n>',
      'the most lookups or pair queries (500000; none in exhaustive mode)',
      number,
    )
    .option('--edge-budget <n>', 'the most neighbours that lookups may bring in all', number)
    .option(
      '--timeout <time>',
      'the time limit for opening the source, and again for the check',
      milliseconds,
    )
    .option('--rate <n>', 'the most lookups each second', number)
    .option('--confidence <share>', 'how sure a verdict must be (0.95)', number)
    .option('--mode <mode>', 'auto, sampled or exhaustive (auto)')
    .option('--batch-size <n>', 'the most lookups in one round trip (5000)', number)
    .option('--cache-bytes <n>', 'the size of the cache (64MB)', bytes);
}

/** The common options, validated now so that a typo does not wait for a large file to load. */
export function checkOptionsOf(command: Command, terminal: Terminal): CheckOptions {
  const { timeout, ...flags } = flagsOf<CheckOptions & { timeout?: number }>(command, HEADING);
  const onProgress = ({ phase, lookups, pairQueries, elapsedMs }: Progress): void =>
    terminal.progress(`${phase}: ${grouped(lookups + pairQueries)} read, ${duration(elapsedMs)}`);
  const options = { ...flags, timeoutMs: timeout, onProgress };
  // A sketch and the check on it share the seed that the result names.
  return { ...options, seed: resolveSettings(options).seed };
}

export function report(
  result: AnyResult,
  command: Command,
  terminal: Terminal,
  text?: string,
): void {
  const output = command.getOptionValue('json')
    ? JSON.stringify(result, null, 2)
    : (text ?? formatResult(result));
  // A table that could not be made must not be mistaken for one, so its reason goes to stderr.
  if (output === '') terminal.tell(result.reason);
  else terminal.print(output);
  for (const warning of result.warnings) terminal.tell(`warning: ${warning}`);
  terminal.exitCode = EXIT_CODES[result.verdict];
}
