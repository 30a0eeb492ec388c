// The command loads this before anything else, so it imports nothing of the project.
import { fork, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';

export const WORKER_FLAG = '--as-worker';

/** Starts `script`, which calls `serveJobs` when given `WORKER_FLAG`. `paths` are any texts that may name a file which it will read. */
export function startWorker(script: string, paths: readonly string[]): ChildProcess {
  // A shell gives `<(command)` as a path such as /dev/fd/63, so the worker must inherit that descriptor.
  const inherited = paths.flatMap((text) => {
    const [path, descriptor] = /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(text) ?? [];
    return path && existsSync(path) ? Number(descriptor) : [];
  });
  const others = Array.from({ length: Math.max(2, ...inherited) - 2 }, (_, at) =>
    inherited.includes(at + 3) ? at + 3 : ('ignore' as const),
  );
  return fork(script, [WORKER_FLAG], {
    serialization: 'advanced',
    stdio: ['inherit', 'ignore', 'pipe', ...others, 'ipc'],
  });
}
