import { spawnSync } from 'node:child_process';
import { median } from 'simple-statistics';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Runs Node in a new process, for its wall time, peak memory and output. */
export function measure(args) {
  const startedAt = performance.now();
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, ...args],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  const ms = performance.now() - startedAt;
  if (status === null || status > 2 || (status > 0 && !stdout)) throw new Error(stderr);
  return { ms, megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024, stdout };
}

export const medianOf = (runs, field) => median(runs.map((run) => run[field]));
