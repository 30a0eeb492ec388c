import { execFile } from 'node:child_process';
import { median } from 'simple-statistics';

const REPORT_PEAK = new URL('report-peak.js', import.meta.url).href;

/**
 * Runs Node in a new process, for its wall time, peak memory (of it or its worker) and output. The process gets only `env`:
 * variables such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would add to its start.
 */
export function measure(args, env = {}) {
  const startedAt = performance.now();
  return new Promise((resolve, reject) =>
    execFile(
      process.execPath,
      ['--import', REPORT_PEAK, ...args],
      { env, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => {
        const ms = performance.now() - startedAt;
        // The exit codes 1 and 2 are verdicts.
        if (error && !([1, 2].includes(error.code) && stdout)) reject(new Error(stderr));
        else resolve({ ms, megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024, stdout });
      },
    ),
  );
}

/** The wall time of `work` in this process, and what it gave. */
export async function timed(work) {
  const startedAt = performance.now();
  const value = await work();
  return { ms: performance.now() - startedAt, value };
}

export const medianOf = (runs, field) => median(runs.map((run) => run[field]));
