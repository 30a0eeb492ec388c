import type { ChildProcess } from 'node:child_process';
import type { Runner } from '../runner/job.js';
import type { Registry } from '../runner/registry.js';
import { WorkerRunner, type StartWorker } from '../runner/worker-runner.js';
import { main } from './main.js';
import { EXIT_CODES, STOP_SIGNALS } from './terminal.js';

/** Runs the command line on this process's arguments. `early` is a worker that was started ahead of need. */
export function launch(registry: Registry, startWorker: StartWorker, early?: ChildProcess): void {
  // Node's own exit code for a crash is 1, which callers would read as "reject".
  process.on('uncaughtException', (error) => {
    console.error(`error INTERNAL: ${error.stack}`);
    process.exit(EXIT_CODES.error);
  });
  // From Node 23 on, kafkajs's idle timer draws a warning that means nothing to a user.
  process.removeAllListeners('warning').on('warning', ({ name, message }) => {
    if (name !== 'TimeoutNegativeWarning') console.error(`warning: ${message}`);
  });
  const spare = early ? [new WorkerRunner(startWorker, early)] : [];
  const newRunner = (): Runner => spare.pop() ?? new WorkerRunner(startWorker);
  void main(process.argv.slice(2), process, { registry, newRunner }).then(async (code) => {
    process.exitCode = code;
    await spare.pop()?.close();
    // A shell expects a command that was stopped to die of that signal.
    const [signal] = Object.entries(STOP_SIGNALS).find(([, own]) => own === code) ?? [];
    if (signal) process.kill(process.pid, signal);
  });
}
