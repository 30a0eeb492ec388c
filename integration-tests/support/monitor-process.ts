import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';

export const SOON = { timeout: 120_000, interval: 50 };

/** Starts the built `watch` command on a free loopback port. JSON is YAML, so `config` is plain data. */
export async function startMonitor(file, config, env = {}) {
  writeFileSync(file, JSON.stringify({ listen: 0, ...config }));
  const child = spawn(process.execPath, ['dist/cli/graphsonde.cjs', 'watch', file, '--json'], {
    env,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const monitor = { runs: [], stderr: '' };
  createInterface({ input: child.stdout }).on('line', (line) =>
    monitor.runs.push(JSON.parse(line)),
  );
  child.stderr.on('data', (data) => (monitor.stderr += data));
  await expect.poll(() => monitor.stderr, SOON).toMatch(/http:\/\/127\.0\.0\.1:\d+/);
  const [url] = /http:\/\/[\d.:]+/.exec(monitor.stderr);
  return Object.assign(monitor, {
    url,
    pid: child.pid,
    get: async (path) => (await fetch(url + path)).text(),
    runsOf: (check) => monitor.runs.filter((run) => run.check === check),
    stop: async (signal = 'SIGTERM') => (child.kill(signal), (await once(child, 'exit'))[0]),
    reload(text) {
      writeFileSync(file, typeof text === 'string' ? text : JSON.stringify({ listen: 0, ...text }));
      child.kill('SIGHUP');
    },
  });
}
