import { constants } from 'node:fs';
import { access } from 'node:fs/promises';
import { dirname } from 'node:path';
import { unwritable } from '../io/atomic.js';
import { FileLock } from '../io/lock.js';

/** A file that the monitor writes again and again. */
export interface Claim {
  readonly path: string;
  /** Set if a source's worker writes it, and so holds its lock. */
  readonly bySource: boolean;
}

/** Throws unless each could be written. It changes nothing, so it may run beside a monitor that holds them. */
export async function checkWritable(claims: readonly Claim[]): Promise<void> {
  for (const { path } of claims)
    await access(dirname(path), constants.W_OK).catch((error: unknown) =>
      Promise.reject(unwritable(path, error)),
    );
}

/** The locks on a monitor's files. */
export class Claims {
  private readonly locks = new Map<string, FileLock | undefined>();

  /** Takes those that are new. One that a worker will hold is only tried, so that a fault shows at the start. */
  async take(claims: readonly Claim[]): Promise<void> {
    for (const { path, bySource } of claims.filter((claim) => !this.locks.has(claim.path))) {
      const lock = await FileLock.take(path);
      if (bySource) await lock.release();
      this.locks.set(path, bySource ? undefined : lock);
    }
  }

  async verify(path: string | undefined): Promise<void> {
    await this.locks.get(path!)?.verify();
  }

  async keepOnly(claims: readonly Claim[]): Promise<void> {
    for (const [path, lock] of this.locks) {
      if (claims.some((claim) => claim.path === path)) continue;
      this.locks.delete(path);
      await lock?.release();
    }
  }
}
