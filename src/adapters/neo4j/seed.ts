import neo4j from 'neo4j-driver';
import { isObject } from '../../io/json.js';
import { listOf } from '../../oracle/property-graph.js';
import type { StreamSettings } from '../../streaming/options.js';
import type { Seed } from '../../streaming/seed.js';
import { checkNames, readCatalog } from './catalog.js';
import { Connection } from './connection.js';
import { relationshipExtents } from './cypher.js';
import { MOST_TOKENS, readExtents, seekExtents, spanOf, type Extent } from './extents.js';
import type { ConnectionOptions } from './options.js';

/** Relationship ids that one query asks for. */
const PAGE = 10_000;

/**
 * Every relationship of the chosen types, as the change event that would have created it. It reads
 * them by id, a page at a time, so that no query is long.
 */
export function neo4jSeed(login: ConnectionOptions, settings: StreamSettings): Seed {
  const { signs, weight, fields } = settings;
  const types = settings.types ?? listOf(signs?.positiveTypes, signs?.negativeTypes);
  const keys = listOf(settings.idProperty).flatMap((name) => [name, name.replace(/^[^.]*\./, '')]);
  const property = weight ?? fields?.sign ?? 'sign';
  return {
    // Whatever the topic has lost by then, the database has.
    takenAt: Number.MAX_SAFE_INTEGER,
    async *records(identity = 'neo4j', signal) {
      const idOf = (variable: string): string =>
        identity === 'neo4j-streams' ? `toString(id(${variable}))` : `elementId(${variable})`;
      const end = (node: string): string =>
        `[${idOf(node)}, labels(${node}), [key IN $keys | ${node}[key]]]`;
      const text = `UNWIND range($from, $to) AS i MATCH (a)-[r]->(b) WHERE id(r) = i AND (size($types) = 0 OR type(r) IN $types)
        RETURN ${idOf('r')}, type(r), ${end('a')}, ${end('b')}, r[$property]`;
      const endOf = ([elementId, labels, values]: [string, string[], unknown[]]): object => ({
        elementId,
        labels,
        keys: { all: [Object.fromEntries(keys.map((key, at) => [key, plainValue(values[at])]))] },
      });
      const connection = new Connection(login);
      try {
        const catalog = await readCatalog(connection, signal);
        checkNames(catalog, 'type', types);
        const { low, high } = await rangeOf(
          connection,
          types.length > 0 ? types : catalog.types,
          signal,
        );
        for (let from = low; from <= high; from += PAGE) {
          const parameters = {
            from: BigInt(from),
            to: BigInt(Math.min(high, from + PAGE - 1)),
            types,
            keys,
            property,
          };
          yield await connection.read({ text, parameters, signal }, (row) => ({
            // Events from another producer do not know Neo4j's ids, and find an edge by its ends.
            elementId: identity.startsWith('neo4j') ? row.get(0) : null,
            eventType: 'r',
            operation: 'c',
            type: row.get(1),
            start: endOf(row.get(2)),
            end: endOf(row.get(3)),
            state: { after: { properties: { [property]: plainValue(row.get(4)) } } },
          }));
        }
      } finally {
        await connection.close();
      }
    },
  };
}

async function rangeOf(
  connection: Connection,
  types: readonly string[],
  signal: AbortSignal | undefined,
): Promise<Extent> {
  if (types.length === 0) return spanOf([]);
  const scan =
    'MATCH ()-[r]->() RETURN toFloat(count(r)) AS count, toFloat(min(id(r))) AS low, toFloat(max(id(r))) AS high';
  const sought =
    types.length <= MOST_TOKENS &&
    (await seekExtents(connection, relationshipExtents(types), signal));
  return spanOf(sought || (await readExtents(connection, scan, signal)));
}

function plainValue(stored: unknown): unknown {
  if (neo4j.isInt(stored)) return stored.inSafeRange() ? stored.toNumber() : stored.toBigInt();
  return isObject(stored) ? String(stored) : stored;
}
