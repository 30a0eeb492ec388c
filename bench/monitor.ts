// The memory of the monitor and its workers over 1,000 runs of each of two checks, on Neo4j and on a topic.
//   scripts/servers neo4j && scripts/servers kafka && npm run bench:monitor      (both must be empty)
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { SERVER } from './neo4j/server.js';

const RUNS = 1000;
const COMMAND = 'dist/cli/graphsonde.cjs';
const topic = 'kafka://127.0.0.1:9092/graphsonde-bench-monitor';
const env = { NEO4J_PASSWORD: SERVER.password };
for (const target of [SERVER.url, topic])
  execFileSync(
    process.execPath,
    [COMMAND, 'generate', target, '--vertices', '600', '--flip', '0.02'],
    { env },
  );

const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
const config = {
  listen: 0,
  sources: { db: { url: SERVER.url, password: '${NEO4J_PASSWORD}' }, stream: { url: topic } },
  checks: {
    clusters: { source: 'db', check: 'clusters', k: 4, every: '1ms' },
    balance: { source: 'stream', check: 'balance', mode: 'sampled', every: '1ms' },
  },
};
writeFileSync(join(folder, 'config.yaml'), JSON.stringify(config));
const monitor = spawn(process.execPath, [COMMAND, 'watch', join(folder, 'config.yaml'), '--json'], {
  env,
});

const counts = { clusters: 0, balance: 0, error: 0 };
for await (const line of createInterface({ input: monitor.stdout })) {
  const { check, outcome } = JSON.parse(line);
  counts[check]++;
  if (outcome === 'error') counts.error++;
  if (check === 'clusters' && counts.clusters % 100 === 0 && !monitor.killed) {
    const sizes = execFileSync('ps', ['-o', 'rss=', '-p', monitor.pid, '--ppid', monitor.pid]);
    const megabytes = String(sizes)
      .trim()
      .split(/\s+/)
      .map((kB) => Math.round(kB / 1024));
    console.log(counts, `RSS of the monitor and its workers: ${megabytes.join(', ')} MB`);
  }
  if (Math.min(counts.clusters, counts.balance) >= RUNS && !monitor.killed) monitor.kill();
}
rmSync(folder, { recursive: true });
