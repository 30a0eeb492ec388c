import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { GraphsondeError } from '../oracle/errors.js';
import { EXIT_CODES } from './check.js';
import { addAudit } from './commands/audit.js';
import { addClusters } from './commands/clusters.js';
import { addCommunities } from './commands/communities.js';
import { addDemo } from './commands/demo.js';
import { addGenerate } from './commands/generate.js';
import { addInfo } from './commands/info.js';
import { addMembership } from './commands/membership.js';
import { addSigned } from './commands/signed.js';
import { addWatch } from './commands/watch.js';
import { Terminal, type Io } from './terminal.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

/** Runs one command line and gives its exit code. It never throws: exit code 1 means "reject". */
export async function main(args: readonly string[], io: Io): Promise<number> {
  const terminal = new Terminal(io, args);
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
  for (const add of [
    addAudit,
    addCommunities,
    addClusters,
    addMembership,
    addSigned,
    addWatch,
    addInfo,
    addGenerate,
    addDemo,
  ])
    add(program, terminal);
  try {
    await program.parseAsync(args, { from: 'user' });
    return terminal.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_CODES.error;
    if (error instanceof GraphsondeError) terminal.tell(`error ${error.code}: ${error.message}`);
    else terminal.tell(`error INTERNAL: ${error instanceof Error ? error.stack : String(error)}`);
    return EXIT_CODES.error;
  }
}
