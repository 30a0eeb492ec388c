import type { Oracle } from '../../oracle/types.js';
import { checkKeys, checkNumber } from '../../oracle/validate.js';
import { SignReader } from '../sign-reader.js';
import { checkFilter, readCatalog } from './catalog.js';
import { Connection, CONNECTION_KEYS, type ConnectionOptions } from './connection.js';
import { findEdgeSlots } from './edge-slots.js';
import { filterOf, SIGN_KEYS, type Neo4jSignOptions } from './filter.js';
import { findIdSpace } from './id-space.js';
import { namingById, namingByProperty } from './naming.js';
import { degreeReader, neighborReader, pairReader } from './neighbors.js';
import { propertyReader } from './properties.js';

export interface Neo4jOptions extends ConnectionOptions {
  /** Only nodes with this label, at both ends of an edge. */
  readonly label?: string;
  /** Only relationships of these types. */
  readonly types?: readonly string[];
  /** The property that names vertices. Default: node ids, which Neo4j reuses after a deletion. */
  readonly idProperty?: string;
  /** The most relationships that are read for one node. Default 10,000. */
  readonly maxDegree?: number;
  /** Reads signs too. */
  readonly signs?: Neo4jSignOptions;
  /** Aborts the opening. */
  readonly signal?: AbortSignal;
}

export interface Neo4jOracle extends Oracle {
  /** Closes the driver, unless the caller gave one. */
  close(): Promise<void>;
}

const KEYS = [...CONNECTION_KEYS, 'label', 'types', 'idProperty', 'maxDegree', 'signs', 'signal'];

/**
 * A read-only oracle over a live Neo4j graph. Opening takes a few small queries and fixes the
 * range of node ids: open again to see nodes that were created later.
 */
export async function openNeo4j(options: Neo4jOptions): Promise<Neo4jOracle> {
  checkKeys('openNeo4j', options, KEYS);
  const { label, idProperty, signal } = options;
  const reader = options.signs && new SignReader(options.signs, SIGN_KEYS);
  const asked = filterOf(label, options.types, options.signs);
  const { types, sign } = asked;
  const maxDegree = checkNumber('maxDegree', options.maxDegree ?? 10_000, {
    min: 1,
    max: 10_000_000,
    whole: true,
  });
  const connection = new Connection(options);
  try {
    const catalog = await readCatalog(connection, signal);
    const database = connection.database ?? '';
    checkFilter(catalog, asked, database);
    const space = await findIdSpace(connection, catalog, label, signal);
    // Checking a label costs half as much again, and is pointless where every node has it.
    const filter = { ...asked, label: space.vertexCount === catalog.nodes ? undefined : label };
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
          ...(sign &&
            ('property' in sign
              ? { signProperty: sign.property }
              : { negativeTypes: sign.negativeTypes.join(', ') })),
          maxDegree,
        },
        warnings: space.warnings,
      },
      edgeSlots: (context) => findEdgeSlots(graph, catalog, context?.signal),
      degreeBounds: degreeReader(graph, maxDegree),
      propertiesOf: propertyReader(graph, catalog),
      neighbors: neighborReader(graph, maxDegree, reader),
      ...(sign &&
        reader && {
          signs: pairReader({ ...graph, filter: { ...filter, sign } }, maxDegree, reader),
        }),
      ...(idProperty === undefined
        ? namingById(graph)
        : namingByProperty({ ...graph, filter: asked }, idProperty, catalog)),
      close: () => connection.close(),
    };
  } catch (error) {
    await connection.close();
    throw error;
  }
}
