// The monitor's memory over 1,000 runs of each of two checks, one on Neo4j and one on a topic.
//   scripts/servers neo4j && scripts/servers kafka && npm run bench:monitor      (both must be empty)
import { Readable } from 'node:stream';
import { main } from '../src/cli/main.js';
import { Monitor } from '../src/monitor/monitor.js';
import { SERVER } from './server.js';

const RUNS = 1000;
const topic = 'kafka://127.0.0.1:9092/graphsonde-bench-monitor';
const io = {
  stdin: Readable.from([]),
  stdout: process.stdout,
  stderr: process.stderr,
  env: { NEO4J_PASSWORD: SERVER.password },
};
for (const target of [SERVER.url, topic])
  await main(['generate', target, '--vertices', '600', '--flip', '0.02'], io);

const check = (source, kind, options) => ({
  name: kind,
  source,
  kind,
  everyMs: 1,
  options: { ...options, timeoutMs: 60_000 },
});
const config = {
  host: '127.0.0.1',
  port: 0,
  sources: new Map([
    ['db', { kind: 'neo4j', ...SERVER }],
    ['stream', { kind: 'kafka', url: topic }],
  ]),
  checks: [check('db', 'clusters', { k: 4 }), check('stream', 'balance', { mode: 'sampled' })],
};
const counts = { clusters: 0, balance: 0, error: 0 };
const monitor = await Monitor.open(config, {
  onWarning: console.warn,
  onRun: ({ check: name, outcome }) => {
    counts[name]++;
    if (outcome === 'error') counts.error++;
    if (name === 'clusters' && counts.clusters % 100 === 0) {
      globalThis.gc();
      const { heapUsed, rss } = process.memoryUsage();
      console.log(
        counts,
        `heap ${(heapUsed / 2 ** 20).toFixed(1)} MB, RSS ${Math.round(rss / 2 ** 20)} MB`,
      );
    }
    if (Math.min(counts.clusters, counts.balance) >= RUNS) monitor.stop();
  },
});
await monitor.runForever(() => {});
