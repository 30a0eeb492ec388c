// The floor: a bare driver that fetches the neighbours of given vertices in one batch.
//   node bench/neo4j/bare-fetch.js URL FILE_OF_IDS
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import neo4j from 'neo4j-driver';

export async function bareFetch(driver, ids) {
  const session = driver.session({ database: 'neo4j', defaultAccessMode: 'READ', fetchSize: -1 });
  await session.run(...floorQuery(ids));
  await session.close();
}

export const floorQuery = (ids) => [
  'UNWIND $ids AS i MATCH (n) WHERE id(n) = i RETURN i, [(n)--(m) | id(m)]',
  { ids: ids.map(BigInt) },
];

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [url, file] = process.argv.slice(2);
  const driver = neo4j.driver(url, neo4j.auth.basic('neo4j', process.env.NEO4J_PASSWORD));
  await bareFetch(driver, JSON.parse(readFileSync(file, 'utf8')));
  await driver.close();
}
