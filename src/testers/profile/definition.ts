import { defineCheck } from '../definition.js';
import { CHECK_OPTIONS } from '../options.js';
import { profile, profileIn } from './profile.js';
import { profileRows } from './report.js';

export const profileCheck = defineCheck({
  name: 'profile',
  question: "what are the graph's degrees, hubs, clustering and small components?",
  options: CHECK_OPTIONS,
  needs: ['allEdges'],
  yesOrNo: false,
  run: profile,
  inAudit: profileIn,
  news: ({ estimates }) => ({ vertices: estimates.hubs.map(({ vertex }) => vertex) }),
  rows: profileRows,
});
