// The time of learning the clusters and placing ever more vertices, for where labelling all gets cheaper.
import { agreement } from '../../test/support/agreement.js';
import { range } from '../../test/support/exact.js';
import { medianOf, timed } from '../measure.js';
import { gds, GDS_ALGORITHMS } from './peers.js';
import { plantedNodes } from './planted.js';

const WARM_UP = 5;
const SEEDS = range(20, 1);
const LEAST_MS = 5000;
const FIRST_BATCH = 1000;
const LARGEST_BATCH = 64_000;

/** `measured` holds the peers' runs, if they have just been made on this server. */
export async function compareQueries(database, vertices, sample, measured) {
  const { near, other } = database;
  const learn = (route, seed) => route.call('learnClusters', { k: 4, seed, budget: 2_000_000 });
  const learning = { call: [], ...(other && { other: [] }) };
  for (const seed of [...range(WARM_UP).map((at) => `warm ${at}`), ...SEEDS]) {
    for (const [offset, [way, runs]] of Object.entries(learning).entries()) {
      const { ms } = await learn(way === 'call' ? near : other, `${seed} ${offset}`);
      if (SEEDS.includes(seed)) runs.push({ ms });
    }
  }

  const runs = { ...measured };
  if (database.peers)
    for (const way of GDS_ALGORITHMS) runs[way] ??= [await gds(database, way, sample)];
  const peers = Object.fromEntries(
    GDS_ALGORITHMS.flatMap((way) => (runs[way] ? [[way, medianOf(runs[way], 'ms')]] : [])),
  );
  const mostMs = Math.max(LEAST_MS, ...Object.values(peers));

  const nodes = await plantedNodes(database, vertices, vertices);
  const { value: learnt } = await learn(near, 1);
  const curve = [{ queries: 0, ms: medianOf(learning.call, 'ms') }];
  let found = [];
  while (curve.at(-1).ms <= mostMs && found.length < nodes.length) {
    const size = Math.min(LARGEST_BATCH, Math.max(FIRST_BATCH, found.length));
    const ids = nodes.slice(found.length, found.length + size).map(({ id }) => id);
    const { ms, value } = await timed(() => learnt.whichCluster(ids));
    found = found.concat(value);
    curve.push({ queries: found.length, ms: curve.at(-1).ms + ms });
  }
  const truth = nodes.map(({ cluster }) => cluster);
  return { vertices, learning, peers, curve, placed: agreement(found, truth).ofAll };
}
