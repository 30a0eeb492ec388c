import type { Row } from '../../core/sections.js';
import { exactly } from '../../core/statistics.js';
import { abridged, counted, percent } from '../../core/words.js';
import { defineCheck } from '../definition.js';
import { noVertices } from '../vertex-names.js';
import { around, AROUND_OPTIONS, type AroundResult } from './around.js';

export const aroundCheck = defineCheck({
  name: 'around',
  question: 'which community surrounds each of these vertices?',
  options: AROUND_OPTIONS,
  needs: ['allEdges'],
  usesWeights: true,
  yesOrNo: false,
  validate: ({ vertices }) => {
    if (vertices.length === 0) throw noVertices();
  },
  run: around,
  metrics: ({ estimates }) =>
    Object.fromEntries(
      estimates.communities.flatMap(({ vertex, members, conductance }) => [
        [`size.${vertex}`, exactly(members.length)],
        [`conductance.${vertex}`, exactly(conductance)],
      ]),
    ),
  rows: aroundRows,
});

function aroundRows({ estimates: { communities } }: AroundResult): Row[] {
  const [only] = communities;
  if (only && communities.length === 1) return [['Members', abridged(only.members, ', ')]];
  return communities.flatMap(({ vertex, members, conductance, distinct }): Row[] => [
    [
      vertex,
      `${distinct ? '' : 'no distinct community; '}${counted(members.length, 'vertex', 'vertices')}, with ${percent(conductance)} of their edge ends leading out`,
    ],
    ['', `  ${abridged(members, ', ')}`],
  ]);
}
