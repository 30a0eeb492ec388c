import type { Writable } from 'node:stream';
import { codeOf, GraphsondeError, messageOf, withoutCredentials } from '../core/errors.js';
import type { Env } from '../core/options.js';
import { unwritable } from '../io/atomic.js';
import { printable } from '../report/layout.js';
import type { Runner, Setup } from '../runner/job.js';
import type { Registry } from '../runner/registry.js';
import type { CheckResult } from '../testers/definition.js';

/** The outside world, so that tests can stand in for it. */
export interface Io {
  readonly stdout: Writable;
  readonly stderr: Writable & { readonly isTTY?: boolean; readonly columns?: number };
  readonly env: Env;
  once?(signal: StopSignal, listener: () => void): unknown;
  on?(signal: 'SIGHUP', listener: () => void): unknown;
  off?(signal: StopSignal | 'SIGHUP', listener: () => void): unknown;
}

export const EXIT_CODES = { accept: 0, reject: 1, inconclusive: 2, error: 3 };

/** Each with the exit code of a command that it has ended. */
export const STOP_SIGNALS = { SIGINT: 130, SIGTERM: 143 };
export type StopSignal = keyof typeof STOP_SIGNALS;

const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001b[K';

/** Results go to stdout; warnings, errors and the progress line to stderr. */
export class Terminal {
  exitCode = 0;
  /** With `json`, all that goes to stderr is one object on each line. */
  logFormat: 'text' | 'json' = 'text';
  /** Set once a signal has asked the command to stop. */
  stoppedBy: StopSignal | undefined;
  readonly registry: Registry;
  readonly newRunner: () => Runner;
  /** Fires when stdout can no longer be written. */
  private readonly output = new AbortController();
  private drawnAt = -Infinity;

  constructor(
    readonly io: Io,
    readonly args: readonly string[],
    { registry, newRunner }: Setup,
  ) {
    this.registry = registry;
    this.newRunner = newRunner;
    io.stdout.on('error', (error) => this.output.abort(error));
    io.stderr.on('error', () => undefined);
  }

  /** Waits until stdout has taken all. It throws if that could not be written, unless only its reader has gone. */
  async flush(): Promise<void> {
    const { stdout } = this.io;
    const late = this.output.signal.aborted
      ? undefined
      : await new Promise((resolve) => stdout.write('', resolve));
    const fault = (this.output.signal.reason ?? stdout.errored ?? late) as
      NodeJS.ErrnoException | undefined;
    if (fault && fault.code !== 'EPIPE') throw unwritable('the output', fault);
  }

  /** Runs `work` with a signal that SIGINT, SIGTERM and the end of stdout fire. A second signal ends the process at once. */
  async untilStopped<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const stopping = new AbortController();
    const listeners = (Object.keys(STOP_SIGNALS) as StopSignal[]).map((name) => {
      const listener = (): void => {
        this.stoppedBy = name;
        stopping.abort();
      };
      this.io.once?.(name, listener);
      return [name, listener] as const;
    });
    this.output.signal.addEventListener('abort', () => stopping.abort());
    try {
      return await work(stopping.signal);
    } finally {
      for (const [name, listener] of listeners) this.io.off?.(name, listener);
      this.clearProgress();
    }
  }

  /** Prints a result as `output`, tells its warnings, and takes its exit code. */
  report({ verdict, reason, warnings }: CheckResult, output: string): void {
    // A table that could not be made must not be mistaken for one, so its reason goes to stderr.
    if (output === '') this.tell(reason);
    else this.print(output);
    for (const warning of warnings) this.log('warning', warning);
    this.exitCode = EXIT_CODES[verdict];
  }

  print(text: string): void {
    this.clearProgress();
    this.io.stdout.write(`${text}\n`);
  }

  log(level: 'info' | 'warning' | 'error', message: string, code?: string): void {
    if (this.logFormat === 'text')
      return this.tell(
        level === 'info' ? message : `${level}${code ? ` ${code}` : ''}: ${message}`,
      );
    const line = {
      time: new Date().toISOString(),
      level,
      code,
      message: withoutCredentials(message),
    };
    this.io.stderr.write(`${JSON.stringify(line)}\n`);
  }

  logError(error: unknown): void {
    const unexpected = error instanceof Error && !(error instanceof GraphsondeError);
    this.log('error', (unexpected && error.stack) || messageOf(error), codeOf(error));
  }

  /** Messages may quote an argument, and an argument may be a URL with a password in it. */
  tell(text: string): void {
    this.clearProgress();
    const redacted = withoutCredentials(text);
    this.io.stderr.write(`${redacted.split('\n').map(printable).join('\n')}\n`);
  }

  progress(text: string): void {
    const { stderr } = this.io;
    if (!stderr.isTTY || performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    stderr.write(CLEAR_LINE + text.slice(0, (stderr.columns || 80) - 1));
  }

  private clearProgress(): void {
    if (this.drawnAt > -Infinity) this.io.stderr.write(CLEAR_LINE);
    this.drawnAt = -Infinity;
  }
}
