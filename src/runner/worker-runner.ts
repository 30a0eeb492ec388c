import type { ChildProcess } from 'node:child_process';
import type { SourceStatus } from '../adapters/definition.js';
import { aborted, GraphsondeError } from '../core/errors.js';
import type { CheckResult } from '../testers/definition.js';
import { explainExit, outOfTime } from './failures.js';
import type { Controls, Job, Runner } from './job.js';
import type { Reply, Request } from './messages.js';

/** How much of a worker's standard error is kept, to tell why it died. */
const KEPT_CHARACTERS = 20_000;

/** Starts a process that calls `serveJobs`. `paths` are the files that it will read. */
export type StartWorker = (paths: readonly string[]) => ChildProcess;

interface Pending {
  readonly resolve: (result: CheckResult | undefined) => void;
  readonly reject: (error: unknown) => void;
  readonly onProgress?: Controls['onProgress'];
}

/**
 * Runs jobs in a worker, which it starts when needed and keeps between jobs. The worker is a process
 * and not a thread: only a process can be ended while it waits on a stalled pipe, and only a process
 * dies alone whichever way its memory runs out.
 */
export class WorkerRunner implements Runner {
  private worker: ChildProcess | undefined;
  private pending: Pending | undefined;
  private deadline: ReturnType<typeof setTimeout> | undefined;
  private lastStatus: SourceStatus | undefined;
  /** A worker that follows a source holds state, so it is asked to stop rather than killed. */
  private follows = false;

  /** `started` is a worker that is already on its way. */
  constructor(
    private readonly start: StartWorker,
    started?: ChildProcess,
  ) {
    this.worker = started && this.watch(started);
  }

  async run(job: Job, { signal, onProgress }: Controls): Promise<CheckResult> {
    if (signal.aborted) throw aborted(signal);
    this.follows = job.source.follow !== undefined;
    const worker = (this.worker ??= this.watch(this.start(pathsOf(job))));
    const stop = (): void =>
      this.follows ? send(worker, { type: 'abort' }) : this.kill(aborted(signal));
    signal.addEventListener('abort', stop);
    try {
      return (await this.ask(
        worker,
        { type: 'run', job, withProgress: !!onProgress },
        onProgress,
      ))!;
    } finally {
      signal.removeEventListener('abort', stop);
    }
  }

  status(): SourceStatus | undefined {
    return this.lastStatus;
  }

  async close(): Promise<void> {
    const { worker } = this;
    if (!worker) return;
    try {
      if (this.follows) await this.ask(worker, { type: 'close' });
    } finally {
      this.kill(undefined);
    }
  }

  private ask(
    worker: ChildProcess,
    request: Request,
    onProgress?: Controls['onProgress'],
  ): Promise<CheckResult | undefined> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject, onProgress };
      send(worker, request);
    });
  }

  private watch(worker: ChildProcess): ChildProcess {
    let stderr = '';
    worker.stderr?.on('data', (data) => (stderr = (stderr + String(data)).slice(-KEPT_CHARACTERS)));
    const current = (): boolean => this.worker === worker;
    worker.on('message', (reply: Reply) => current() && this.receive(reply));
    worker.on('error', (error) => current() && this.kill(error));
    worker.on('close', (code, signal) => current() && this.kill(explainExit(code, signal, stderr)));
    return worker;
  }

  private receive(reply: Reply): void {
    switch (reply.type) {
      case 'done':
        return this.pending?.resolve(reply.result);
      case 'failed': {
        const { code, message, stack } = reply;
        const error = code
          ? new GraphsondeError(code, message)
          : Object.assign(new Error(message), { stack });
        // A reading that was given up may still hold a thread of the worker.
        return code === 'TIMEOUT' && !this.follows ? this.kill(error) : this.pending?.reject(error);
      }
      case 'deadline':
        // The worker keeps the limit itself, except while it is busy parsing.
        clearTimeout(this.deadline);
        if (reply.ms !== undefined && !this.follows)
          this.deadline = setTimeout(() => this.kill(outOfTime()), reply.ms);
        return;
      case 'progress':
        return this.pending?.onProgress?.(reply.text);
      case 'status':
        this.lastStatus = reply.status;
        return;
      case 'warning':
        return process.emitWarning(reply.text, reply.name);
    }
  }

  /** Ends the worker, and its job with `error`. The next job starts a new one. */
  private kill(error: unknown): void {
    clearTimeout(this.deadline);
    this.worker?.kill('SIGKILL');
    this.pending?.reject(error);
    this.worker = this.pending = this.lastStatus = undefined;
  }
}

/** A worker that has died is reported by its `close` event, not here. */
function send(worker: ChildProcess, request: Request): void {
  worker.send(request, () => undefined);
}

function pathsOf({ source, files }: Job): string[] {
  return [source.address, ...Object.values(source.options), ...Object.values(files)].map(String);
}
