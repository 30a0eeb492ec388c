import type { Row } from '../../core/sections.js';
import { counted, csvCell, grouped } from '../../core/words.js';
import { defineCheck } from '../definition.js';
import { noVertices } from '../vertex-names.js';
import { resolveLearning, WHICH_OPTIONS, type WhichOptions } from './options.js';
import { repair, type RepairResult } from './repair.js';
import { which, type WhichResult } from './which.js';

export const whichCheck = defineCheck({
  name: 'which',
  question: 'which cluster is each vertex in, or is it an outlier?',
  options: WHICH_OPTIONS,
  needs: ['allEdges'],
  usesWeights: true,
  yesOrNo: false,
  validate,
  run: which,
  rows: whichRows,
});

export const repairCheck = defineCheck({
  name: 'repair',
  question: 'which edges would tie the outliers to the rest of the graph? Writes nothing',
  options: WHICH_OPTIONS,
  needs: ['allEdges'],
  yesOrNo: false,
  validate,
  run: repair,
  rows: repairRows,
  csv: { help: 'print only the added edges, as CSV', text: addedEdgesCsv },
});

/** Without vertices, a run is only of use if it saves what it learns. */
function validate(options: WhichOptions): void {
  if (options.vertices.length === 0 && !options.onLearnt) throw noVertices();
  resolveLearning(options);
}

function whichRows({ estimates }: WhichResult): Row[] {
  return estimates.assignments.map(({ vertex, cluster, label }) => [
    vertex,
    cluster === null ? 'outlier' : (label ?? `cluster ${cluster}`),
  ]);
}

function repairRows({ estimates: { neighborhoods, addedEdges } }: RepairResult): Row[] {
  const rows = neighborhoods.map(({ vertex, neighbors, added }): Row => [
    vertex,
    `${counted(neighbors.length, 'neighbour')}, ${added.length === 0 ? 'none added' : `added: ${added.join(' ')}`}`,
  ]);
  return [
    ...rows,
    [
      'Added edges',
      addedEdges && `between ${grouped(addedEdges.low)} and ${grouped(addedEdges.high)} in all`,
    ],
  ];
}

/** The added edges, each once. */
function addedEdgesCsv({ estimates }: RepairResult): string {
  const lines = estimates.neighborhoods.flatMap(({ vertex, added }) =>
    added.map((other) => [vertex, other].sort().map(csvCell).join(',')),
  );
  return ['source,target', ...new Set(lines)].join('\n');
}
