import { defineCheck } from '../definition.js';
import { communities, COMMUNITIES_OPTIONS, resolveCommunities } from './communities.js';
import { assignmentsCsv, communitiesRows } from './report.js';

export const communitiesCheck = defineCheck({
  name: 'communities',
  question: 'does the graph have communities beyond chance, and how strong are they?',
  options: COMMUNITIES_OPTIONS,
  needs: ['allEdges'],
  usesWeights: true,
  yesOrNo: true,
  validate: resolveCommunities,
  run: communities,
  news: ({ estimates }) => ({
    vertices: estimates.examples.flatMap(({ members }) => members.slice(0, 1)),
  }),
  rows: communitiesRows,
  csv: {
    help: "print every vertex's community as CSV; reads the whole graph",
    options: { assignments: true },
    text: assignmentsCsv,
  },
});
