import { resolveOptions } from '../../core/options.js';
import { SignReader } from '../../oracle/sign-reader.js';
import type { Oracle } from '../../oracle/types.js';
import { checkFilter, readCatalog } from './catalog.js';
import { Connection } from './connection.js';
import { findEdgeSlots } from './edge-slots.js';
import { filterOf } from './filter.js';
import { findIdSpace } from './id-space.js';
import { namingById, namingByProperty } from './naming.js';
import { degreeReader, neighborReader, pairReader } from './neighbors.js';
import { NEO4J_OPTIONS, type Neo4jOptions } from './options.js';
import { propertyReader } from './properties.js';

export interface Neo4jOracle extends Oracle {
  /** Closes the driver, unless the caller gave one. */
  close(): Promise<void>;
}

/**
 * A read-only oracle over a live Neo4j graph. Opening takes a few small queries and fixes the
 * range of node ids: open again to see nodes that were created later.
 */
export async function openNeo4j(options: Neo4jOptions): Promise<Neo4jOracle> {
  const resolved = resolveOptions('openNeo4j', NEO4J_OPTIONS, options);
  const { label, idProperty, maxDegree, signs, signal } = resolved;
  const reader = signs && new SignReader(signs);
  const asked = filterOf(label, resolved.types, signs);
  const { types, sign } = asked;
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
