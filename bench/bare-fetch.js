// The floor: a script that only fetches COUNT random vertices' neighbours, in batches of 1,000.
//   node bench/bare-fetch.js URL COUNT ID_RANGE
import { randomInt } from 'node:crypto';
import neo4j from 'neo4j-driver';

const [url, count, idRange] = process.argv.slice(2);
const { NEO4J_USERNAME = 'neo4j', NEO4J_PASSWORD } = process.env;
const driver = neo4j.driver(url, neo4j.auth.basic(NEO4J_USERNAME, NEO4J_PASSWORD));
const session = driver.session({ database: 'neo4j', defaultAccessMode: 'READ', fetchSize: -1 });
for (let left = Number(count); left > 0; left -= 1000) {
  const ids = Array.from({ length: Math.min(left, 1000) }, () =>
    BigInt(randomInt(Number(idRange))),
  );
  await session.run('UNWIND $ids AS i MATCH (n) WHERE id(n) = i RETURN i, [(n)--(m) | id(m)]', {
    ids,
  });
}
await driver.close();
