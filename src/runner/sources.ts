import type { SourceDefinition } from '../adapters/definition.js';
import { fileSource } from '../adapters/file/definition.js';
import { kafkaSource } from '../adapters/kafka/definition.js';
import { neo4jSource } from '../adapters/neo4j/definition.js';

/** Every source that has an address, in the order of the help. */
export const SOURCES: readonly SourceDefinition[] = [fileSource, neo4jSource, kafkaSource];
