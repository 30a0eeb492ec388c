import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { GraphsondeError, ifPossible } from '../core/errors.js';
import { pause } from '../core/waiting.js';
import { readIfPresent, unwritable } from './atomic.js';
import { fieldsOf } from './json.js';

const BEAT_MS = 2000;
/** A lock from another machine or container counts as abandoned once it has not been touched for this long. */
const ABANDONED_MS = 15_000;
const POLL_MS = 250;

interface Holder {
  readonly pid: number;
  readonly host: string;
  /** The boot and the namespace in which `pid` means something, where the system tells. */
  readonly space: string | undefined;
  /** When that process started, which tells it from a later one with its number. */
  readonly started: string | undefined;
}

/**
 * Keeps a second process, or a second user in this one, from writing a file. The lock is `<file>.lock`.
 * One that a killed process has left is taken over: at once where that process can be looked up, and
 * otherwise when its heartbeat has stopped.
 */
export class FileLock {
  private readonly beat: ReturnType<typeof setInterval>;

  private constructor(
    private readonly file: string,
    private readonly content: string,
  ) {
    const touch = (): Promise<void> => utimes(lockOf(file), new Date(), new Date());
    this.beat = setInterval(() => void touch().catch(() => undefined), BEAT_MS).unref();
  }

  /** Taking it also shows that the file's folder can be written to. */
  static async take(file: string): Promise<FileLock> {
    const own: Holder = {
      pid: process.pid,
      host: hostname(),
      space: ownSpace(),
      started: startOf(process.pid),
    };
    const content = JSON.stringify({ ...own, token: randomUUID() });
    while (!(await create(file, content))) {
      const found = String((await readIfPresent(lockOf(file))) ?? '');
      if (await isHeld(file, holderIn(found))) throw inUse(file, holderIn(found));
      if (found === String((await readIfPresent(lockOf(file))) ?? ''))
        await rm(lockOf(file), { force: true });
    }
    return new FileLock(file, content);
  }

  /** To be called before each write. A lock that has been removed is made again. */
  async verify(): Promise<void> {
    const found = await readIfPresent(lockOf(this.file));
    if (found ? String(found) !== this.content : !(await create(this.file, this.content)))
      throw inUse(this.file, holderIn(String(found)));
  }

  async release(): Promise<void> {
    clearInterval(this.beat);
    const found = await readIfPresent(lockOf(this.file)).catch(() => null);
    if (String(found) === this.content)
      await rm(lockOf(this.file), { force: true }).catch(() => undefined);
  }
}

const lockOf = (file: string): string => `${file}.lock`;

/** False if there is a lock already. */
async function create(file: string, content: string): Promise<boolean> {
  try {
    await writeFile(lockOf(file), content, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw unwritable(file, error);
  }
}

async function isHeld(file: string, holder: Partial<Holder>): Promise<boolean> {
  const { pid, host, space, started } = holder;
  if (pid && host === hostname() && space === ownSpace()) {
    if (started !== undefined) return startOf(pid) === started;
    if (!isRunning(pid)) return false;
  }
  const touchedAt = async (): Promise<number> =>
    (await stat(lockOf(file)).catch(() => null))?.mtimeMs ?? 0;
  const first = await touchedAt();
  // The other machine's clock may be ahead, so no more than the whole wait is left.
  const deadline = Math.min(first, Date.now()) + ABANDONED_MS;
  while (Date.now() < deadline) {
    await pause(POLL_MS, undefined);
    const latest = await touchedAt();
    if (latest !== first) return latest !== 0;
  }
  return false;
}

function holderIn(content: string): Partial<Holder> {
  return ifPossible(() => fieldsOf(JSON.parse(content))) ?? {};
}

function ownSpace(): string | undefined {
  return ifPossible(
    () =>
      `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${readlinkSync('/proc/self/ns/pid')}`,
  );
}

/** Undefined for a process that has ended, and on any system but Linux. */
function startOf(pid: number): string | undefined {
  const [state, ...fields] =
    ifPossible(() => readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ')) ??
    [];
  return state === 'Z' ? undefined : fields[18];
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function inUse(file: string, { pid, host }: Partial<Holder>): GraphsondeError {
  return new GraphsondeError(
    'STATE_IN_USE',
    `${file} is in use by ${pid ? `process ${pid} on ${host}` : 'another process'}. Stop that, or give each its own file.`,
  );
}
