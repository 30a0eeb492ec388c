// Ingest beside a bare kafkajs consumer that only parses the JSON, and memory at two sizes.
//   npm run bench:kafka -- [BROKER] [--millions 1,10]      (it creates the topics graphsonde-bench-* if they are missing)
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { measure, medianOf } from './measure.js';

const ROUNDS = 3;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { millions: { type: 'string', default: '1,10' } },
});
const [broker = '127.0.0.1:9092'] = positionals;
const command = (...args) =>
  spawnSync(process.execPath, ['dist/cli/graphsonde.cjs', ...args], { encoding: 'utf8' });

const rows = {};
for (const millions of values.millions.split(',').map(Number)) {
  const topic = `graphsonde-bench-${millions}m`;
  const url = `kafka://${broker}/${topic}`;
  const { status, stderr } = command(
    'generate',
    url,
    '--vertices',
    String(125_000 * millions),
    '--flip',
    '0.05',
  );
  if (status !== 0 && !stderr.includes('KAFKA_NOT_EMPTY')) throw new Error(stderr);
  const events = JSON.parse(command('info', url, '--read', 'sketch', '--json').stdout).source
    .details.messages;
  const run = async (way) => {
    const { stdout, megabytes } = await measure([
      '--expose-gc',
      'bench/kafka-worker.js',
      way,
      broker,
      topic,
      events,
    ]);
    return { ...JSON.parse(stdout), megabytes };
  };
  const [bare, sketch] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(await run('bare'));
    sketch.push(await run('sketch'));
  }
  const snapshot = await run('snapshot');
  const rate = (runs) => Math.round(events / medianOf(runs, 'ms')) * 1000;
  rows[`${millions} million events`] = {
    'bare, events/s': rate(bare),
    'sketch, events/s': rate(sketch),
    ratio: Number((rate(sketch) / rate(bare)).toFixed(2)),
    'sketch state, MB': Number((medianOf(sketch, 'stateBytes') / 2 ** 20).toFixed(1)),
    'sketch peak RSS, MB': Math.round(medianOf(sketch, 'megabytes')),
    'snapshot, events/s': rate([snapshot]),
    'snapshot state, B/edge': Number((snapshot.stateBytes / events).toFixed(1)),
    'its graph, B/edge': Number((snapshot.graphBytes / events).toFixed(1)),
    'snapshot peak RSS, MB': Math.round(snapshot.megabytes),
  };
}
console.log(rows);
