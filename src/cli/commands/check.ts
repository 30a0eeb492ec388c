import type { Command } from 'commander';
import { invalidOption } from '../../core/validate.js';
import { shellLine } from '../../core/words.js';
import { textReport } from '../../report/text.js';
import type { Job } from '../../runner/job.js';
import { urlExamples } from '../../runner/registry.js';
import type { CheckDefinition, CheckResult } from '../../testers/definition.js';
import { CHECK_OPTIONS } from '../../testers/options.js';
import { addFlag, readFlags } from '../flags.js';
import { addSourceFlags, impliedAddress, readSource, type SchemaOf } from '../source-flags.js';
import type { Terminal } from '../terminal.js';

interface Output {
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly html?: string;
  /** False for `--no-signs`. */
  readonly signs?: boolean;
}

/** The command of one check. */
export function addCheck(program: Command, terminal: Terminal, check: CheckDefinition): void {
  const { registry } = terminal;
  const command = program
    .command(check.name)
    .description(check.question)
    .argument('[source]', `a file, - for standard input, or ${urlExamples(registry.sources)}`);
  // Adding every command's flags would take longer than many a check.
  if (!terminal.args.includes(check.name)) return;
  const entries = Object.entries(check.options);
  const listed = entries.find(([, { argument }]) => argument);
  if (listed) command.argument(...listed[1].argument!);
  for (const [key, option] of entries)
    addFlag(command, option, key in CHECK_OPTIONS ? 'Sampling' : 'Question');
  command.optionsGroup('Output:').option('--json', 'print the result as JSON');
  if (check.csv) command.option('--csv', check.csv.help);
  if (check.page) command.option('--html <file>', 'also write a self-contained report');
  if (check.optionalSigns === 'if-any')
    command.optionsGroup('Every source:').option('--no-signs', 'do not look for signs');
  const schemaOf: SchemaOf = ({ options }) => options;
  addSourceFlags(command, registry, schemaOf, {
    signs: check.needs.includes('signs') || !!check.optionalSigns,
    weights: check.usesWeights,
  });

  command.action(async (given: string | undefined) => {
    const address = given ?? impliedAddress(command, registry, terminal.io.env);
    const output = command.opts<Output>();
    const source = readSource(command, registry, schemaOf, address, terminal.io.env);
    if (output.signs === false && source.signs)
      throw invalidOption(
        '--no-signs does not go with flags about signs. Remove one or the other.',
      );
    const { options, files } = readFlags(command, check.options);
    const result = await runJob(terminal, {
      check: check.name,
      options: {
        ...options,
        ...(listed && { [listed[0]]: command.args.slice(1) }),
        ...(output.csv && check.csv?.options),
      },
      files,
      source: output.signs === false ? { ...source, signs: 'refused' } : source,
    });
    const text = (): string => (output.csv ? check.csv!.text(result) : textReport(check, result));
    terminal.report(result, output.json ? JSON.stringify(result, null, 2) : text());
    if (output.html === undefined) return;
    const { htmlReport } = await import('../../report/html/page.js');
    const { writeAtomically } = await import('../../io/atomic.js');
    await writeAtomically(output.html, [
      htmlReport(check, result, replayOf(terminal.args, result.seed)),
    ]);
  });
}

async function runJob(terminal: Terminal, job: Job): Promise<CheckResult> {
  const runner = terminal.newRunner();
  const onProgress = terminal.io.stderr.isTTY
    ? (text: string) => terminal.progress(text)
    : undefined;
  return terminal.untilStopped((signal) =>
    runner.run(job, { signal, onProgress }).finally(() => runner.close()),
  );
}

/** The same command line with its seed, for a POSIX shell, and without any credentials. */
function replayOf(args: readonly string[], seed: string): string {
  const seeded = args.some((arg) => /^--seed(=|$)/.test(arg)) ? args : [...args, '--seed', seed];
  const words = seeded.map((arg) => arg.replace(/(:\/\/).*@/s, '$1'));
  return shellLine(['graphsonde', ...words]);
}
