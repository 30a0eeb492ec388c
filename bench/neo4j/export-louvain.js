// What people do today: export every edge, and run graphology's Louvain. Prints some vertices' communities.
//   node bench/neo4j/export-louvain.js URL FILE_OF_IDS
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import Graph from 'graphology';
import louvain from 'graphology-communities-louvain';
import neo4j from 'neo4j-driver';

/** A row for each vertex, which is several times faster than one for each edge. */
export const EXPORT = 'MATCH (n) RETURN id(n), [(n)-->(m) | id(m)]';

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [url, file] = process.argv.slice(2);
  const auth = neo4j.auth.basic('neo4j', process.env.NEO4J_PASSWORD);
  const driver = neo4j.driver(url, auth, { disableLosslessIntegers: true });
  const session = driver.session({ database: 'neo4j', defaultAccessMode: 'READ', fetchSize: -1 });
  const graph = new Graph({ type: 'undirected' });
  await new Promise((onCompleted, onError) =>
    session.run(EXPORT).subscribe({
      onNext: (row) => row.get(1).forEach((other) => graph.mergeEdge(row.get(0), other)),
      onCompleted,
      onError,
    }),
  );
  await driver.close();
  const communities = louvain(graph, { getEdgeWeight: null });
  console.log(JSON.stringify(JSON.parse(readFileSync(file, 'utf8')).map((id) => communities[id])));
}
