import { median } from 'simple-statistics';
import { clusters, triangles } from '../../dist/index.js';
import { planted, triangleRich, withLeaves } from '../../test/support/families.js';
import { whole } from '../markdown.js';

const BASE = { vertices: 300_000, degree: 12, leak: 0.004 };
const blownUp = (options) => () => planted({ ...BASE, triangles: true, ...options });
const lookupsOf = (results, level) =>
  whole(median(results.map(({ estimates }) => estimates[level].lookups)));

const both = (name, k, verdict, graph, options = {}) => ({
  name: `${name}, k = ${k}`,
  verdict,
  graph,
  ask: (oracle, seed) => triangles(oracle, { k, seed, budget: 2_000_000, ...options }),
  right: ({ estimates: { vertexLevel, edgeLevel } }) =>
    (verdict === 'reject' || vertexLevel.clusters === 4) &&
    (options.level || edgeLevel.verdict === verdict),
  note: (results) =>
    options.level ? undefined : `${lookupsOf(results, 'vertexLevel')} at the vertex level`,
});
const vertexLevel = (name, k, verdict, graph) =>
  both(`vertex level: ${name}`, k, verdict, graph, { level: 'vertex' });
const leafy = (share, verdict) => ({
  ...vertexLevel(`90,000 vertices and leaves, ${100 * share} % of all`, 4, verdict, () =>
    withLeaves({ ...BASE, vertices: 90_000 }, share),
  ),
  exact: () => share,
  interval: ({ estimates }) => estimates.triangleFreeShare,
});

export const triangleCases = [
  both('4 clusters', 4, 'accept', blownUp()),
  both('4 clusters in 60,000 vertices', 3, 'reject', blownUp({ vertices: 60_000 })),
  vertexLevel('cross links', 2, 'reject', blownUp({ crossLinks: 6 })),
  {
    name: 'cross links, by `clusters --k 2`',
    verdict: 'accept',
    graph: blownUp({ crossLinks: 6 }),
    ask: (oracle, seed) => clusters(oracle, { k: 2, seed }),
  },
  both('an expander without triangles', 1, 'reject', () => planted({ vertices: 1e6, clusters: 1 })),
  both('triangles only inside cliques of 8', 4, 'reject', () => triangleRich(300_000)),
  {
    ...vertexLevel(
      '3 million vertices, reading at most 10 %',
      4,
      'accept',
      blownUp({ vertices: 3_000_000 }),
    ),
    mostRuns: 20,
    graphs: 2,
    right: ({ estimates, cost }) => estimates.vertexLevel.clusters === 4 && cost.lookups <= 300_000,
  },
  vertexLevel(
    '5 clusters, leak 0.085 (gaps of g/2)',
    4,
    'reject',
    blownUp({ clusters: 5, leak: 0.085 }),
  ),
  vertexLevel('a fifth cluster of 5 %', 4, 'reject', blownUp({ sizes: [24, 24, 24, 23, 5] })),
  vertexLevel(
    '45,000 vertices, of degree 6 before the blow-up',
    4,
    'accept',
    blownUp({ degree: 6, vertices: 45_000 }),
  ),
  vertexLevel(
    '15,000 vertices with heavy tails',
    4,
    'accept',
    blownUp({ heavyTails: true, vertices: 15_000 }),
  ),
  leafy(0.25, 'accept'),
  leafy(0.7, 'reject'),
];
