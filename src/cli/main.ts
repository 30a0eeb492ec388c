import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import type { Setup } from '../runner/job.js';
import { addCheck } from './commands/check.js';
import { addDemo } from './commands/demo.js';
import { addGenerate } from './commands/generate.js';
import { addWatch } from './commands/watch.js';
import { EXIT_CODES, STOP_SIGNALS, Terminal, type Io } from './terminal.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

/** Runs one command line and gives its exit code. It never throws, as a crash would exit with 1: "reject". */
export async function main(args: readonly string[], io: Io, setup: Setup): Promise<number> {
  const terminal = new Terminal(io, args, setup);
  const program = new Command('graphsonde')
    .description('Find out what shape a graph is in, without exporting it.')
    .version(version)
    .addHelpText('afterAll', '\nExit codes: 0 accept, 1 reject, 2 inconclusive, 3 error.')
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.print(text.trimEnd()),
      writeErr: (text) => terminal.tell(text.trimEnd()),
      outputError: (text, write) =>
        write(
          `${text.trimEnd().replace(/^error/, 'error INVALID_OPTION')}\nAdd --help to see the options.`,
        ),
    });
  for (const check of setup.registry.checks) addCheck(program, terminal, check);
  for (const add of [addWatch, addGenerate, addDemo]) add(program, terminal);
  try {
    await program
      .parseAsync(args, { from: 'user' })
      // Whoever closed the pipe has read all that they wanted.
      .catch((error: NodeJS.ErrnoException) => error.code === 'EPIPE' || Promise.reject(error))
      .finally(() => terminal.flush());
    return terminal.exitCode;
  } catch (error) {
    if (terminal.stoppedBy) return STOP_SIGNALS[terminal.stoppedBy];
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_CODES.error;
    terminal.logError(error);
    return EXIT_CODES.error;
  }
}
