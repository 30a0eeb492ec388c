import { audit, readGraph } from '../../dist/index.js';
import { dataPath, LEIDEN, withoutData } from '../../test/support/data.js';
import { geometric, grid, planted, withWhiskers } from '../../test/support/families.js';
import { whole } from '../markdown.js';

const million = (options) => () => planted({ vertices: 1_000_000, ...options });
const shaped = (name, shape, graph, count = null, factor = 1) => ({
  name: `${name}: ${shape}`,
  verdict: 'accept',
  graph,
  mostRuns: 20,
  ask: (oracle, seed) => audit(oracle, { seed }),
  right: ({ estimates }) =>
    estimates.shape === shape &&
    (!count || (estimates.clusters >= count / factor && estimates.clusters <= count * factor)),
  note: (results) => {
    const counts = results.flatMap(({ estimates }) => estimates.clusters ?? []);
    return factor > 1
      ? `counts from ${whole(Math.min(...counts))} to ${whole(Math.max(...counts))}`
      : undefined;
  },
});

export const auditCases = [
  shaped('an expander', 'one-mass', million({ clusters: 1 }), 1),
  shaped('6 clusters', 'few-clusters', million({ clusters: 6 }), 6),
  shaped(
    '1,000 clusters (within a factor of 2)',
    'many-clusters',
    million({ clusters: 1000 }),
    1000,
    2,
  ),
  shaped(
    '30,000 vertices in 3 heavy-tailed clusters',
    'few-clusters',
    million({ vertices: 30_000, clusters: 3, heavyTails: true }),
    3,
  ),
  shaped(
    '100,000 vertices in 4 clusters of degree 6',
    'few-clusters',
    million({ vertices: 100_000, degree: 6 }),
    4,
  ),
  shaped('200,000 vertices, 10 % dangling', 'few-clusters', () => withWhiskers(200_000, 0.1), 4),
  shaped('a 1000 x 1000 grid', 'mesh', () => grid(1000)),
  shaped('100,000 points in a square, of degree 8', 'mesh', () => geometric(100_000, 8)),
  shaped('20,000 points in a square, of degree 20', 'mesh', () => geometric(20_000, 20)),
  shaped(
    '100 clusters (within a factor of 2)',
    'many-clusters',
    million({ clusters: 100 }),
    100,
    2,
  ),
  shaped(
    '10,000 clusters, leak 0.08 (within a factor of 2)',
    'many-clusters',
    million({ clusters: 10_000, leak: 0.08 }),
    10_000,
    2,
  ),
  ...(withoutData ? [] : Object.entries(LEIDEN)).map(([name, { file }]) => ({
    ...shaped(name, name === 'LFR 0.6' ? 'one-mass' : 'many-clusters', () =>
      readGraph(dataPath(file)),
    ),
  })),
];
