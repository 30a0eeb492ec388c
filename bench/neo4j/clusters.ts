// `clusters` beside its floor and its alternatives, taking turns on one server.
import { shuffle, streamsOf } from '../../src/core/random.js';
import { range } from '../../test/support/exact.js';
import { timed } from '../measure.js';
import { bareFetch, floorQuery } from './bare-fetch.js';
import { exportAndLouvain, gds } from './peers.js';

const WARM_UP = 60;
const SEEDS = range(20, 1);
const MOST_EXPORTED = 1_000_000;

const outcomeOf = ({ ms, megabytes, value: { verdict, estimates, cost } }) => ({
  ms,
  megabytes,
  lookups: cost.lookups,
  right: verdict === 'accept' && estimates.clusters === 4,
});

/** Every run of every way, by the way's name. */
export async function compareClusters(database, vertices, sample) {
  const { near, far, other, peers } = database;
  const runs = {};
  const record = (way, run) => (runs[way] ??= []).push(run);

  // Untimed, so that everybody meets a full page cache and compiled code.
  await gds(database, 'labelPropagation', sample);
  for (const seed of range(WARM_UP))
    for (const route of other ? [near, other] : [near])
      await route.call('clusters', { k: 4, seed: `warm ${seed}` });
  const plans = [];
  for (const seed of SEEDS) {
    const queries = await database.queriesOf('clusters', { k: 4, seed });
    const ids = queries.flatMap(({ parameters }) => parameters?.ids ?? []);
    const [text, parameters] = floorQuery(ids);
    await bareFetch(near.driver, ids);
    const floor = await database.profile([{ text, parameters }]);
    plans.push({ seed, ids, floor, ours: await database.profile(queries) });
  }

  const command = async (route, { seed, ours }) => ({
    ...ours,
    ...outcomeOf(await route.command('clusters', '--k=4', `--seed=${seed}`)),
  });
  const call = async (route, { seed, ours }) => ({
    ...ours,
    ...outcomeOf(await route.call('clusters', { k: 4, seed })),
  });
  const floor = async (route, { ids, floor }) => ({
    ...floor,
    ms: (await timed(() => bareFetch(route.driver, ids))).ms,
  });
  const floorScript = async ({ ids, floor }) => {
    const { ms, megabytes } = await near.script('bench/neo4j/bare-fetch.js', database.fileOf(ids));
    return { ...floor, ms, megabytes };
  };
  const ways = {
    command: (plan) => command(near, plan),
    floorScript,
    call: (plan) => call(near, plan),
    floor: (plan) => floor(near, plan),
    farCommand: (plan) => command(far, plan),
    farCall: (plan) => call(far, plan),
    farFloor: (plan) => floor(far, plan),
    ...(other && { other: (plan) => call(other, plan) }),
  };
  await far.driver.getServerInfo();

  const turns = [...Object.entries(ways).entries()];
  for (const round of plans.keys()) {
    // A way's time depends on the one before it, so each round has another order.
    shuffle(turns, streamsOf('turns')('round', round));
    // Each way is at another seed, so that none finds its vertices in the processor's cache.
    for (const [offset, [way, run]] of turns)
      record(way, await run(plans[(round + 3 * offset) % plans.length]));
    if (!peers) continue;
    if (round % 4 === 1)
      record('labelPropagation', await gds(database, 'labelPropagation', sample));
    if (round === 6) record('leiden', await gds(database, 'leiden', sample));
    if (round === 10 && vertices <= MOST_EXPORTED)
      record('export', await exportAndLouvain(database, sample));
    if (round === 14) record('louvain', await gds(database, 'louvain', sample));
  }
  return runs;
}
