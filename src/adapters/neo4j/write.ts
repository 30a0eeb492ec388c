import { GraphsondeError } from '../../core/errors.js';
import type { EdgeList } from '../../oracle/edge-list.js';
import { readCatalog } from './catalog.js';
import { Connection } from './connection.js';
import { withCredentials } from './credentials.js';
import { node, relationship } from './cypher.js';
import type { ConnectionOptions } from './options.js';

interface WriteOptions extends ConnectionOptions {
  readonly label: string;
  readonly type: string;
  readonly onProgress?: (phase: string, done: number, total: number) => void;
}

/** Rows in one transaction: small enough for a default heap. */
const BATCH = 20_000;

/** The only code that writes to Neo4j, and only into a database without any node. */
export async function writeToNeo4j(graph: EdgeList, options: WriteOptions): Promise<void> {
  const connection = new Connection(await withCredentials(options));
  try {
    const { nodes } = await readCatalog(connection);
    if (nodes > 0) {
      throw new GraphsondeError(
        'NEO4J_NOT_EMPTY',
        `The database ${JSON.stringify(connection.database)} already holds nodes (${nodes}), so nothing was written. Generate into an empty database, or into a file.`,
      );
    }
    await createEdges(connection, graph, await createNodes(connection, graph, options), options);
  } finally {
    await connection.close();
  }
}

/** Gives each vertex's node id, so that edges can be attached without an index. */
async function createNodes(
  connection: Connection,
  graph: EdgeList,
  { label, onProgress }: WriteOptions,
): Promise<Float64Array> {
  const text = `UNWIND range(0, size($clusters) - 1) AS row CREATE ${node('n', label)}
    SET n.id = $first + row, n.cluster = $clusters[row] RETURN toFloat(n.id), toFloat(id(n))`;
  const ids = new Float64Array(graph.vertexCount);
  for (let first = 0; first < ids.length; first += BATCH) {
    const length = Math.min(BATCH, ids.length - first);
    const clusters = Array.from({ length }, (_, row) => BigInt(graph.clusterOf(first + row)));
    const parameters = { first: BigInt(first), clusters };
    await connection.write(
      { text, parameters },
      (row) => (ids[row.get(0) as number] = row.get(1) as number),
    );
    onProgress?.('writing nodes', first + length, ids.length);
  }
  return ids;
}

async function createEdges(
  connection: Connection,
  graph: EdgeList,
  ids: Float64Array,
  { type, onProgress }: WriteOptions,
): Promise<void> {
  const text = `UNWIND range(0, size($sources) - 1) AS row
    WITH $signs[row] AS sign, $sources[row] AS source, $targets[row] AS target
    MATCH (a) WHERE id(a) = source MATCH (b) WHERE id(b) = target
    CREATE (a)-${relationship('r', [type])}->(b) SET r.sign = sign`;
  const idOf = (vertex: number): bigint => BigInt(ids[vertex]!);
  let done = 0;
  for (const { sources, targets, signs } of graph.batches(BATCH)) {
    const parameters = {
      sources: sources.map(idOf),
      targets: targets.map(idOf),
      signs: signs.map(BigInt),
    };
    await connection.write({ text, parameters }, () => null);
    onProgress?.('writing relationships', (done += sources.length), graph.edgeCount);
  }
}
