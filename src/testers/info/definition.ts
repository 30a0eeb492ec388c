import { numbersIn } from '../../core/statistics.js';
import { defineCheck } from '../definition.js';
import { CHECK_OPTIONS } from '../options.js';
import { Run } from '../run.js';
import { info, type InfoResult } from './info.js';
import { infoRows } from './report.js';

export const infoCheck = defineCheck({
  name: 'info',
  question: 'what does the source hold, and how will it be read?',
  options: { timeoutMs: CHECK_OPTIONS.timeoutMs, signal: CHECK_OPTIONS.signal },
  needs: [],
  optionalSigns: 'if-asked',
  usesWeights: true,
  yesOrNo: false,
  free: true,
  run: async (graph, options): Promise<InfoResult> => {
    const run = new Run(graph, options);
    const schema =
      graph.schema &&
      (await run.orThrow(() => run.oracle.meter.send(0, (signal) => graph.schema!({ signal }))));
    const result = info(graph);
    return schema ? { ...result, source: { ...result.source, schema } } : result;
  },
  metrics: ({ graph }) => numbersIn(graph),
  rows: infoRows,
});
