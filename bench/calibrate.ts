// Error rates, coverage and cost of every tester on graphs with known answers, as Markdown tables.
//   npm run calibrate -- [--seeds 200] [--only REGEX]      (REGEX is matched against "suite: case")
import { parseArgs } from 'node:util';
import { mean, median } from 'simple-statistics';
import { grouped } from '../src/testers/words.js';
import { overSeeds } from '../test/support/exact.js';
import { auditCases } from './calibration/audit.js';
import { cases } from './calibration/clusters.js';
import { growthCases, membershipCases, triangleCases } from './calibration/membership.js';
import { completeCases, observedCases } from './calibration/signed.js';

const SUITES = {
  clusters: cases,
  complete: completeCases,
  observed: observedCases,
  membership: membershipCases,
  triangles: triangleCases,
  growth: growthCases,
  audit: auditCases,
};

const { values } = parseArgs({
  options: { seeds: { type: 'string', default: '200' }, only: { type: 'string', default: '' } },
});

async function rowOf({ name, verdict, graph, exact, ask, right = () => true, interval, figure }) {
  const oracle = await graph();
  const truth = await exact?.(oracle);
  const results = await overSeeds(Number(values.seeds), (seed) => ask(oracle, seed));
  const good = results.filter(
    (result) => result.verdict === verdict && right(result, truth),
  ).length;
  const inconclusive = results.filter((result) => result.verdict === 'inconclusive').length;
  const queries = results.map(({ cost }) => cost.lookups + cost.pairQueries);
  const row = {
    Graph: name,
    Expected: verdict,
    Right: good,
    Wrong: results.length - good - inconclusive,
    Inconclusive: inconclusive,
    'Queries: median': grouped(median(queries)),
    mean: grouped(mean(queries)),
    most: grouped(Math.max(...queries)),
    ...(figure && { 'First seed': figure(results[0], truth) }),
  };
  if (!interval) return row;
  const intervals = results.map(interval);
  return {
    ...row,
    Covering: intervals.filter(({ low, high }) => low <= truth && truth <= high).length,
    RMSE: Math.sqrt(mean(intervals.map(({ value }) => (value - truth) ** 2))).toFixed(4),
    'Widest ±': Math.max(...intervals.map(({ low, high }) => (high - low) / 2)).toFixed(3),
  };
}

for (const [suite, all] of Object.entries(SUITES)) {
  const rows = [];
  for (const one of all.filter(({ name }) => new RegExp(values.only).test(`${suite}: ${name}`))) {
    rows.push(await rowOf(one));
    console.error(Object.values(rows.at(-1)).join(' | '));
  }
  if (rows.length === 0) continue;
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [
    columns,
    columns.map(() => '---'),
    ...rows.map((row) => columns.map((column) => row[column] ?? '')),
  ];
  console.log(`\n## ${suite}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}
