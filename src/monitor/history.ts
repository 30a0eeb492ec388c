import { appendFile, rename } from 'node:fs/promises';
import { GraphsondeError, laterFormat } from '../core/errors.js';
import { TaskQueue } from '../core/waiting.js';
import { readIfPresent, unwritable } from '../io/atomic.js';
import type { Config } from './config.js';
import type { Entry } from './entry.js';

const VERSION = 1;
/** Runs of each check that are held in memory, for the status page. */
const REMEMBERED = 240;

/**
 * One line of JSON for each run, only ever appended. At half of its size the file becomes `<file>.1`,
 * in place of the one before, so the two together stay within the bound.
 */
export class History {
  private readonly recent = new Map<string, Entry[]>();
  private bytes = 0;
  /** A line that a crash or a full disk left torn must not swallow the next. */
  private torn = false;
  private readonly writing = new TaskQueue();

  private readonly verdicts = new Map<string, Entry>();

  private constructor(public config: Config['history']) {}

  static async open(config: Config['history']): Promise<History> {
    const history = await History.read(config);
    if (config)
      await appendFile(config.file, '').catch((error: unknown) =>
        Promise.reject(unwritable(config.file, error)),
      );
    return history;
  }

  /** Unlike `open`, it makes no file. */
  static async read(config: Config['history']): Promise<History> {
    const history = new History(config);
    if (!config) return history;
    for (const path of [`${config.file}.1`, config.file]) {
      const text = String((await readIfPresent(path)) ?? '');
      const entries = text.split('\n').flatMap((line) => entryIn(line, path));
      if (entries.length === 0 && !`{"version":`.startsWith(text.slice(0, 11))) {
        throw new GraphsondeError(
          'STATE_DAMAGED',
          `${path} is not a graphsonde history. It was left as it is; name another file.`,
        );
      }
      entries.forEach((entry) => history.remember(entry));
      [history.bytes, history.torn] = [Buffer.byteLength(text), /[^\n]$/.test(text)];
    }
    return history;
  }

  /** Oldest first. */
  of(check: string): readonly Entry[] {
    return this.recent.get(check) ?? [];
  }

  /** The last run that ended in accept or reject, however long ago. */
  lastVerdictOf(check: string): Entry | undefined {
    return this.verdicts.get(check);
  }

  /** It is remembered even if it cannot be written. `guard` may forbid the writing. */
  add(entry: Entry, guard?: () => Promise<void>): Promise<void> {
    this.remember(entry);
    return this.writing.run(async () => {
      await guard?.();
      await this.write(`${JSON.stringify(entry)}\n`);
    });
  }

  private async write(line: string): Promise<void> {
    if (!this.config) return;
    const { file, maxSize } = this.config;
    try {
      if (this.bytes > 0 && this.bytes + Buffer.byteLength(line) >= maxSize / 2) {
        this.bytes = 0;
        await rename(file, `${file}.1`);
        this.torn = false;
      }
      const text = (this.torn ? '\n' : '') + line;
      this.torn = true;
      await appendFile(file, text);
      this.torn = false;
      this.bytes += Buffer.byteLength(text);
    } catch (error) {
      throw unwritable(file, error);
    }
  }

  private remember(entry: Entry): void {
    if (entry.outcome === 'accept' || entry.outcome === 'reject')
      this.verdicts.set(entry.check, entry);
    this.recent.set(entry.check, [...this.of(entry.check).slice(1 - REMEMBERED), entry]);
  }
}

function entryIn(line: string, path: string): Entry[] {
  let entry: Entry | null;
  try {
    entry = JSON.parse(line) as Entry | null;
  } catch {
    return [];
  }
  if (entry && entry.version > VERSION) throw laterFormat(path, entry.version, VERSION);
  return entry?.version === VERSION && typeof entry.check === 'string' ? [entry] : [];
}
