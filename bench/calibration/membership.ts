import { mean, median } from 'simple-statistics';
import { learnClusters, readGraph, repair, which } from '../../dist/index.js';
import { agreement, spaced } from '../../test/support/agreement.js';
import { dataPath, dataRows, withoutData } from '../../test/support/data.js';
import { howMany, range } from '../../test/support/exact.js';
import { planted, triangleRich, withHubs, withWhiskers } from '../../test/support/families.js';
import { percent, whole } from '../markdown.js';
import { manyBlogs, realGraph } from './real-walks.js';

const MILLION = 1_000_000;
const million = (options) => () => planted({ vertices: MILLION, ...options });
const clustersIn = ({ estimates }) => estimates.assignments.map(({ cluster }) => cluster);
const accepted = (results) => results.filter(({ verdict }) => verdict === 'accept');

/** A run is right if it places `least` of 1,000 vertices rightly. `ends` are those of the planted clusters. */
function placing(name, graph, least, ends = [0.25, 0.5, 0.75, 1]) {
  const vertices = spaced(1000, MILLION);
  const truth = vertices.map((vertex) => ends.findIndex((end) => vertex < end * MILLION));
  const shareRight = (result) => agreement(clustersIn(result), truth).ofAll;
  return {
    name: `${name}: ${percent(least, 0)} right`,
    verdict: 'accept',
    graph,
    ask: (oracle, seed) => which(oracle, { k: 4, vertices, seed }),
    right: (result) => shareRight(result) >= least,
    note: (results) => {
      const learning = median(results.map(({ estimates }) => estimates.learningLookups));
      const each = (median(results.map(({ cost }) => cost.lookups)) - learning) / vertices.length;
      return `${percent(mean(accepted(results).map(shareRight)))} right; ${whole(learning)} to learn, ${each.toFixed(1)} a query`;
    },
  };
}

const refusing = (name, graph) => ({
  name,
  verdict: 'reject',
  graph,
  ask: (oracle, seed) => which(oracle, { k: 4, vertices: [0], mode: 'sampled', seed }),
});

const outlierShare = (result, from) =>
  howMany(clustersIn(result).slice(from, from + 500), (cluster) => cluster === null) / 500;

/** These are small enough to be read whole. Their labels are their publishers'. */
function labelled(name, k) {
  const rows = dataRows(`unsigned/${name}.clusters`);
  const shareRight = (result) =>
    agreement(
      clustersIn(result),
      rows.map(([, label]) => label),
    ).ofAll;
  return {
    name: `${name}, k = ${k}: 90 % right`,
    verdict: 'accept',
    graph: () => readGraph(dataPath(`unsigned/${name}.edges`)),
    ask: (oracle, seed) => which(oracle, { k, seed, vertices: rows.map(([vertex]) => vertex) }),
    right: (result) => shareRight(result) >= 0.9,
    note: (results) => `${percent(mean(accepted(results).map(shareRight)))} right`,
  };
}

const blogs = {
  name: 'Political blogs 100 times, k = 2: 85 % right',
  verdict: 'accept',
  graph: manyBlogs,
  graphs: 2,
  mostRuns: 40,
  exact: async () => {
    const [graph, sides] = [
      await realGraph('Political blogs'),
      new Map(dataRows('unsigned/polblogs.clusters')),
    ];
    return (await graph.namesOf(range(graph.slotCount))).map((name) => sides.get(name));
  },
  ask: async (oracle, seed, sides) => {
    const result = await which(oracle, { k: 2, seed, vertices: range(sides.length) });
    return { ...result, ...agreement(clustersIn(result), sides) };
  },
  right: ({ ofAll }) => ofAll >= 0.85,
  note: (results) =>
    `${percent(mean(accepted(results).map(({ ofAll }) => ofAll)))} right, ${percent(mean(accepted(results).map(({ outliers }) => outliers)))} outliers`,
};

export const whichCases = [
  placing('leak 0.05', million({ leak: 0.05 }), 0.99),
  {
    name: '2 % dangling: 90 % of them outliers, and at most 2 % of the rest',
    verdict: 'accept',
    graph: () => withWhiskers(MILLION, 0.02),
    ask: (oracle, seed) =>
      which(oracle, {
        k: 4,
        seed,
        vertices: [...range(500, MILLION - 500), ...spaced(500, 0.98 * MILLION)],
      }),
    right: (result) => outlierShare(result, 0) >= 0.9 && outlierShare(result, 500) <= 0.02,
    note: (results) =>
      [0, 500]
        .map((from) => percent(mean(results.map((result) => outlierShare(result, from)))))
        .join(' and '),
  },
  placing('heavy tails', million({ heavyTails: true }), 0.98),
  placing('degree 6', million({ degree: 6 }), 0.97),
  placing('degree 6, leak 0.08', million({ degree: 6, leak: 0.08 }), 0.8),
  placing('leak 0.15 (gaps of g)', million({ leak: 0.15 }), 0.9),
  placing('sizes 50/30/15/5 %', million({ sizes: [50, 30, 15, 5] }), 0.98, [0.5, 0.8, 0.95, 1]),
  placing('20 hubs of degree 8,000', () => withHubs(MILLION, 20, 8000), 0.98),
  placing('rich in triangles', () => triangleRich(MILLION), 0.95),
  refusing('an expander', million({ clusters: 1 })),
  refusing('5 clusters', million({ clusters: 5 })),
  ...(withoutData
    ? []
    : [
        labelled('polblogs', 2),
        labelled('football', 12),
        blogs,
        ...['DBLP', 'Facebook pages'].map((name) => ({
          ...refusing(`${name}, sampled`, () => realGraph(name)),
          mostRuns: 20,
        })),
      ]),
];

/** The truth is the share of outliers among all vertices, under the same seed. */
const repairing = (name, k, graph) => ({
  name,
  verdict: 'accept',
  graph,
  ask: async (oracle, seed) => {
    const options = { k, seed, mode: 'sampled' };
    const outliers = await (
      await learnClusters(oracle, options)
    ).isOutlier(await oracle.namesOf(range(oracle.slotCount)));
    const result = await repair(oracle, { ...options, vertices: [] });
    return { ...result, exact: howMany(outliers, Boolean) / outliers.length };
  },
  interval: ({ estimates }) => estimates.outlierShare,
});

export const repairCases = [
  ...[0.02, 0.1].map((share) =>
    repairing(`10,000 vertices, ${100 * share} % dangling`, 4, () => withWhiskers(10_000, share)),
  ),
  ...(withoutData
    ? []
    : [{ ...repairing('Political blogs', 2, () => realGraph('Political blogs')), mostRuns: 40 }]),
];
