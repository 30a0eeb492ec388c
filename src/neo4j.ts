export { openNeo4j, type Neo4jOptions, type Neo4jOracle } from './adapters/neo4j/open.js';
