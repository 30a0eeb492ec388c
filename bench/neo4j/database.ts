// A loaded server, and the ways in which the benchmarks ask it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import neo4j from 'neo4j-driver';
import { relayTo } from '../../integration-tests/support/proxy.js';
import { spyOn } from '../../integration-tests/support/spy-driver.js';
import { measure, timed } from '../measure.js';
import { SERVER, startServer, stopServer } from './server.js';

const LATENCY_MS = 20;

async function libraryIn(folder) {
  const load = (file) => import(pathToFileURL(resolve(folder, file)).href);
  return { ...(await load('index.js')), ...(await load('neo4j.js')) };
}

/** One way to the server: an open driver, and processes that connect by themselves. */
function routeTo(url, library) {
  const auth = neo4j.auth.basic('neo4j', SERVER.password);
  const driver = neo4j.driver(url, auth, { disableLosslessIntegers: true });
  const env = { NEO4J_PASSWORD: SERVER.password };
  return {
    driver,
    script: (path, file, ...flags) => measure([...flags, path, url, file], env),
    command: async (...args) => {
      const run = await measure(['dist/cli/graphsonde.cjs', ...args, url, '--json'], env);
      return { ...run, value: JSON.parse(run.stdout) };
    },
    /** Opening the graph is part of a library call. */
    call: (check, options, opening) =>
      timed(async () => library[check](await library.openNeo4j({ driver, ...opening }), options)),
  };
}

/** Loads a graph into a fresh server with GDS, and hands it to `use`. */
export async function withDatabase(graph, { against, peers }, use) {
  await startServer(graph);
  const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
  // A neo4j:// URL would be routed past the relay.
  const relay = await relayTo(SERVER.url.replace('neo4j:', 'bolt:'), LATENCY_MS / 2);
  const library = await libraryIn('dist');
  const [near, far] = [routeTo(SERVER.url, library), routeTo(relay.url, library)];
  const other = against && routeTo(SERVER.url, await libraryIn(against));
  const stream = (text, parameters, onNext) => {
    const session = near.driver.session({ database: 'neo4j', fetchSize: -1 });
    return new Promise((onCompleted, onError) =>
      session.run(text, parameters).subscribe({ onNext, onCompleted, onError }),
    ).finally(() => session.close());
  };
  const database = {
    near,
    far,
    other,
    peers,
    cypher: async (text, parameters) => {
      const rows = [];
      await stream(text, parameters, (row) => rows.push(row.toObject()));
      return rows;
    },
    /** Runs queries again under PROFILE, which would slow down a timed run. */
    profile: async (queries) => {
      const hitsOf = (plan) => plan.children.reduce((sum, one) => sum + hitsOf(one), plan.dbHits);
      const cost = { roundTrips: queries.length, hits: 0, serverMegabytes: 0 };
      for (const { text, parameters } of queries.filter((one) => !/^EXPLAIN/.test(one.text))) {
        const { profile } = await stream(`PROFILE ${text}`, parameters, () => {});
        cost.hits += hitsOf(profile);
        const megabytes = Number(profile.arguments.GlobalMemory) / 2 ** 20;
        cost.serverMegabytes = Math.max(cost.serverMegabytes, megabytes);
      }
      return cost;
    },
    /** The queries that one library call sends. */
    queriesOf: async (check, options, opening) => {
      const { driver, queries } = spyOn(near.driver);
      await library[check](await library.openNeo4j({ driver, ...opening }), options);
      return queries;
    },
    fileOf: (ids) => {
      writeFileSync(join(folder, 'ids.json'), JSON.stringify(ids));
      return join(folder, 'ids.json');
    },
  };
  try {
    return await use(database);
  } finally {
    await Promise.all([
      near.driver.close(),
      far.driver.close(),
      other?.driver.close(),
      relay.close(),
    ]);
    rmSync(folder, { recursive: true });
    stopServer();
  }
}
