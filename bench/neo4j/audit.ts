// `audit` beside GDS's projection and Leiden, on a real Neo4j that holds DBLP enlarged. Port 7687 must be free.
//   GRAPHSONDE_DATA=… npm run bench:audit -- [--copies 10] [--seeds 20]
import { parseArgs } from 'node:util';
import { audit, communities, readGraph } from '../../dist/index.js';
import { dataPath, LEIDEN, withoutData } from '../../test/support/data.js';
import { howMany, range } from '../../test/support/exact.js';
import { enlarged } from '../../test/support/real-shapes.js';
import { table, whole } from '../markdown.js';
import { medianOf, timed } from '../measure.js';
import { withDatabase } from './database.js';
import { project } from './peers.js';

const WARM_UP = 10;

const { values } = parseArgs({
  options: { copies: { type: 'string', default: '10' }, seeds: { type: 'string', default: '20' } },
});
if (withoutData) throw new Error('Set GRAPHSONDE_DATA: see docs/development.md.');

async function graph() {
  const dblp = await readGraph(dataPath(LEIDEN.DBLP.file));
  const { assignments } = (await communities(dblp, { assignments: true, seed: 1 })).estimates;
  return enlarged(
    dblp,
    assignments.map(({ community }) => community),
    Number(values.copies),
  );
}

async function leiden({ cypher }) {
  const projection = await timed(() => project(cypher));
  try {
    const { ms, value } = await timed(() =>
      cypher(`CALL gds.leiden.mutate('g', {mutateProperty: 'community'})`),
    );
    return { ms: projection.ms + ms, projectionMs: projection.ms, modularity: value[0].modularity };
  } finally {
    await cypher(`CALL gds.graph.drop('g') YIELD graphName`);
  }
}

await withDatabase(graph, async (database) => {
  // Untimed, so that both meet a full page cache and compiled code.
  await leiden(database);
  for (const seed of range(WARM_UP)) await database.near.call(audit, { seed: `warm ${seed}` });
  const [ours, theirs] = [[], []];
  for (const seed of range(Number(values.seeds), 1)) {
    const { ms, megabytes, value } = await database.near.command('audit', `--seed=${seed}`);
    const { modularity } = value.checks.communities.estimates;
    ours.push({
      ms,
      megabytes,
      ...value.cost,
      modularity: modularity.value,
      shape: value.estimates.shape,
    });
    if (seed % 7 === 3) theirs.push(await leiden(database));
  }
  const { roundTrips, hits } = await database.profile(await database.queriesOf(audit, { seed: 1 }));
  const spread = (runs, field, format) => {
    const all = runs.map((run) => run[field]);
    return `${format(medianOf(runs, field))} (${format(Math.min(...all))} to ${format(Math.max(...all))})`;
  };
  const seconds = (ms) => (ms / 1000).toFixed(1);
  const common = (runs) => ({
    Seconds: spread(runs, 'ms', seconds),
    Modularity: spread(runs, 'modularity', (value) => value.toFixed(3)),
  });
  console.log(
    table([
      {
        Way: '`graphsonde audit`',
        ...common(ours),
        Lookups: spread(ours, 'lookups', whole),
        'Edge ends': whole(medianOf(ours, 'edgesRead')),
        Trips: spread(ours, 'roundTrips', whole),
        'Client MB': spread(ours, 'megabytes', whole),
      },
      { Way: 'GDS projection and Leiden', ...common(theirs) },
    ]),
  );
  const good = howMany(
    ours,
    ({ shape, modularity }) => shape === 'many-clusters' && modularity >= 0.75,
  );
  console.log(
    `\n${(medianOf(theirs, 'ms') / medianOf(ours, 'ms')).toFixed(1)} times faster; the projection takes ${seconds(medianOf(theirs, 'projectionMs'))} s.`,
  );
  console.log(
    `${good} of ${ours.length} runs found many clusters with a modularity of 0.75 or more.`,
  );
  console.log(
    `With opening, the seed 1 takes ${roundTrips} queries and ${whole(hits)} database hits.`,
  );
});
