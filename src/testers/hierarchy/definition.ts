import { defineCheck } from '../definition.js';
import { resolveLearning } from '../membership/options.js';
import { hierarchy, HIERARCHY_OPTIONS, hierarchyIn } from './hierarchy.js';
import { hierarchyRows } from './report.js';

export const hierarchyCheck = defineCheck({
  name: 'hierarchy',
  question: 'how large are the k clusters, and which are most closely linked?',
  options: HIERARCHY_OPTIONS,
  needs: ['allEdges'],
  yesOrNo: false,
  validate: resolveLearning,
  run: hierarchy,
  inAudit: async (_, { few, thresholds, describe }) =>
    few &&
    hierarchyIn(few.run, { ...thresholds, k: few.model.k, motif: 'edge' }, { describe }, few.model),
  rows: hierarchyRows,
});
