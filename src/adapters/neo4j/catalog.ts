import { GraphsondeError, offerInstead, type ErrorCode } from '../../core/errors.js';
import type { Connection } from './connection.js';
import { CATALOG } from './cypher.js';

/** What the database holds, from its count store. */
export interface Catalog {
  readonly database: string;
  readonly labels: readonly string[];
  readonly types: readonly string[];
  readonly properties: readonly string[];
  readonly nodes: number;
}

export async function readCatalog(connection: Connection, signal?: AbortSignal): Promise<Catalog> {
  const rows = await connection.read({ text: CATALOG, signal }, (row) => row.toObject() as Catalog);
  return { ...rows[0]!, database: connection.database ?? '' };
}

/** Splits "Label.property" where that is not itself a property. `scopes` are the labels or the types. */
export function splitScope(
  name: string,
  scopes: readonly string[],
  { properties }: Catalog,
): { scope: string | undefined; property: string } {
  const scope = properties.includes(name)
    ? undefined
    : scopes.find((one) => name.startsWith(`${one}.`));
  return { scope, property: scope === undefined ? name : name.slice(scope.length + 1) };
}

/** Refuses a name that the database lacks, before it can pass for an answer. */
export function checkNames(
  { database, labels, types, properties }: Catalog,
  kind: 'label' | 'type' | 'property',
  names: readonly string[],
  code: ErrorCode = (
    {
      label: 'NEO4J_UNKNOWN_LABEL',
      type: 'NEO4J_UNKNOWN_TYPE',
      property: 'NEO4J_UNKNOWN_PROPERTY',
    } as const
  )[kind],
  advice: string = '',
): void {
  const known = { label: labels, type: types, property: properties }[kind];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const what = {
    label: 'node with the label',
    type: 'relationship of the type',
    property: 'property',
  }[kind];
  const fix = known.length > 0 ? offerInstead(unknown, known) : 'It has none at all.';
  throw new GraphsondeError(
    code,
    `The database ${JSON.stringify(database)} has no ${what} ${JSON.stringify(unknown)}. ${advice}${fix}`,
  );
}

export function checkNotEmpty({ database, nodes, types }: Catalog): void {
  if (nodes > 0 && types.length > 0) return;
  throw new GraphsondeError(
    'EMPTY_GRAPH',
    `The database ${JSON.stringify(database)} has no ${nodes === 0 ? 'nodes' : 'relationships'}. Check the URL and the database name.`,
  );
}
