import type { NeighborOracle } from '../../oracle/types.js';
import { checkKeys, checkNumber, invalidOption } from '../../oracle/validate.js';
import { checkFilter, readCatalog } from './catalog.js';
import { Connection, CONNECTION_KEYS, type ConnectionOptions } from './connection.js';
import { findIdSpace } from './id-space.js';
import { namingById, namingByProperty } from './naming.js';
import { neighborReader } from './neighbors.js';

export interface Neo4jOptions extends ConnectionOptions {
  /** Only nodes with this label, at both ends of an edge. */
  readonly label?: string;
  /** Only relationships of these types. */
  readonly types?: readonly string[];
  /** The property that names vertices. Default: node ids, which Neo4j reuses after a deletion. */
  readonly idProperty?: string;
  /** The most relationships that are read for one node. Default 10,000. */
  readonly maxDegree?: number;
  /** Aborts the opening. */
  readonly signal?: AbortSignal;
}

export interface Neo4jOracle extends NeighborOracle {
  /** Closes the driver, unless the caller gave one. */
  close(): Promise<void>;
}

const KEYS = [...CONNECTION_KEYS, 'label', 'types', 'idProperty', 'maxDegree', 'signal'];

/**
 * A read-only oracle over a live Neo4j graph. Opening takes three or four small queries and fixes the
 * range of node ids: open again to see nodes that were created later.
 */
export async function openNeo4j(options: Neo4jOptions): Promise<Neo4jOracle> {
  checkKeys('openNeo4j', options, KEYS);
  const { label, types = [], idProperty, signal } = options;
  if (!Array.isArray(types)) throw invalidOption('types must be an array of relationship types.');
  const maxDegree = checkNumber('maxDegree', options.maxDegree ?? 10_000, {
    min: 1,
    max: 10_000_000,
    whole: true,
  });
  const connection = new Connection(options);
  try {
    const catalog = await readCatalog(connection, signal);
    const database = connection.database ?? '';
    checkFilter(catalog, { label, types }, database);
    const space = await findIdSpace(connection, catalog, label, signal);
    // Checking a label costs half as much again, and is pointless where every node has it.
    const filter = { label: space.vertexCount === catalog.nodes ? undefined : label, types };
    const graph = { connection, filter, space };
    return {
      slotCount: space.slotCount,
      vertexCount: space.vertexCount,
      edgeCount: null,
      description: {
        kind: 'neo4j',
        sampling: space.sampling,
        details: {
          database,
          label: label ?? null,
          types: (types.length > 0 ? types : catalog.types).join(', '),
          idProperty: idProperty ?? null,
          maxDegree,
        },
        warnings: space.warnings,
      },
      neighbors: neighborReader(graph, maxDegree),
      ...(idProperty === undefined
        ? namingById(graph)
        : namingByProperty({ ...graph, filter: { label, types } }, idProperty)),
      close: () => connection.close(),
    };
  } catch (error) {
    await connection.close();
    throw error;
  }
}
