// `audit` beside GDS's Leiden and Louvain, taking turns on a server that holds DBLP enlarged.
import { range } from '../../test/support/exact.js';
import { auditOutcome } from '../enlarged.js';
import { underLoad } from './foreground.js';
import { gds } from './peers.js';

const WARM_UP = 10;
const SEEDS = range(20, 1);
const LOAD_NODES = 10_000;

export async function compareAudit(database) {
  const { near, far, other, peers } = database;
  const runs = {};
  const record = (way, run) => (runs[way] ??= []).push(run);
  const [{ nodes, relationships }] = await database.cypher(
    'RETURN COUNT { MATCH (n) } AS nodes, COUNT { MATCH ()-[r]->() } AS relationships',
  );

  // Untimed, so that everybody meets a full page cache and compiled code.
  await gds(database, peers ? 'leiden' : 'degree');
  for (const seed of range(WARM_UP))
    for (const route of other ? [near, other] : [near])
      await route.call('audit', { seed: `warm ${seed}` });
  await far.driver.getServerInfo();
  const ways = {
    call: (seed) => near.call('audit', { seed }),
    command: (seed) => near.command('audit', `--seed=${seed}`),
    farCall: (seed) => far.call('audit', { seed }),
    ...(other && { other: (seed) => other.call('audit', { seed }) }),
  };
  for (const round of SEEDS.keys()) {
    // Each way is at another seed, so that none finds its vertices in the processor's cache.
    for (const [offset, [way, run]] of Object.entries(ways).entries())
      record(way, auditOutcome(await run(SEEDS[(round + 3 * offset) % SEEDS.length])));
    if (peers && round % 10 === 4) record('leiden', await gds(database, 'leiden'));
    if (peers && round === 9) record('louvain', await gds(database, 'louvain'));
  }
  const { hits } = await database.profile(await database.queriesOf('audit', { seed: 1 }));

  const ids = range(LOAD_NODES).map((at) => Math.floor((at * nodes) / LOAD_NODES));
  const loads = [
    { name: '`audit`', repeats: 5, command: ['audit'] },
    { name: '`audit --rate 5000`', command: ['audit', '--rate=5000'] },
    ...(peers ? [{ name: 'GDS Leiden', algorithm: 'leiden' }] : []),
  ];
  return { nodes, relationships, hits, runs, loads: await underLoad(database, ids, loads, 1) };
}
