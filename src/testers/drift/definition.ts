import { numbersIn } from '../../core/statistics.js';
import { defineCheck } from '../definition.js';
import { drift, type DriftResult } from './drift.js';
import { isLevel } from './figures.js';
import { checkDriftOptions, DRIFT_OPTIONS } from './options.js';
import { beyondIn, driftPage, driftRows } from './report.js';

const hasCompared = ({ estimates }: DriftResult): boolean => 'replacedShare' in estimates.changes;

export const driftCheck = defineCheck({
  name: 'drift',
  question: 'has the graph changed since a baseline was saved?',
  options: DRIFT_OPTIONS,
  needs: ['allEdges'],
  optionalSigns: 'if-any',
  usesWeights: true,
  yesOrNo: true,
  // "Yes" would answer the opposite of its question.
  hedged: () => true,
  proved: (result) => !hasCompared(result),
  tooClose: (result) => result.verdict === 'inconclusive' && hasCompared(result),
  watchedByDefault: { rolling: 'always' },
  validate: checkDriftOptions,
  run: (graph, options, signed) => drift(graph, { ...options, signed }),
  metrics: ({ estimates: { now, changes } }) => numbersIn({ ...now, changes }),
  news: (result) => {
    const { changes, before, moved, newHubs, examples } = result.estimates;
    const vertices = [
      ...newHubs.map(({ vertex }) => vertex),
      ...(beyondIn(result).includes('newVertexShare') ? examples.newVertices.slice(0, 3) : []),
      ...(beyondIn(result).includes('flippedShare')
        ? examples.flippedEdges.slice(0, 2).flat()
        : []),
      ...moved.map(({ vertex }) => vertex),
      ...examples.replacedEdges.flat(),
    ];
    return {
      vertices,
      changes: beyondIn(result).map((estimate) => {
        const from = isLevel(estimate) ? before[estimate]!.value : 0;
        return { estimate, from, to: from + changes[estimate]!.value };
      }),
    };
  },
  rows: driftRows,
  page: driftPage,
});
