import { createWriteStream } from 'node:fs';
import { open, readFile, rename, rm, stat } from 'node:fs/promises';
import { Readable, type Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { GraphsondeError, messageOf } from '../core/errors.js';

/** The file is replaced whole or not at all, even if the process or the machine dies. */
export async function writeAtomically(
  path: string,
  content: Iterable<string | Uint8Array>,
  filter?: Transform,
): Promise<void> {
  // One fixed name, so that a killed process leaves nothing that the next write does not replace.
  const partial = `${path}.partial`;
  const writeTo = (target: string): Promise<void> =>
    pipeline([Readable.from(content), ...(filter ? [filter] : []), createWriteStream(target)]);
  try {
    // A device or a pipe is written to, never replaced.
    if ((await stat(path).catch(() => null))?.isFile() === false) return await writeTo(path);
    await writeTo(partial);
    const file = await open(partial, 'r+');
    await file.sync().finally(() => file.close());
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw unwritable(path, error);
  }
}

export function unwritable(path: string, error: unknown): GraphsondeError {
  if (/^(ENOSPC|EDQUOT)$/.test(String((error as NodeJS.ErrnoException).code)))
    return new GraphsondeError(
      'DISK_FULL',
      `Cannot write ${path}: the disk is full. Free some space, or write elsewhere.`,
      { cause: error },
    );
  const message = `Cannot write ${path} (${messageOf(error).split(',')[0]}). Check its folder and its permissions.`;
  return new GraphsondeError('FILE_UNWRITABLE', message, { cause: error });
}

export async function readIfPresent(path: string): Promise<Buffer | null> {
  try {
    return await readFile(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw new GraphsondeError(
      'FILE_UNREADABLE',
      `Cannot read ${path} (${messageOf(error).split(',')[0]}). Check its permissions.`,
      { cause: error },
    );
  }
}
