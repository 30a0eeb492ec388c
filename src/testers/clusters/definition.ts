import { defineCheck } from '../definition.js';
import { clusters, type ClustersResult } from './clusters.js';
import { NO_NATURAL_COUNT } from './natural-count.js';
import { CLUSTERS_OPTIONS, resolveThresholds } from './options.js';
import { clustersRows } from './report.js';

export const clustersCheck = defineCheck<typeof CLUSTERS_OPTIONS, ClustersResult>({
  name: 'clusters',
  question: 'does the graph split into at most k well-knit clusters?',
  options: CLUSTERS_OPTIONS,
  needs: ['allEdges'],
  usesWeights: true,
  yesOrNo: true,
  hedged: ({ reason }) => reason.startsWith(NO_NATURAL_COUNT),
  validate: resolveThresholds,
  run: clusters,
  rows: clustersRows,
});
