import { GraphsondeError, messageOf } from '../core/errors.js';
import type { CheckResult } from '../testers/definition.js';
import { LocalRunner } from './local-runner.js';
import type { Reply, Request } from './messages.js';
import type { Registry } from './registry.js';

const STATUS_EVERY_MS = 250;
const PROGRESS_EVERY_MS = 50;

/** Makes this process a worker: it runs the jobs of its parent's `WorkerRunner`. */
export function serveJobs(registry: Registry): void {
  const send = (reply: Reply): void =>
    void process.send!(reply, undefined, undefined, () => undefined);
  const runner = new LocalRunner(registry, {
    stdin: () => process.stdin,
    onDeadline: (ms) => send({ type: 'deadline', ms }),
  });
  const sendStatus = (): void => send({ type: 'status', status: runner.status() });
  let shownAt = -Infinity;
  const onProgress = (text: string): void => {
    if (performance.now() - shownAt < PROGRESS_EVERY_MS) return;
    shownAt = performance.now();
    send({ type: 'progress', text });
  };
  const answer = (work: Promise<CheckResult | void>): void =>
    void work.finally(sendStatus).then(
      (result) => send({ type: 'done', result: result ?? undefined }),
      (error: Error) =>
        send({
          type: 'failed',
          code: error instanceof GraphsondeError ? error.code : undefined,
          message: messageOf(error),
          stack: error?.stack,
        }),
    );

  let stopping = new AbortController();
  process.on('message', (request: Request) => {
    if (request.type === 'abort') return stopping.abort();
    if (request.type === 'close') return answer(runner.close());
    stopping = new AbortController();
    answer(
      runner.run(request.job, {
        signal: stopping.signal,
        onProgress: request.withProgress ? onProgress : undefined,
      }),
    );
  });
  setInterval(() => runner.status() && sendStatus(), STATUS_EVERY_MS);
  // A signal to the whole process group must not end this before the parent has had its source saved.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
  // `process.exit` would wait for a thread that is stuck on a stalled pipe.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.on('warning', ({ name, message }) => send({ type: 'warning', name, text: message }));
}
