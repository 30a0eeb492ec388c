import { GraphsondeError, messageOf } from '../core/errors.js';

/** What V8 and Node throw where an allocation fails, or passes the largest size that they have. */
const ALLOCATION_FAILED =
  /allocation failed|Invalid (typed array|array buffer|string) length|maximum size exceeded|Cannot create a string longer/i;

export function outOfTime(): GraphsondeError {
  return new GraphsondeError(
    'TIMEOUT',
    'The source could not be opened and read within the time limit. Raise --timeout, or "timeout" in a config.',
  );
}

function outOfMemory(what: string = 'ran out of memory'): GraphsondeError {
  return new GraphsondeError(
    'LIMIT_EXCEEDED',
    `The check ${what}. Allow more, as with NODE_OPTIONS=--max-old-space-size=8192; or use sampled mode with a smaller budget and cache. A file is held whole, so load a very large one into a database.`,
  );
}

/** A failed allocation as `LIMIT_EXCEEDED`; any other error as it is. */
export function explainAllocation(error: unknown): unknown {
  return !(error instanceof GraphsondeError) && ALLOCATION_FAILED.test(messageOf(error))
    ? outOfMemory()
    : error;
}

/** Why a worker ended that nobody had stopped. `stderr` is what it wrote last. */
export function explainExit(code: number | null, signal: string | null, stderr: string): Error {
  if (
    /out of memory|allocation failed|invalid (size|array length|table size)|bad_alloc/i.test(stderr)
  )
    return outOfMemory();
  // That is how Linux ends the largest process of a machine or a container that has no memory left.
  if (signal === 'SIGKILL') return outOfMemory('was killed, most likely for lack of memory');
  return new Error(`The worker ended with ${signal ?? `exit code ${code}`}. ${stderr.trim()}`);
}
