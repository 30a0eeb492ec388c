import { once as eventOnce } from 'node:events';
import { Option as Flag, type Command } from 'commander';
import { codeOf, messageOf } from '../../core/errors.js';
import { durationText } from '../../core/words.js';
import type { Config } from '../../monitor/config.js';
import type { Outcome } from '../../monitor/entry.js';
import { printable } from '../../report/layout.js';
import { EXIT_CODES, type Terminal } from '../terminal.js';

/** With several checks, the exit code is that of the first of these that any of them ended in. */
const SEVERITY = ['error', 'reject', 'inconclusive', 'accept'] as const;

interface Flags {
  readonly once?: boolean;
  readonly check?: boolean;
  readonly json?: boolean;
  readonly logFormat: Terminal['logFormat'];
}

export function addWatch(program: Command, terminal: Terminal): void {
  program
    .command('watch')
    .description('run checks on a schedule, with metrics, a status page and alerts')
    .argument('<config>', 'a YAML file of sources and checks; SIGHUP reads it again')
    .option('--once', 'run every check once and exit with the usual codes')
    .addOption(
      new Flag('--check', 'validate the config and exit, without connecting').conflicts('once'),
    )
    .option('--json', 'print each run as one line of JSON')
    .addOption(
      new Flag('--log-format <format>', 'json prints runs and all messages as lines of JSON')
        .choices(['text', 'json'])
        .default('text'),
    )
    .action((path: string, flags: Flags) => watch(terminal, path, flags));
}

async function watch(
  terminal: Terminal,
  path: string,
  { once, check, json, logFormat }: Flags,
): Promise<void> {
  terminal.logFormat = logFormat;
  const { loadConfig } = await import('../../monitor/config.js');
  const load = (): Promise<Config> => loadConfig(path, terminal.io.env, terminal.registry);
  const config = await load();
  if (check) {
    await (await import('../../monitor/preflight.js')).preflight(config);
    return terminal.log('info', `${path} is valid: ${summaryOf(config)}.`);
  }
  const monitor = await (
    await import('../../monitor/monitor.js')
  ).Monitor.open(config, terminal, {
    onRun: (entry) =>
      terminal.print(
        json || logFormat === 'json'
          ? JSON.stringify(entry)
          : printable(`${entry.time} ${entry.check}: ${entry.outcome}. ${entry.reason}`),
      ),
    onWarning: (warning) => terminal.log('warning', warning),
  });
  const reload = (): void =>
    void monitor.reload(load).then(
      (url) => terminal.log('info', `Reloaded ${path}. The status page is at ${url}.`),
      (error: unknown) =>
        terminal.log(
          'error',
          `The earlier config goes on running. ${messageOf(error)}`,
          codeOf(error),
        ),
    );
  await terminal.untilStopped(async (signal) => {
    const stopped = eventOnce(signal, 'abort');
    try {
      if (once) {
        const outcomes = await Promise.race([
          monitor.runOnce(),
          stopped.then((): Outcome[] => ['error']),
        ]);
        terminal.exitCode = EXIT_CODES[SEVERITY.find((outcome) => outcomes.includes(outcome))!];
        return;
      }
      terminal.io.on?.('SIGHUP', reload);
      terminal.log(
        'info',
        `Serving the status page at ${await monitor.start()}, and /metrics and /healthz below it.`,
      );
      await stopped;
    } finally {
      await monitor.close();
      terminal.io.off?.('SIGHUP', reload);
    }
  });
}

function summaryOf({ checks }: Config): string {
  return checks
    .map(
      ({ name, job, source, everyMs }) =>
        `${name} runs ${job.check} on ${source} every ${durationText(everyMs)}`,
    )
    .join('; ');
}
