import type { Command } from 'commander';
import { printable } from '../../report/layout.js';
import { EXIT_CODES, type Terminal } from '../terminal.js';

/** With several checks, the exit code is that of the first of these that any of them ended in. */
const SEVERITY = ['error', 'reject', 'inconclusive', 'accept'] as const;

export function addWatch(program: Command, terminal: Terminal): void {
  program
    .command('watch')
    .description('run checks on a schedule, with metrics, a status page and alerts')
    .argument('<config>', 'a YAML file of sources and checks')
    .option('--once', 'run every check once and exit with the usual codes')
    .option('--json', 'print each run as one line of JSON')
    .action(async (path: string, { once, json }: { once?: boolean; json?: boolean }) => {
      const [{ loadConfig }, { Monitor }] = await Promise.all([
        import('../../monitor/config.js'),
        import('../../monitor/monitor.js'),
      ]);
      const monitor = await Monitor.open(
        await loadConfig(path, terminal.io.env, terminal.registry),
        terminal,
        {
          onRun: (entry) =>
            terminal.print(
              json
                ? JSON.stringify(entry)
                : printable(`${entry.time} ${entry.check}: ${entry.outcome}. ${entry.reason}`),
            ),
          onWarning: (warning) => terminal.tell(`warning: ${warning}`),
        },
      );
      await terminal.untilStopped(async (signal) => {
        signal.addEventListener('abort', () => monitor.stop());
        if (!once)
          return monitor.runForever((url) =>
            terminal.tell(`Serving the status page at ${url}, and /metrics and /healthz below it.`),
          );
        const outcomes = await monitor.runOnce();
        terminal.exitCode = EXIT_CODES[SEVERITY.find((outcome) => outcomes.includes(outcome))!];
      });
    });
}
