import { readIfPresent, writeAtomically } from '../io/atomic.js';
import { FileLock } from '../io/lock.js';
import type { Fold } from './fold.js';
import { decodeState, encodeState, type Shape } from './saved-state.js';

/** Where a follower's state outlives it, and which partitions are its own to read. */
export interface Checkpointer {
  /** Loads whatever saved state is ahead of the fold. */
  refresh(signal?: AbortSignal): Promise<void>;
  save(): Promise<void>;
  owns(partition: number): boolean;
  close(): Promise<void>;
}

/** One process reads every partition, and keeps a checkpoint file if it is given a path. */
export function fileCheckpointer(fold: Fold, shape: Shape, path: string | undefined): Checkpointer {
  let savedAt: string | undefined;
  let lock: FileLock | undefined;
  // It is also saved each hour of a silent topic, as its age decides whether it can be trusted.
  const progress = (): string =>
    [...fold.positions]
      .map(
        ([partition, { offset, currentAt }]) =>
          `${partition}:${offset}:${Math.floor(currentAt / 3_600_000)}`,
      )
      .join();
  return {
    refresh: async () => {
      if (savedAt !== undefined || path === undefined) return;
      lock ??= await FileLock.take(path);
      const bytes = await readIfPresent(path);
      if (bytes) fold.load(decodeState(bytes, shape, `The checkpoint ${path}`));
      savedAt = bytes ? progress() : 'never';
    },
    save: async () => {
      const now = progress();
      if (path === undefined || now === savedAt) return;
      await lock?.verify();
      await writeAtomically(path, [encodeState(shape, fold.save())]);
      savedAt = now;
    },
    owns: () => true,
    close: async () => lock?.release(),
  };
}
