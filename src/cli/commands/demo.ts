import type { Command } from 'commander';
import { resolveOptions } from '../../core/options.js';
import { freshSeed } from '../../core/random.js';
import { demoResult, demoSteps } from '../../generate/demo.js';
import type { Progress } from '../../oracle/meter.js';
import type { Oracle } from '../../oracle/types.js';
import { textReport } from '../../report/text.js';
import { progressText } from '../../runner/job.js';
import { named } from '../../runner/registry.js';
import type { CheckResult } from '../../testers/definition.js';
import { CHECK_OPTIONS } from '../../testers/options.js';
import { addFlags, readFlags } from '../flags.js';
import { EXIT_CODES, type Terminal } from '../terminal.js';

export function addDemo(program: Command, terminal: Terminal): void {
  const command = program
    .command('demo')
    .description('show an audit and a drift on a generated graph; needs no server');
  command
    .optionsGroup('Output:')
    .option(
      '--json',
      'instead, count the clusters of a generated graph and print that result as JSON',
    );
  addFlags(command, CHECK_OPTIONS, 'Sampling');
  command.action(async ({ json }: { json?: boolean }) => {
    const given = resolveOptions('demo', CHECK_OPTIONS, readFlags(command, CHECK_OPTIONS).options);
    const options = {
      ...given,
      seed: given.seed ?? freshSeed(),
      onProgress: (progress: Progress) => terminal.progress(progressText(progress)),
    };
    const { checks } = terminal.registry;
    const ask = (check: string, graph: Oracle, more?: object): Promise<CheckResult> =>
      named(checks, check).run(graph, { ...options, ...more });
    if (json) {
      const result = await demoResult(ask);
      return terminal.report(result, JSON.stringify(result, null, 2));
    }
    for await (const step of demoSteps(ask)) {
      terminal.print(typeof step === 'string' ? step : textReport(named(checks, step.check), step));
      if (typeof step !== 'string' && step.verdict === 'inconclusive')
        terminal.exitCode = EXIT_CODES.inconclusive;
    }
  });
}
