// Runs calibration cases once each on a real Neo4j, at their full size.
//   npm run calibrate:neo4j      (it starts its own server, so port 7687 must be free)
import { learnClusters, readGraph } from '../../dist/index.js';
import { openNeo4j } from '../../dist/neo4j.js';
import { agreement } from '../../test/support/agreement.js';
import { dataPath, dataRows, withoutData } from '../../test/support/data.js';
import { range } from '../../test/support/exact.js';
import { threeBlocks, withWhiskers } from '../../test/support/families.js';
import { lanczosGaps } from '../../test/support/spectra.js';
import { hierarchyCases } from './hierarchy.js';
import { whichCases } from './membership.js';
import { crossLinked } from './triangles.js';
import { SERVER, startServer, stopServer } from '../neo4j/server.js';

const cases = [...whichCases.slice(0, 2), ...hierarchyCases.slice(0, 2), crossLinked];
const labelled = [
  [
    'Blocks',
    3,
    threeBlocks,
    () => range(3000).map((vertex) => [vertex, Math.floor(vertex / 1000)]),
  ],
  ...(withoutData
    ? []
    : [
        ['polblogs', 2],
        ['football', 12],
      ]
  ).map(([name, k]) => [
    name,
    k,
    () => readGraph(dataPath(`unsigned/${name}.edges`)),
    () => dataRows(`unsigned/${name}.clusters`),
  ]),
];
const open = (label) =>
  openNeo4j({ ...SERVER, label, types: [label.toUpperCase()], idProperty: 'name' });

await startServer({
  ...Object.fromEntries(cases.map(({ graph }, index) => [`Case${index}`, graph])),
  ...Object.fromEntries(labelled.map(([label, , graph]) => [label, graph])),
  Noisy: () => withWhiskers(20_000, 0.02),
});
try {
  for (const [
    index,
    { name, verdict, graph: planted, ask, exact, right, note },
  ] of cases.entries()) {
    const graph = await open(`Case${index}`);
    const [result, truth] = [await ask(graph, 1), await exact?.(planted())];
    console.log(
      `${name}\n  ${result.verdict === verdict && right(result, truth) ? 'right' : 'WRONG'}: ${note([result], truth)}; ${JSON.stringify(result.cost)}`,
    );
    await graph.close();
  }
  for (const [label, k, , rowsOf] of labelled) {
    const [graph, rows] = [await open(label), rowsOf()];
    const found = await (
      await learnClusters(graph, { k, seed: 1 })
    ).whichCluster(rows.map(([vertex]) => vertex));
    console.log(
      label,
      agreement(
        found,
        rows.map(([, truth]) => truth),
      ),
    );
    await graph.close();
  }
  const noisy = await open('Noisy');
  const gapIn = async (graph) => {
    const lists = await graph.neighbors(range(graph.slotCount));
    const numbers = new Map(
      [...lists.keys()].filter((slot) => lists[slot]).map((slot, number) => [slot, number]),
    );
    return lanczosGaps(
      lists.filter(Boolean).map(({ neighbors }) => neighbors.map((slot) => numbers.get(slot))),
      4,
    )[3];
  };
  console.log(
    'repair: the fourth gap before and after',
    await gapIn(noisy),
    await gapIn((await learnClusters(noisy, { k: 4, seed: 1 })).repaired()),
  );
  await noisy.close();
} finally {
  stopServer();
}
