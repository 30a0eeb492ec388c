import type { Command } from 'commander';
import { resolveOptions } from '../../core/options.js';
import { freshSeed } from '../../core/random.js';
import { demoSteps } from '../../generate/demo.js';
import type { Progress } from '../../oracle/meter.js';
import { textReport } from '../../report/text.js';
import { progressText } from '../../runner/job.js';
import { named } from '../../runner/registry.js';
import { CHECK_OPTIONS } from '../../testers/options.js';
import { addFlags, readFlags } from '../flags.js';
import { EXIT_CODES, type Terminal } from '../terminal.js';

export function addDemo(program: Command, terminal: Terminal): void {
  const command = program
    .command('demo')
    .description('try it on a generated graph; needs no server');
  command.optionsGroup('Output:').option('--json', 'print the result as JSON');
  addFlags(command, CHECK_OPTIONS, 'Sampling');
  command.action(async ({ json }: { json?: boolean }) => {
    const given = resolveOptions('demo', CHECK_OPTIONS, readFlags(command, CHECK_OPTIONS).options);
    const options = {
      ...given,
      seed: given.seed ?? freshSeed(),
      onProgress: (progress: Progress) => terminal.progress(progressText(progress)),
    };
    for await (const step of demoSteps(options)) {
      if (typeof step === 'string') {
        if (!json) terminal.print(step);
      } else if (json) {
        return terminal.report(step, JSON.stringify(step, null, 2));
      } else {
        terminal.print(textReport(named(terminal.registry.checks, step.check), step));
        if (step.verdict === 'inconclusive') terminal.exitCode = EXIT_CODES.inconclusive;
      }
    }
  });
}
