// The walk-based checks, sampling real graphs.
import { clusters, readGraph, triangles } from '../../dist/index.js';
import { dataPath, LEIDEN, withoutData } from '../../test/support/data.js';
import { lifted } from '../../test/support/real-shapes.js';

const FILES = {
  ...Object.fromEntries(Object.entries(LEIDEN).map(([name, { file }]) => [name, file])),
  'Political blogs': 'unsigned/polblogs.edges',
  'Bitcoin OTC': 'signed/sgcn_bitcoin_otc.csv',
  'Power grid': 'formats/power_grid_4k.mtx',
  Airports: 'property/airports-rels.csv',
};
export const realGraph = (name) => readGraph(dataPath(FILES[name]));

const BLOG_COPIES = 100;
/** Two clusters with real degrees and real leaks, in a graph that is worth sampling. */
export const manyBlogs = async () => lifted(await realGraph('Political blogs'), BLOG_COPIES);

/** The verdict that the guarantee asks for, from exact gaps: "either" where they lie in the grey zone. */
async function verdictOf(check, levelOf, graph, options) {
  const at = async (gap) =>
    levelOf(await check(graph, { ...options, gap, mode: 'exhaustive', seed: 0 }));
  const lenient = await at(0.1);
  if (lenient.clusters > options.k || lenient.outlierShare.low > 0.2) return 'reject';
  const strict = await at(0.2);
  return strict.clusters && strict.clusters <= options.k && strict.outlierShare.high < 0.1
    ? 'accept'
    : 'either';
}

const sampling =
  (check, levelOf, more) =>
  (name, k, graph = () => realGraph(name)) => ({
    name: `${name}, k = ${k}`,
    graph,
    graphs: 2,
    mostRuns: 20,
    exact: (oracle) => verdictOf(check, levelOf, oracle, { k, ...more }),
    verdict: (exact) => exact,
    ask: (oracle, seed) => check(oracle, { k, ...more, mode: 'sampled', seed }),
  });
const byEdges = sampling(clusters, ({ estimates }) => estimates, {});
const byTriangles = sampling(triangles, ({ estimates }) => estimates.vertexLevel, {
  level: 'vertex',
});

export const realClusterCases = withoutData
  ? []
  : [
      ...[
        'DBLP',
        'Deezer',
        'YouTube',
        'Slashdot',
        'Enron',
        'Facebook pages',
        'LastFM',
        'Facebook friends',
        'Bitcoin OTC',
        'Power grid',
        'Airports',
      ].map((name) => byEdges(name, 4)),
      byEdges('Political blogs', 2),
      byEdges('Political blogs 100 times', 2, manyBlogs),
      byEdges('Political blogs 100 times', 1, manyBlogs),
    ];

export const realTriangleCases = withoutData
  ? []
  : [
      ...['DBLP', 'Deezer', 'Facebook pages', 'LastFM'].map((name) => byTriangles(name, 4)),
      byTriangles('Political blogs', 2),
    ];
