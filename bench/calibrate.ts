// Error rates, coverage and cost of every tester on graphs with known answers, as Markdown tables.
//   npm run calibrate -- [--seeds 200] [--only REGEX] [--jobs N]      (REGEX is matched against "suite: case")
// It exits with 1 if a case falls short of its stated confidence by more than chance explains.
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { parseArgs, promisify } from 'node:util';
import { cases } from './calibration/cases.js';
import { score } from './calibration/score.js';
import { table } from './markdown.js';

const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '200' },
    only: { type: 'string', default: '' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    case: { type: 'string' },
  },
});

/** Each case has a process of its own, so that they share the cores and not their memory. */
async function scoreApart(one) {
  const startedAt = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, [
    ...process.execArgv,
    process.argv[1],
    `--seeds=${values.seeds}`,
    `--case=${cases.indexOf(one)}`,
  ]);
  const seconds = Math.round((performance.now() - startedAt) / 1000);
  console.error(`${one.suite} (${seconds} s) ${stdout.trim()}`);
  return JSON.parse(stdout);
}

if (values.case) {
  console.log(JSON.stringify(await score(cases[values.case], Number(values.seeds))));
} else {
  const chosen = cases.filter(({ title }) => new RegExp(values.only).test(title));
  if (chosen.length === 0) throw new Error(`No case matches ${values.only}.`);
  const queue = chosen.values();
  const work = async () => {
    for (const one of queue) Object.assign(one, await scoreApart(one));
  };
  await Promise.all(Array.from({ length: Number(values.jobs) }, work));
  for (const suite of new Set(chosen.map((one) => one.suite))) {
    const rows = chosen.filter((one) => one.suite === suite).map(({ row }) => row);
    console.log(`\n## ${suite}\n\n${table(rows)}`);
  }
  for (const { title } of chosen.filter(({ short }) => short)) {
    console.error(`Falls short of its confidence: ${title}`);
    process.exitCode = 1;
  }
}
