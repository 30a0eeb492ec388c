// The time of learning the clusters and placing ever more vertices, for where labelling all gets cheaper.
import { learnClusters } from '../../dist/index.js';
import { agreement } from '../../test/support/agreement.js';
import { timed } from '../measure.js';

const FIRST_BATCH = 1000;
const LARGEST_BATCH = 64_000;

/** Goes on until the time passes `mostMs`, or `nodes` run out. They are in random order. */
export async function timeQueries({ near }, nodes, mostMs) {
  const learning = await near.call(learnClusters, { k: 4, seed: 1, budget: 2_000_000 });
  const curve = [{ queries: 0, ms: learning.ms }];
  let found = [];
  while (curve.at(-1).ms <= mostMs && found.length < nodes.length) {
    const size = Math.min(LARGEST_BATCH, Math.max(FIRST_BATCH, found.length));
    const ids = nodes.slice(found.length, found.length + size).map(({ id }) => id);
    const { ms, value } = await timed(() => learning.value.whichCluster(ids));
    found = found.concat(value);
    curve.push({ queries: found.length, ms: curve.at(-1).ms + ms });
  }
  return {
    curve,
    placed: agreement(
      found,
      nodes.map(({ cluster }) => cluster),
    ).ofAll,
  };
}
