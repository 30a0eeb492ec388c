import type { Row } from '../../core/sections.js';
import { numbersIn } from '../../core/statistics.js';
import { grouped } from '../../core/words.js';
import { defineCheck } from '../definition.js';
import { CHECK_OPTIONS } from '../options.js';
import { info, type InfoResult } from './info.js';

export const infoCheck = defineCheck({
  name: 'info',
  question: 'what was read, and how will it be sampled?',
  options: { timeoutMs: CHECK_OPTIONS.timeoutMs },
  needs: [],
  optionalSigns: 'if-asked',
  yesOrNo: false,
  free: true,
  run: async (graph) => info(graph),
  metrics: ({ graph }) => numbersIn(graph),
  rows: infoRows,
});

function infoRows({ source }: InfoResult): Row[] {
  const details = Object.entries(source.details).map(([key, value]): Row => {
    const label =
      key[0]!.toUpperCase() +
      key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return [label, value ? 'yes' : 'no'];
    return [label, typeof value === 'number' ? grouped(value) : value];
  });
  return [['Source', source.kind], ...details, ['Sampling', source.sampling]];
}
