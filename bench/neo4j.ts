// The whole command beside a bare script that fetches as many vertices, taking turns.
//   NEO4J_PASSWORD=… npm run bench -- URL     (the database holds 4 generated clusters)
import { measure, medianOf } from './measure.js';

const WARM_UP = 5;
const RUNS = 20;
const url = process.argv[2] ?? 'neo4j://127.0.0.1:7687';
const command = (...args) => measure(['dist/cli/bin.js', ...args, url, '--json']);

const { source, graph } = JSON.parse(command('info').stdout);
const ours = [];
const bare = [];
for (let seed = 1 - WARM_UP; seed <= RUNS; seed++) {
  const run = command('clusters', '--k', '4', `--seed=${seed}`);
  const { cost, verdict, estimates } = JSON.parse(run.stdout);
  const floor = measure(['bench/bare-fetch.js', url, cost.lookups, source.slots]);
  if (seed < 1) continue;
  ours.push({ ...run, ...cost, right: verdict === 'accept' && estimates.clusters === 4 });
  bare.push(floor);
}
console.table({
  vertices: graph.vertices,
  [`right, of ${RUNS}`]: ours.filter(({ right }) => right).length,
  'median lookups': medianOf(ours, 'lookups'),
  'most round trips, without opening': Math.max(...ours.map((run) => run.roundTrips)),
  'median ms, whole command': Math.round(medianOf(ours, 'ms')),
  'median ms, bare script': Math.round(medianOf(bare, 'ms')),
  ratio: Number((medianOf(ours, 'ms') / medianOf(bare, 'ms')).toFixed(2)),
  'peak MB': Math.round(Math.max(...ours.map((run) => run.megabytes))),
});
