import { Neo4jContainer } from '@testcontainers/neo4j';
import neo4j from 'neo4j-driver';
import { bindToLoopback, freePort } from './ports.js';

/** A new server, or the running one that the environment names. It fails without either: these tests never skip. */
export async function emptyNeo4j() {
  const { env } = process;
  if (!env.GRAPHSONDE_TEST_NEO4J_URL) return startNeo4j();
  const server = {
    url: env.GRAPHSONDE_TEST_NEO4J_URL,
    username: env.NEO4J_USERNAME ?? 'neo4j',
    password: env.NEO4J_PASSWORD ?? 'testpassword',
  };
  await requireEmpty(server);
  return { server };
}

export async function startNeo4j() {
  const fixed = { 7687: await freePort() };
  const builder = new Neo4jContainer(
    process.env.GRAPHSONDE_TEST_NEO4J_IMAGE ?? 'neo4j:5.26',
  ).withEnvironment({
    NEO4J_dbms_usage__report_enabled: 'false',
    NEO4J_server_fleet__discovery_enabled: 'false',
    NEO4J_dbms_fleet__manager_enabled: 'false',
    NEO4J_server_config_strict__validation_enabled: 'false',
  });
  builder.beforeContainerCreated = async () => bindToLoopback(builder.hostConfig, fixed);
  const container = await builder.start();
  return {
    container,
    server: {
      url: `bolt://127.0.0.1:${fixed[7687]}`,
      username: container.getUsername(),
      password: container.getPassword(),
    },
  };
}

async function requireEmpty({ url, username, password }) {
  const driver = neo4j.driver(url, neo4j.auth.basic(username, password));
  try {
    const { records } = await driver.executeQuery('MATCH (n) RETURN 1 LIMIT 1');
    if (records.length > 0)
      throw new Error('The tests erase their database. Give them an empty one.');
  } finally {
    await driver.close();
  }
}
