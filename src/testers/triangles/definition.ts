import type { Row } from '../../core/sections.js';
import { counted, share } from '../../core/words.js';
import { resolveThresholds } from '../clusters/options.js';
import { gapsText } from '../clusters/report.js';
import { defineCheck } from '../definition.js';
import {
  triangles,
  TRIANGLES_OPTIONS,
  trianglesIn,
  type TriangleLevel,
  type TrianglesResult,
} from './triangles.js';

export const trianglesCheck = defineCheck({
  name: 'triangles',
  question: 'does the graph split into at most k clusters if only edges in triangles count?',
  options: TRIANGLES_OPTIONS,
  needs: ['allEdges'],
  yesOrNo: true,
  validate: resolveThresholds,
  run: triangles,
  inAudit: async (run, { shape, few, thresholds, briefly }) =>
    (shape === 'few-clusters' || shape === 'one-mass') && !run.oracle.source.weights
      ? briefly(() => trianglesIn(run, { ...thresholds, k: few?.model.k ?? 1, level: 'vertex' }))
      : undefined,
  rows: trianglesRows,
});

function trianglesRows({ estimates }: TrianglesResult): Row[] {
  const describe = (level: TriangleLevel): string =>
    [
      level.verdict,
      level.clusters && counted(level.clusters, 'cluster'),
      level.gaps.length && `gaps ${gapsText(level)}`,
    ]
      .filter(Boolean)
      .join(', ');
  return [
    ['Vertex level', describe(estimates.vertexLevel)],
    ['Edge level', describe(estimates.edgeLevel)],
    ['In no triangle', share(estimates.triangleFreeShare)],
  ];
}
