import type { Readable, Writable } from 'node:stream';
import { printable, withoutCredentials } from '../report/layout.js';

/** The outside world, so that tests can stand in for it. */
export interface Io {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable & { readonly isTTY?: boolean; readonly columns?: number };
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly once?: (signal: 'SIGTERM' | 'SIGINT', listener: () => void) => unknown;
}

const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001b[K';

/** Results go to stdout; warnings, errors and the progress line to stderr. */
export class Terminal {
  exitCode = 0;
  private drawnAt = -Infinity;

  constructor(
    readonly io: Io,
    readonly args: readonly string[],
  ) {}

  print(text: string): void {
    this.clearProgress();
    this.io.stdout.write(`${text}\n`);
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
