import { median } from 'simple-statistics';
import { dasguptaCost, hierarchy, learnClusters } from '../../dist/index.js';
import { planPlanted } from '../../src/generate/planted-options.js';
import { spaced } from '../../test/support/agreement.js';
import { withoutData } from '../../test/support/data.js';
import { range } from '../../test/support/exact.js';
import { planted } from '../../test/support/families.js';
import { describedTree, inPlantedOrder, looksLikeLine } from '../../test/support/trees.js';
import { percent } from '../markdown.js';
import { manyBlogs } from './real-walks.js';

/** The exact cost of the tree over these clusters of the vertices, from all edges. */
async function costOver(oracle, clusters) {
  const labels = new Map(clusters.map((cluster, vertex) => [String(vertex), String(cluster ?? 0)]));
  const { tree } = (await hierarchy(oracle, { labels, mode: 'exhaustive', seed: 0 })).estimates;
  return dasguptaCost(
    oracle,
    await describedTree(
      oracle,
      tree,
      clusters.map((cluster) => cluster ?? 0),
    ),
  );
}

export const exactCostOf = (oracle, sizes) =>
  costOver(
    oracle,
    sizes.flatMap((size, cluster) => Array(size).fill(cluster)),
  );

const errorOf = ({ estimates, exact }) => Math.abs(estimates.dasguptaCost.value / exact - 1);

function arranging(name, options) {
  const { vertices, sizes, layout } = planPlanted(options);
  const k = sizes.length;
  const graph = () => planted(options);
  return {
    name,
    verdict: 'accept',
    graph,
    graphs: 2,
    exact: (oracle) => exactCostOf(oracle, sizes),
    ask: async (oracle, seed) => {
      const result = await hierarchy(oracle, { k, seed });
      if (layout !== 'line') return result;
      const learnt = await learnClusters(oracle, { k, seed });
      const trios = await learnt.whichCluster(spaced(3 * k, vertices));
      const order = range(k).map((cluster) => trios.slice(3 * cluster, 3 * cluster + 3).sort()[1]);
      return { ...result, order };
    },
    right: (result) =>
      errorOf(result) <= 0.15 &&
      (layout !== 'line' ||
        (looksLikeLine(result.estimates) && inPlantedOrder(result.estimates.tree, result.order))),
    interval: ({ estimates }) => estimates.dasguptaCost,
    note: (results) => {
      const errors = results.filter(({ verdict }) => verdict === 'accept').map(errorOf);
      const widths = results.flatMap(({ estimates: { dasguptaCost: cost }, exact }) =>
        cost ? (cost.high - cost.low) / exact : [],
      );
      return `cost off by at most ${percent(Math.max(...errors))}; interval ${percent(median(widths), 0)} wide`;
    },
  };
}

export const hierarchyCases = [
  arranging('8 clusters in a line', { vertices: 1e6, clusters: 8, layout: 'line' }),
  arranging('200,000 vertices: 8 clusters, all linked', { vertices: 200_000, clusters: 8 }),
  arranging('200,000 vertices: heavy tails', { vertices: 200_000, heavyTails: true }),
  arranging('200,000 vertices: degree 6', { vertices: 200_000, degree: 6 }),
  arranging('100,000 vertices: degree 6, leak 0.06', { vertices: 100_000, degree: 6, leak: 0.06 }),
  arranging('200,000 vertices: sizes 50/30/15/5 %', { vertices: 200_000, sizes: [50, 30, 15, 5] }),
  arranging('200,000 vertices: leak 0.12', { vertices: 200_000, leak: 0.12 }),
  ...(withoutData
    ? []
    : [
        {
          ...arranging('Political blogs 100 times', { vertices: 1000, clusters: 2 }),
          graph: manyBlogs,
          mostRuns: 40,
          exact: async (oracle) =>
            costOver(
              oracle,
              await (
                await learnClusters(oracle, { k: 2, mode: 'exhaustive', seed: 0 })
              ).whichCluster(range(oracle.slotCount)),
            ),
        },
      ]),
];
