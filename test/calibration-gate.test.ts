import { expect, test } from 'vitest';
import { allowed, explained } from '../bench/calibration/gate.js';
import { score } from '../bench/calibration/score.js';
import { graphSeed } from './support/drawing.js';
import { LONG } from './support/long.js';

const RIGHT = { verdict: 'accept', share: { low: 0, high: 1 } };

/** Scores a check that gives `fault` in every `nth` run. */
function scoreOf(nth, fault, more = {}, round = 'test') {
  let runs = 0;
  return score(
    {
      title: 'a case',
      verdict: 'accept',
      graph: () => graphSeed(),
      exact: () => 0.5,
      interval: ({ share }) => share,
      ask: async () => ({
        ...RIGHT,
        ...(++runs % nth === 0 && fault),
        parameters: { confidence: 0.95 },
        cost: { lookups: 1, pairQueries: 0 },
      }),
      ...more,
    },
    { round, runs: 200 },
  );
}

test('the gate is as docs/calibration.md states it', () => {
  expect(
    [20, 40, 100, 200].map((runs) => [
      allowed(runs, 0.05),
      explained(runs, 0.05),
      explained(4 * runs, 0.05),
    ]),
  ).toEqual([
    [1, 4, 9],
    [2, 6, 15],
    [5, 11, 31],
    [10, 18, 55],
  ]);
});

test.each([
  ['wrong', { verdict: 'reject' }],
  ['inconclusive', { verdict: 'inconclusive' }],
  ['missed', { share: { low: 0, high: 0.1 } }],
  ['missed', { share: null }],
])('a check that is too often %s fails', LONG, async (name, fault) => {
  expect(await scoreOf(20, fault)).toMatchObject({ short: [], row: { Runs: 200, Graphs: 4 } });
  expect(await scoreOf(17, fault)).toMatchObject({ short: [], row: { Runs: 800, Graphs: 8 } });
  expect(await scoreOf(13, fault)).toMatchObject({ short: [name], row: { Runs: 800 } });
  expect(await scoreOf(1, fault)).toMatchObject({ short: [name], row: { Runs: 200 } });
});

test('a grey zone excuses any verdict, but not the lack of one', async () => {
  expect((await scoreOf(2, { verdict: 'reject' }, { verdict: 'either' })).short).toEqual([]);
  expect((await scoreOf(2, { verdict: 'inconclusive' }, { verdict: 'either' })).short).toEqual([
    'inconclusive',
  ]);
});

test('no two rounds share a graph', async () => {
  const graphs = [];
  for (const round of ['tuning', 'report'])
    await scoreOf(1, {}, { graph: () => graphs.push(graphSeed()) }, round);
  expect(new Set(graphs).size).toBe(8);
});
