import { number } from '../../src/core/option-types.js';
import { required } from '../../src/core/options.js';
import { panel, table } from '../../src/core/sections.js';
import { defineCheck } from '../../src/testers/definition.js';
import { CHECK_OPTIONS } from '../../src/testers/options.js';
import { Run } from '../../src/testers/run.js';

async function firstDegree(run, least) {
  async function* look() {
    const degree = (await run.oracle.neighbors([0]))[0]?.neighbors.length;
    yield { found: { degree } };
    return {
      verdict: degree >= least ? 'accept' : 'reject',
      reason: `The first vertex has degree ${degree}.`,
    };
  }
  const { conclusion, found } = await run.conclude({ degree: null }, look());
  return run.result('degree', conclusion, { least }, found);
}

export const degreeCheck = defineCheck({
  name: 'degree',
  question: 'has the first vertex enough neighbours?',
  options: {
    least: required(
      number({ min: 0 }, { flag: '--least <n>', help: 'the fewest neighbours that pass' }),
    ),
    ...CHECK_OPTIONS,
  },
  needs: ['allEdges'],
  yesOrNo: true,
  run: (graph, options) => firstDegree(new Run(graph, options), options.least),
  inAudit: (run) => firstDegree(run, 1),
  rows: ({ estimates }) => [['Degree', String(estimates.degree)]],
  page: ({ estimates }) => ({
    notes: [],
    panels: [
      panel(
        'The <first> vertex',
        'Its neighbours.',
        table(['Degree'], [[String(estimates.degree)]]),
      ),
    ],
  }),
});
