import { clusters } from '../../dist/index.js';
import {
  equalBlocks,
  grid,
  planted,
  poisson,
  triangleRich,
  withHubs,
  withStrays,
  withWhiskers,
} from '../../test/support/families.js';

const vertices = 1_000_000;
const million = (options) => () => planted({ vertices, ...options });
const accept = (name, count, graph, k = 4) => ({ name, k, verdict: 'accept', count, graph });
const grey = (name, graph, k = 4) => ({ name, k, verdict: 'either', graph });
const reject = (name, graph, k = 4) => ({ name, k, verdict: 'reject', graph });
const whiskered = (verdict, share) => ({
  name: `${Math.round(100 * share)} % dangling`,
  k: 4,
  verdict,
  graph: () => withWhiskers(vertices, share),
  exact: () => share,
  interval: ({ estimates }) => estimates.outlierShare,
});

/** Graphs whose answer is known by construction: a million vertices of degree 16 unless named. */
const known = [
  accept('expander', 1, million({ clusters: 1 }), 1),
  accept('4 clusters, leak 0.02', 4, million({})),
  accept('4 clusters, leak 0.05', 4, million({ leak: 0.05 })),
  accept('sizes 50/25/15/10 %', 4, million({ sizes: [50, 25, 15, 10] })),
  accept('heavy-tailed degrees', 4, million({ heavyTails: true })),
  accept('8 clusters', 8, million({ clusters: 8 }), 8),
  accept('degree 8', 4, million({ degree: 8 })),
  accept('degree 6', 4, million({ degree: 6 })),
  accept('rich in triangles', 4, () => triangleRich(vertices)),
  accept('20 hubs of degree 8,000', 4, () => withHubs(vertices, 20, 8000)),
  accept('bipartite clusters', 4, () => poisson(vertices, equalBlocks(4, 16), { bipartite: true })),
  reject('5 clusters', million({ clusters: 5 })),
  reject('5 clusters, the fifth 10 %', million({ sizes: [22.5, 22.5, 22.5, 22.5, 10] })),
  reject('5 clusters, leak 0.08 (gaps of g/2)', million({ clusters: 5, leak: 0.08 })),
  reject('50 clusters', million({ clusters: 50 })),
  reject('1,000 clusters', million({ clusters: 1000 })),
  reject('1000 x 1000 grid', () => grid(1000)),
  reject('2 clusters', million({ clusters: 2 }), 1),
  accept('100,000 vertices', 4, million({ vertices: 100_000 })),
  { ...accept('ten million vertices', 4, million({ vertices: 10 * vertices })), graphs: 2 },

  accept('expander at a loose k', 1, million({ clusters: 1 })),
  accept('5 clusters, leak 0.16 (gaps of g)', undefined, million({ clusters: 5, leak: 0.165 })),
  accept('Poisson degrees, mean 6', 4, () => poisson(vertices, equalBlocks(4, 6))),
  accept('clusters of degree 8, 16, 16, 48', 4, () =>
    poisson(
      vertices,
      [8, 16, 16, 48].map((degree) => [0.25, degree]),
      { leak: 0.01 },
    ),
  ),
  accept('one hub next to every vertex', 4, () => withHubs(vertices, 1, vertices)),
  whiskered('accept', 0.05),
  whiskered('accept', 0.1),
  accept('noise: 5 % of the vertices linked at random', 4, () => withStrays(vertices, 0.05)),
  {
    ...accept('30 % of the vertices without an edge', 4, () => withStrays(vertices, 0.3, 0)),
    exact: () => 0.3,
    interval: ({ estimates }) => estimates.isolatedShare,
  },
  accept('a fifth cluster of 0.5 %', 4, million({ sizes: [25, 25, 25, 24.5, 0.5] })),
  accept('30,000 vertices', 4, million({ vertices: 30_000 })),
  accept('30,000 vertices of degree 6', 4, million({ vertices: 30_000, degree: 6 })),
  accept('100,000 vertices of Poisson degree 6', 4, () => poisson(100_000, equalBlocks(4, 6))),
  accept('40,000 vertices rich in triangles', 4, () => triangleRich(40_000)),
  accept('100,000 vertices of degree 200', 4, million({ vertices: 100_000, degree: 200 })),
  { ...accept('gaps of 0.04 at `--gap 0.04`', 1, million({ leak: 0.031 }), 1), gap: 0.04 },
  { ...reject('gaps of 0.02 at `--gap 0.04`', million({ leak: 0.015 }), 3), gap: 0.04 },
  { ...reject('gaps of 0.2 at `--gap 0.4`', million({ leak: 0.15 }), 3), gap: 0.4 },
  reject(
    '5 clusters, the fifth 5 %, leak 0.08',
    million({ sizes: [24, 24, 24, 23, 5], leak: 0.08 }),
  ),
  reject('5 clusters of degree 6, leak 0.08', million({ clusters: 5, degree: 6, leak: 0.08 })),
  reject(
    '5 heavy-tailed clusters, leak 0.08',
    million({ clusters: 5, heavyTails: true, leak: 0.08 }),
  ),
  reject('200 clusters, leak 0.09', million({ clusters: 200, leak: 0.09 })),
  reject('300 clusters of degree 6, leak 0.08', million({ clusters: 300, degree: 6, leak: 0.08 })),
  reject('10,000 clusters, leak 0.09', million({ clusters: 10_000, leak: 0.09 })),
  whiskered('reject', 0.21),
  reject('an expander of degree 3', million({ clusters: 1, degree: 3 })),

  grey('5 clusters, leak 0.1 (gaps of 0.125)', million({ clusters: 5, leak: 0.1 })),
  grey('5 clusters, leak 0.12 (gaps of 0.15)', million({ clusters: 5, leak: 0.12 })),
  grey('5 clusters, the fifth 2.5 %', million({ sizes: [25, 25, 24, 23.5, 2.5] })),
  grey('5 clusters, the fifth 1.2 %', million({ sizes: [25, 25, 25, 23.8, 1.2] })),
  whiskered('either', 0.15),
];

export const clusterCases = known.map(({ name, k, gap, count, ...rest }) => ({
  ...rest,
  name: k === 4 ? name : `${name}, k = ${k}`,
  ask: (oracle, seed) => clusters(oracle, { k, gap, seed }),
  right: ({ estimates }) => !count || estimates.clusters === count,
}));

clusterCases.push({
  name: '4 clusters, leak 0.02: every gap within 0.03 of the exact one',
  verdict: 'accept',
  graph: million({}),
  graphs: 2,
  exact: async (oracle) =>
    (await clusters(oracle, { k: 4, mode: 'exhaustive', seed: 0 })).estimates.gaps,
  ask: (oracle, seed) => clusters(oracle, { k: 4, seed }),
  right: ({ estimates }, gaps) =>
    [0, 1, 2].every((index) => Math.abs(estimates.gaps[index] - gaps[index]) <= 0.03),
});
