// DBLP at any size, and what an audit of it costs in memory as it grows.
import { audit, communities, readGraph } from '../dist/index.js';
import { dataPath, LEIDEN, withoutData } from '../test/support/data.js';
import { range } from '../test/support/exact.js';
import { enlarged } from '../test/support/real-shapes.js';
import { timed } from './measure.js';

const COPIES = [3, 10, 30];
const WARM_UP = 3;
const SEEDS = range(20, 1);

let original;

export async function enlargedDblp(copies) {
  if (withoutData) throw new Error('Set GRAPHSONDE_DATA: see docs/development.md.');
  original ??= await readGraph(dataPath(LEIDEN.DBLP.file)).then(async (dblp) => {
    const { assignments } = (await communities(dblp, { assignments: true, seed: 1 })).estimates;
    return [dblp, assignments.map(({ community }) => community)];
  });
  return enlarged(...original, copies);
}

export const auditOutcome = ({ ms, megabytes, value: { cost, checks, estimates } }) => ({
  ms,
  megabytes,
  ...cost,
  modularity: checks.communities.estimates.modularity.value,
  shape: estimates.shape,
});

/** The sizes take turns. */
export async function measureFlatness() {
  const sizes = [];
  for (const copies of COPIES) sizes.push({ copies, graph: await enlargedDblp(copies), runs: [] });
  for (const seed of range(WARM_UP))
    for (const { graph } of sizes) await audit(graph, { seed: `warm ${seed}` });
  for (const seed of SEEDS)
    for (const { graph, runs } of sizes)
      runs.push(auditOutcome(await timed(() => audit(graph, { seed }))));
  return sizes.map(({ copies, graph, runs }) => ({ copies, vertices: graph.vertexCount, runs }));
}
