import {
  clusters,
  dasguptaCost,
  hierarchy,
  learnClusters,
  plantedGraph,
  triangles,
  which,
} from '../../src/index.js';
import { agreement, spaced } from '../../test/support/agreement.js';
import { range } from '../../test/support/exact.js';
import { withWhiskers } from '../../test/support/families.js';
import { describedTree, inPlantedOrder, looksLikeLine } from '../../test/support/trees.js';

const MILLION = 1_000_000;
const planted = (options) => () => plantedGraph({ vertices: MILLION, ...options });
const clustersIn = ({ estimates }) => estimates.assignments.map(({ cluster }) => cluster);

function placing(name, options, least) {
  const vertices = spaced(1000, MILLION);
  const score = (result) =>
    agreement(
      clustersIn(result),
      vertices.map((vertex) => Math.floor(vertex / 250_000)),
    ).ofAll;
  return {
    name: `\`which\`, ${name}: at least ${100 * least} % of 1,000 placed rightly`,
    verdict: 'accept',
    graph: planted(options),
    ask: (graph, seed) => which(graph, { k: 4, vertices, seed }),
    right: (result) => score(result) >= least,
    figure: (result) =>
      `${(100 * score(result)).toFixed(1)} % right; learning ${result.estimates.learningLookups} lookups, a query ${((result.cost.lookups - result.estimates.learningLookups) / 1000).toFixed(1)}`,
  };
}

const outlierShares = (result) =>
  [0, 500].map(
    (from) =>
      clustersIn(result)
        .slice(from, from + 500)
        .filter((cluster) => cluster === null).length / 500,
  );

function arranging(layout) {
  return {
    name: `\`hierarchy\`, 8 clusters in a ${layout}: shape${layout === 'line' ? ' and order' : ''} right, cost within 15 %`,
    verdict: 'accept',
    graph: planted({ clusters: 8, layout }),
    // The cost of the described tree hardly depends on the seed, as the clusters are alike.
    exact: async () => {
      const graph = planted({ clusters: 8, layout })();
      const labels = range(MILLION).map((vertex) => Math.floor(vertex / 125_000));
      const { tree } = (
        await hierarchy(graph, {
          labels: new Map(labels.map((label, vertex) => [String(vertex), String(label)])),
          seed: 0,
        })
      ).estimates;
      return dasguptaCost(graph, await describedTree(graph, tree, labels));
    },
    ask: async (graph, seed) => {
      const result = await hierarchy(graph, { k: 8, seed });
      if (layout !== 'line') return result;
      const trios = await (
        await learnClusters(graph, { k: 8, seed })
      ).whichCluster(spaced(24, MILLION));
      return {
        ...result,
        order: range(8).map((cluster) => trios.slice(3 * cluster, 3 * cluster + 3).sort()[1]),
      };
    },
    right: ({ estimates, order }, exact) =>
      looksLikeLine(estimates) === (layout === 'line') &&
      (!order || inPlantedOrder(estimates.tree, order)) &&
      Math.abs(estimates.dasguptaCost.value / exact - 1) <= 0.15,
    figure: ({ estimates }, exact) =>
      `cost off by ${(100 * (estimates.dasguptaCost.value / exact - 1)).toFixed(1)} %`,
  };
}

export const membershipCases = [
  placing('leak 0.05', { leak: 0.05 }, 0.99),
  placing('heavy tails', { heavyTails: true }, 0.98),
  placing('degree 6', { degree: 6 }, 0.93),
  {
    name: '`which`, 2 % in dangling cliques and paths: 90 % of them outliers, and at most 2 % of the rest',
    verdict: 'accept',
    graph: () => withWhiskers(MILLION, 0.02),
    ask: (graph, seed) =>
      which(graph, {
        k: 4,
        seed,
        vertices: [...range(500, MILLION - 500), ...spaced(500, 0.98 * MILLION)],
      }),
    right: (result) => outlierShares(result)[0] >= 0.9 && outlierShares(result)[1] <= 0.02,
    figure: (result) =>
      `outliers: ${outlierShares(result)
        .map((share) => `${(100 * share).toFixed(1)} %`)
        .join(' and ')}`,
  },
  arranging('line'),
  arranging('clique'),
];

const blownUp = (vertices, crossLinks = 0) =>
  planted({ vertices, degree: 12, leak: 0.004, triangles: true, crossLinks });
const binding = (name, k, verdict, graph) => ({
  name,
  verdict,
  graph,
  ask: (oracle, seed) => triangles(oracle, { k, seed, budget: 2 * MILLION }),
  right: ({ estimates }) => estimates.vertexLevel.clusters === 4,
  figure: ({ estimates }) =>
    `vertex level ${estimates.vertexLevel.lookups}, edge level ${estimates.edgeLevel.lookups}`,
});

export const triangleCases = [
  binding('blown-up clusters, 300,000 vertices, k = 4', 4, 'accept', blownUp(300_000)),
  binding('the same, k = 3', 3, 'reject', blownUp(300_000)),
  binding('with cross links, k = 2', 2, 'reject', blownUp(300_000, 6)),
  {
    name: 'with cross links, `clusters --k 2`',
    verdict: 'accept',
    graph: blownUp(300_000, 6),
    ask: (oracle, seed) => clusters(oracle, { k: 2, seed }),
  },
  {
    name: 'an expander of degree 16',
    verdict: 'reject',
    graph: planted({ clusters: 1 }),
    ask: (oracle, seed) => triangles(oracle, { k: 1, seed }),
  },
];

export const growthCases = [30_000, 300_000, 999_999, 3_000_000].map((vertices) =>
  binding(`blown-up clusters, ${vertices} vertices`, 4, 'accept', blownUp(vertices)),
);

growthCases.push({
  name: 'the vertex level alone, 3000000 vertices',
  verdict: 'accept',
  graph: blownUp(3_000_000),
  ask: (oracle, seed) => triangles(oracle, { k: 4, seed, level: 'vertex' }),
});
