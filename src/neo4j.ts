export { openNeo4j, type Neo4jOracle } from './adapters/neo4j/open.js';
export type { AnyDriver, Neo4jOptions, Neo4jSignOptions } from './adapters/neo4j/options.js';
