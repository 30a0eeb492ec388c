import { GraphsondeError, offer } from '../../core/errors.js';
import type { Connection } from './connection.js';
import { CATALOG, type Filter } from './cypher.js';

/** What the database holds, from its count store. */
export interface Catalog {
  readonly labels: readonly string[];
  readonly types: readonly string[];
  readonly properties: readonly string[];
  readonly nodes: number;
}

export async function readCatalog(connection: Connection, signal?: AbortSignal): Promise<Catalog> {
  const rows = await connection.read({ text: CATALOG, signal }, (row) => row.toObject() as Catalog);
  return rows[0]!;
}

/** Refuses a filter that would select nothing, before it can pass for an answer. */
export function checkFilter(
  catalog: Catalog,
  { label, types, sign }: Filter,
  database: string,
): void {
  const where = `The database ${JSON.stringify(database)} has no`;
  if (catalog.nodes === 0 || catalog.types.length === 0) {
    const missing = catalog.nodes === 0 ? 'nodes' : 'relationships';
    throw new GraphsondeError(
      'EMPTY_GRAPH',
      `${where} ${missing}. Check the URL and the database name.`,
    );
  }
  if (label !== undefined && !catalog.labels.includes(label)) {
    throw new GraphsondeError(
      'NEO4J_UNKNOWN_LABEL',
      `${where} node with the label ${JSON.stringify(label)}. ${offer(catalog.labels)}`,
    );
  }
  if (sign && 'property' in sign && !catalog.properties.includes(sign.property)) {
    throw new GraphsondeError(
      'NO_SIGNS',
      `${where} property ${JSON.stringify(sign.property)}. Say where the signs are with --positive-type and --negative-type, or with --sign-property. ${offer(catalog.properties)}`,
    );
  }
  const unknown = types.find((type) => !catalog.types.includes(type));
  if (unknown !== undefined) {
    throw new GraphsondeError(
      'NEO4J_UNKNOWN_TYPE',
      `${where} relationship of the type ${JSON.stringify(unknown)}. ${offer(catalog.types)}`,
    );
  }
}
