import { audit, plantedGraph } from '../../src/index.js';
import { grid } from '../../test/support/families.js';

const planted = (options) => () => plantedGraph({ vertices: 1_000_000, ...options });
const shaped = (name, shape, graph, count = null, factor = 1) => ({
  name: `${name}: ${shape}`,
  verdict: 'accept',
  graph,
  ask: (oracle, seed) => audit(oracle, { seed }),
  right: ({ estimates }) =>
    estimates.shape === shape &&
    (!count || (estimates.clusters >= count / factor && estimates.clusters <= count * factor)),
  figure: ({ estimates }) => `${estimates.shape}, count ${estimates.clusters}`,
});

export const auditCases = [
  shaped('an expander', 'one-mass', planted({ clusters: 1 }), 1),
  shaped('6 clusters', 'few-clusters', planted({ clusters: 6 }), 6),
  shaped(
    '1,000 clusters (within a factor of 2)',
    'many-clusters',
    planted({ clusters: 1000 }),
    1000,
    2,
  ),
  shaped('a 1000 x 1000 grid', 'mesh', () => grid(1000)),
  shaped(
    '100 clusters (within a factor of 2)',
    'many-clusters',
    planted({ clusters: 100 }),
    100,
    2,
  ),
  shaped(
    '10,000 clusters, leak 0.08 (within a factor of 2)',
    'many-clusters',
    planted({ clusters: 10_000, leak: 0.08 }),
    10_000,
    2,
  ),
];
