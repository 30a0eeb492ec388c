// The alternatives. They label every vertex; on a planted graph, their labels are judged on a sample.
import { agreement } from '../../test/support/agreement.js';
import { howMany } from '../../test/support/exact.js';
import { timed } from '../measure.js';
import { EXPORT } from './export-louvain.js';

/** Right means 4 communities with over ε/k of the vertices each, which is what `clusters` counts. */
function judged(found, sample) {
  const sizes = new Map();
  for (const community of found) sizes.set(community, (sizes.get(community) ?? 0) + 1);
  const large = howMany([...sizes.values()], (size) => size > 0.025 * found.length);
  const truth = sample.map(({ cluster }) => cluster);
  return { right: large === 4, large, placed: agreement(found, truth).ofAll };
}

export async function exportAndLouvain(database, sample) {
  const { ms, megabytes, stdout } = await database.near.script(
    'bench/neo4j/export-louvain.js',
    database.fileOf(sample.map(({ id }) => id)),
    '--max-old-space-size=13000',
  );
  const cost = await database.profile([{ text: EXPORT }]);
  return { ms, megabytes, ...cost, ...judged(JSON.parse(stdout), sample) };
}

export const GDS_ALGORITHMS = ['labelPropagation', 'leiden', 'louvain'];

/** Projects the graph and runs one algorithm, with default settings. The labels stay in GDS's memory. */
export async function gds({ cypher }, algorithm, sample) {
  const projection = await timed(() =>
    cypher(`CALL gds.graph.project('g', 'Vertex', {LINK: {orientation: 'UNDIRECTED'}})`),
  );
  try {
    const [{ sizeInBytes, relationshipCount }] = await cypher(
      `CALL gds.graph.list('g') YIELD sizeInBytes, relationshipCount`,
    );
    const settings = `'g', {mutateProperty: 'community'}`;
    const [{ bytesMin }] = await cypher(`CALL gds.${algorithm}.mutate.estimate(${settings})`);
    const { ms, value } = await timed(() => cypher(`CALL gds.${algorithm}.mutate(${settings})`));
    const rows = await cypher(
      `UNWIND $ids AS id RETURN gds.util.nodeProperty('g', toInteger(id), 'community') AS community`,
      { ids: sample?.map(({ id }) => id) ?? [] },
    );
    return {
      ms: projection.ms + ms,
      projectionMs: projection.ms,
      roundTrips: 2,
      edgesRead: relationshipCount,
      modularity: value[0].modularity,
      serverMegabytes: (sizeInBytes + bytesMin) / 2 ** 20,
      ...(sample &&
        judged(
          rows.map(({ community }) => community),
          sample,
        )),
    };
  } finally {
    await cypher(`CALL gds.graph.drop('g') YIELD graphName`);
  }
}
