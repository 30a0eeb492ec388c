// Error rates and cost of `clusters` with default options, as a Markdown table.
//   npm run calibrate -- [--seeds 100] [--only REGEX]
import { parseArgs } from 'node:util';
import { median } from 'simple-statistics';
import { clusters } from '../src/testers/clusters/clusters.js';
import { grouped } from '../src/testers/words.js';
import { cases } from './cluster-cases.js';

const { values } = parseArgs({
  options: { seeds: { type: 'string', default: '100' }, only: { type: 'string', default: '' } },
});

console.log(
  '| Graph | k | Expected | Right | Wrong count | Wrong verdict | Inconclusive | Median lookups | Most round trips | Median ms |',
);
console.log('|---|---|---|---|---|---|---|---|---|---|');
for (const { name, k, gap, verdict, count, graph } of cases) {
  if (!new RegExp(values.only).test(name)) continue;
  const oracle = graph();
  const results = [];
  for (let seed = 1; seed <= Number(values.seeds); seed++) {
    results.push(await clusters(oracle, { k, gap, seed }));
  }
  const agreeing = results.filter((result) => result.verdict === verdict);
  const right = agreeing.filter((result) => !count || result.estimates.clusters === count).length;
  const inconclusive = results.filter((result) => result.verdict === 'inconclusive').length;
  const costs = (field) => results.map((result) => result.cost[field]);
  const row = [
    name,
    k,
    count ? `${verdict}, ${count}` : verdict,
    right,
    agreeing.length - right,
    results.length - agreeing.length - inconclusive,
    inconclusive,
    grouped(median(costs('lookups'))),
    Math.max(...costs('roundTrips')),
    grouped(median(costs('elapsedMs'))),
  ];
  console.log(`| ${row.join(' | ')} |`);
}
