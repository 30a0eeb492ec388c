import neo4j from 'neo4j-driver';
import { afterAll } from 'vitest';
import { emptyNeo4j } from './start-neo4j.js';

// Neo4j reuses the ids of deleted nodes, so each test file gets a server on which no other has scattered them.
export const { server, container } = await emptyNeo4j();
export const env = { NEO4J_USERNAME: server.username, NEO4J_PASSWORD: server.password };
export const auth = neo4j.auth.basic(server.username, server.password);
export const driver = neo4j.driver(server.url, auth, { disableLosslessIntegers: true });

afterAll(async () => {
  if (!container) await erase();
  await driver.close();
  await container?.stop();
});

async function execute(text, parameters) {
  const session = driver.session();
  try {
    return await session.run(text, parameters);
  } finally {
    await session.close();
  }
}

export async function cypher(text, parameters = {}) {
  return (await execute(text, parameters)).records.map((record) => record.toObject());
}

export async function erase() {
  await cypher('MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 50000 ROWS');
  await cypher('MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 50000 ROWS');
}

/** Replaces the database's content with `(:Item {name})-[:LINK {…}]->(:Item {name})`. */
export async function store({ vertices, edges }) {
  await erase();
  const created = await cypher(
    'UNWIND $vertices AS name CREATE (n:Item {name: name}) RETURN name, id(n) AS id',
    { vertices },
  );
  const ids = new Map(created.map(({ name, id }) => [name, BigInt(id)]));
  for (let from = 0; from < edges.length; from += 20_000) {
    const rows = edges
      .slice(from, from + 20_000)
      .map(({ source, target, ...properties }) => [ids.get(source), ids.get(target), properties]);
    await cypher(
      `UNWIND $rows AS row MATCH (a) WHERE id(a) = row[0] MATCH (b) WHERE id(b) = row[1]
       CREATE (a)-[r:LINK]->(b) SET r = row[2]`,
      { rows },
    );
  }
}

/** Runs a recorded query again, for its operators and database hits. */
export async function profile({ text, parameters }) {
  const flatten = (plan) => [plan, ...plan.children.flatMap(flatten)];
  const steps = flatten((await execute(`PROFILE ${text}`, parameters)).summary.profile);
  return {
    operators: steps.map((step) => step.operatorType.split('@')[0]),
    hits: steps.reduce((sum, step) => sum + step.dbHits, 0),
  };
}

/** Replaces the database's content. A node has `labels` and a `name`; an edge has a `type`, and names as its `source` and `target`. */
export async function storeProperties({ nodes, edges }) {
  await erase();
  const created = await cypher(
    'UNWIND $rows AS row CREATE (n:$(row[0])) SET n = row[1] RETURN n.name AS name, id(n) AS id',
    { rows: nodes.map(({ labels, ...properties }) => [labels, properties]) },
  );
  const ids = new Map(created.map(({ name, id }) => [name, BigInt(id)]));
  await cypher(
    `UNWIND $rows AS row MATCH (a) WHERE id(a) = row[0] MATCH (b) WHERE id(b) = row[1]
     CREATE (a)-[r:$(row[2])]->(b) SET r = row[3]`,
    {
      rows: edges.map(({ source, target, type, ...properties }) => [
        ids.get(source),
        ids.get(target),
        type,
        properties,
      ]),
    },
  );
}
