import { GraphsondeError } from '../../core/errors.js';
import { choicesIn, resolveOptions, type Resolved } from '../../core/options.js';
import { listOf } from '../../oracle/property-graph.js';
import {
  notExcludable,
  shapingDetails,
  SHARED_COUNT,
  skippedWarning,
} from '../../oracle/shaping.js';
import { SignReader } from '../../oracle/sign-reader.js';
import type { Oracle, SourceDescription } from '../../oracle/types.js';
import { valueReaderFor, WeightReader, type ValueReader } from '../../oracle/weight-reader.js';
import { checkNotEmpty, readCatalog, type Catalog } from './catalog.js';
import { Connection } from './connection.js';
import { readCounts } from './counts.js';
import { withCredentials } from './credentials.js';
import { ALL_NODES, type Filter } from './cypher.js';
import { findEdgeSlots } from './edge-slots.js';
import { filterOf, fitLabels } from './filter.js';
import { idsOf, type Selection } from './graph.js';
import { hubFinder, withoutHubs } from './hubs.js';
import { findIdSpace } from './id-space.js';
import { NAMING_BY_ID, namingByProperty, type Naming } from './naming.js';
import { degreeReader, neighborReader, pairReader } from './neighbors.js';
import { NEO4J_OPTIONS, type Neo4jOptions } from './options.js';
import { propertyReader } from './properties.js';
import { readSchema } from './schema.js';
import { throughReader } from './through.js';

export interface Neo4jOracle extends Oracle {
  /** Closes the driver, unless the caller gave one. */
  close(): Promise<void>;
}

/** Finding names without an index is only worth a warning in a database of this many nodes. */
const NOTABLE_SCAN = 100_000;
/** Edges without a weight are counted up to here. */
const MOST_NOTED = 100_000;

/**
 * A read-only oracle over a live Neo4j graph. Opening takes a few small queries and fixes the
 * range of node ids: open again to see nodes that were created later.
 */
export async function openNeo4j(options: Neo4jOptions): Promise<Neo4jOracle> {
  const given = resolveOptions('openNeo4j', NEO4J_OPTIONS, options);
  const reader = valueReaderFor(given);
  const resolved = await withCredentials(given, given.signal);
  const connection = new Connection(resolved);
  try {
    return { ...(await openOn(connection, resolved, reader)), close: () => connection.close() };
  } catch (error) {
    await connection.close();
    throw error;
  }
}

async function openOn(
  connection: Connection,
  options: Resolved<typeof NEO4J_OPTIONS>,
  reader: ValueReader | undefined,
): Promise<Oracle> {
  const { maxDegree, dropHubs, through, signal } = options;
  const catalog = await readCatalog(connection, signal);
  checkNotEmpty(catalog);
  const [scanned, unweighted, skipped] = [new Set<string>(), new Set<string>(), new Set<number>()];
  const idProperties = listOf(options.idProperty);
  const naming =
    idProperties.length === 0
      ? NAMING_BY_ID
      : namingByProperty(idProperties, catalog, (property) => scanned.add(property));
  const asked = filterOf(options, catalog);
  const fitted = await fitToCounts(connection, catalog, asked, signal);
  const selection = {
    connection,
    filter: await withExclusions({ connection, filter: fitted }, naming, options),
  };
  const findHubs =
    dropHubs === undefined ? undefined : hubFinder(selection, dropHubs, maxDegree, reader);
  const space = await findIdSpace(selection, catalog, findHubs, signal);
  if (space.vertexCount === 0)
    throw new GraphsondeError(
      'EMPTY_GRAPH',
      'No node passes the filters. Check their values, and that the labels have those properties.',
    );

  const { nodes } = selection.filter;
  // Checking a label costs half as much again, and is pointless where every node has it.
  const everyNode = space.vertexCount === catalog.nodes && !space.estimated;
  const graph = {
    connection,
    space,
    filter: everyNode ? { ...selection.filter, nodes: { ...nodes, labels: [] } } : selection.filter,
  };
  const oracle: Oracle = {
    slotCount: space.slotCount,
    vertexCount: space.vertexCount,
    ...(space.estimated && { vertexCountIsEstimate: true }),
    ...(fitted !== asked && { storedVertexCount: catalog.nodes }),
    canExclude: true,
    edgeCount: null,
    description: {
      kind: 'neo4j',
      sampling: space.sampling,
      details: detailsOf(options, fitted, catalog),
      warnings: space.warnings,
      choices: choicesIn(NEO4J_OPTIONS, options),
      temporaryNames: idProperties.length === 0,
    },
    laterWarnings: () => [
      ...(reader instanceof WeightReader ? reader.missing(unweighted.size, true) : []),
      ...skippedWarning(skipped.size, options, true),
      ...(catalog.nodes < NOTABLE_SCAN ? [] : [...scanned]).map(
        (property) =>
          `Finding nodes by ${JSON.stringify(property)} took a scan. An index on it, and --label, would spare that.`,
      ),
    ],
    schema: (context) => readSchema(connection, catalog, sourceWords(options), context?.signal),
    propertiesOf: propertyReader(graph, catalog),
    namesOf: async (slots, context) => {
      const names = await naming.namesOf(graph, idsOf(space, slots), context);
      return slots.map((slot) => names.get(space.idOf(slot)) ?? null);
    },
    slotsOf: async (names, context) => {
      const ids = await naming.idsOf(selection, names, context);
      return names
        .map((name) => space.slotOf(ids.get(name) ?? -1))
        .map((slot) => (slot < 0 ? null : slot));
    },
    ...(through === undefined
      ? {
          neighbors: neighborReader(
            graph,
            maxDegree,
            reader,
            (edge) => unweighted.size < MOST_NOTED && unweighted.add(edge),
          ),
          edgeSlots: (context) => findEdgeSlots(graph, catalog, context?.signal),
          degreeBounds: degreeReader(graph, maxDegree),
        }
      : {
          neighbors: throughReader(graph, maxDegree, options, (id) => skipped.add(id)),
          weights: SHARED_COUNT,
        }),
    ...(reader instanceof WeightReader && { weights: { name: reader.name, asked: true } }),
    ...(reader instanceof SignReader && {
      signs: pairReader(graph, maxDegree, reader),
      signDoubt: () => reader.doubt,
    }),
  };
  return findHubs && !space.exact ? withoutHubs(oracle, space, findHubs) : oracle;
}

/** The count store is only asked where it could change something. */
async function fitToCounts(
  connection: Connection,
  catalog: Catalog,
  filter: Filter,
  signal: AbortSignal | undefined,
): Promise<Filter> {
  const { nodes, types, farNodes } = filter;
  const infers = types.length > 0 || farNodes !== undefined;
  if (!infers && nodes.labels.length + nodes.excludedLabels.length === 0) return filter;
  if (catalog.labels.length < 2) return filter;
  const counts = await readCounts(
    connection,
    catalog,
    types.length > 0 ? types : catalog.types,
    signal,
  );
  return counts ? fitLabels(filter, counts, infers) : filter;
}

/** A name is looked for under the chosen labels, whatever the conditions. */
async function withExclusions(
  { connection, filter }: Selection,
  naming: Naming,
  { exclude = [], signal }: Neo4jOptions,
): Promise<Filter> {
  if (exclude.length === 0) return filter;
  const { nodes, farNodes } = filter;
  const labels = nodes.labels.length > 0 ? listOf(nodes.labels, farNodes?.labels) : [];
  const names = exclude.map(String);
  const ids = await naming.idsOf(
    { connection, filter: { ...filter, nodes: { ...ALL_NODES, labels } } },
    names,
    { signal },
  );
  const unknown = names.find((name) => !ids.has(name));
  if (unknown !== undefined) throw notExcludable(unknown);
  const excludedIds = [...ids.values()];
  return {
    ...filter,
    nodes: { ...nodes, excludedIds },
    ...(farNodes && { farNodes: { ...farNodes, excludedIds } }),
  };
}

function detailsOf(
  options: Resolved<typeof NEO4J_OPTIONS>,
  { nodes, types, value }: Filter,
  catalog: Catalog,
): SourceDescription['details'] {
  const [where, edgeWhere] = [options.where, options.edgeWhere].map((given) =>
    listOf(given).join(' and '),
  );
  return {
    database: catalog.database,
    label: nodes.labels.join(', ') || null,
    types: (types.length > 0 ? types : catalog.types).join(', '),
    idProperty: listOf(options.idProperty).join(', ') || null,
    ...(options.signs &&
      value &&
      ('property' in value
        ? { signProperty: value.property }
        : { negativeTypes: value.negativeTypes.join(', ') })),
    ...(where && { where }),
    ...(edgeWhere && { edgeWhere }),
    ...shapingDetails(options),
    maxDegree: options.maxDegree,
  };
}

/** How a command names this database, without credentials. */
function sourceWords({ url, credentials, database }: Neo4jOptions): string[] {
  const { protocol, host } = new URL(url ?? 'neo4j://host:7687');
  return [
    `${protocol}//${host}`,
    ...(credentials ? ['--credentials', credentials] : []),
    ...(database ? ['--database', database] : []),
  ];
}
