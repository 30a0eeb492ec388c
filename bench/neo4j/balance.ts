// `balance` beside counting every triangle in Cypher, taking turns on one server.
import { range } from '../../test/support/exact.js';
import { timed } from '../measure.js';

const WARM_UP = 30;
const SEEDS = range(20, 1);
const SIGNED = { signs: {} };
/** The graph stores each edge from its lower end, so this directed pattern meets each triangle once. */
const COUNT = `MATCH (a)-[ab]->(b)-[bc]->(c), (a)-[ac]->(c)
  RETURN count(*) AS triangles, sum(CASE WHEN ab.sign * bc.sign * ac.sign < 0 THEN 1 ELSE 0 END) AS unbalanced`;

export async function compareBalance(database) {
  const { near, far } = database;
  // Untimed, so that everybody meets a full page cache and compiled code.
  const countCost = await database.profile([{ text: COUNT }]);
  for (const seed of range(WARM_UP)) await near.call('balance', { seed: `warm ${seed}` }, SIGNED);
  await far.driver.getServerInfo();

  const ways = {
    command: (seed) => near.command('balance', `--seed=${seed}`),
    call: (seed) => near.call('balance', { seed }, SIGNED),
    farCommand: (seed) => far.command('balance', `--seed=${seed}`),
    farCall: (seed) => far.call('balance', { seed }, SIGNED),
  };
  const runs = [];
  let count;
  for (const seed of SEEDS) {
    const cost = await database.profile(await database.queriesOf('balance', { seed }, SIGNED));
    for (const [way, run] of Object.entries(ways))
      runs.push({ way, ...cost, ...(await run(seed)) });
    if (seed === SEEDS.length / 2) count = await timed(() => database.cypher(COUNT));
  }

  const share = count.value[0].unbalanced / count.value[0].triangles;
  const outcomeOf = ({ ms, megabytes, hits, roundTrips, serverMegabytes, value }) => {
    const { low, high } = value.estimates.unbalancedShare;
    const right = value.verdict === 'reject' && low <= share && share <= high;
    return {
      ms,
      megabytes,
      hits,
      roundTrips,
      serverMegabytes,
      right,
      lookups: value.cost.lookups,
      radius: (high - low) / 2,
    };
  };
  return {
    ...Object.fromEntries(
      Object.keys(ways).map((way) => [way, runs.filter((run) => run.way === way).map(outcomeOf)]),
    ),
    count: [{ ...countCost, ms: count.ms, right: true, share }],
  };
}
