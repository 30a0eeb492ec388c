// Error rates, coverage and cost of every check on graphs with known answers. See docs/calibration.md.
//   npm run calibrate -- [--runs 200] [--only REGEX] [--jobs N] [--round NAME] [--write]
//   npm run tune -- --only REGEX      (the same, on graphs and seeds that are never reported)
// REGEX is matched against "suite: case". It exits with 1 if a row fails the gate.
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { parseArgs, promisify } from 'node:util';
import { freshSeed } from '../src/core/random.js';
import { cases } from './calibration/cases.js';
import { score } from './calibration/score.js';
import { replaceSection, table } from './markdown.js';

const { values } = parseArgs({
  options: {
    runs: { type: 'string', default: '200' },
    only: { type: 'string', default: '' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    round: { type: 'string', default: freshSeed() },
    write: { type: 'boolean' },
    case: { type: 'string' },
  },
});

/** Each case has a process of its own, so that they share the cores and not their memory. */
async function scoreApart(one) {
  const startedAt = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, [
    ...process.execArgv,
    process.argv[1],
    `--runs=${values.runs}`,
    `--round=${values.round}`,
    `--case=${cases.indexOf(one)}`,
  ]);
  const seconds = Math.round((performance.now() - startedAt) / 1000);
  console.error(`${one.suite} (${seconds} s) ${stdout.trim()}`);
  return JSON.parse(stdout);
}

function report(suite) {
  const rows = cases.filter((one) => one.suite === suite && one.row).map(({ row }) => row);
  const text = `${table(rows)}\n\nRound \`${values.round}\`.`;
  console.log(`\n## ${suite}\n\n${text}`);
  if (values.write) replaceSection('docs/calibration.md', suite, text);
}

if (values.case) {
  console.log(
    JSON.stringify(
      await score(cases[values.case], { round: values.round, runs: Number(values.runs) }),
    ),
  );
} else {
  const chosen = cases.filter(({ title }) => new RegExp(values.only).test(title));
  if (chosen.length === 0) throw new Error(`No case matches ${values.only}.`);
  const suites = new Set(chosen.map(({ suite }) => suite));
  if (
    values.write &&
    (values.round === 'tuning' ||
      cases.some((one) => suites.has(one.suite) && !chosen.includes(one)))
  )
    throw new Error('--write takes whole suites, from a round that was not tuned on.');
  const queue = chosen.values();
  const work = async () => {
    for (const one of queue) {
      Object.assign(one, await scoreApart(one));
      if (chosen.every(({ suite, row }) => suite !== one.suite || row)) report(one.suite);
    }
  };
  await Promise.all(Array.from({ length: Number(values.jobs) }, work));
  for (const { title, short } of chosen.filter(({ short }) => short.length > 0)) {
    console.error(`Too often ${short.join(' and ')}: ${title}`);
    process.exitCode = 1;
  }
}
