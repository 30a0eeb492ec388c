import type { Condition } from './conditions.js';

/** Which nodes count. With nothing set, all do. */
export interface NodeFilter {
  /** Any of these. */
  readonly labels: readonly string[];
  readonly excludedLabels: readonly string[];
  readonly conditions: readonly Condition[];
  readonly excludedIds: readonly number[];
}

/** Which part of the database is the graph. */
export interface Filter {
  readonly nodes: NodeFilter;
  /** For the far end of a relationship, where that is another kind of node. */
  readonly farNodes?: NodeFilter;
  /** All, if empty. */
  readonly types: readonly string[];
  readonly conditions: readonly Condition[];
  /** Where a relationship's sign or weight is: in a property, or in whether its type is one of `$negative`. */
  readonly value?:
    { readonly property: string } | { readonly negativeTypes: readonly string[] } | undefined;
}

export const ALL_NODES: NodeFilter = {
  labels: [],
  excludedLabels: [],
  conditions: [],
  excludedIds: [],
};

/**
 * A label, type or property name as Cypher text. They cannot be parameters without losing the
 * cheap plans. The server decodes unicode escapes inside backticks, so backslashes are escaped too.
 */
export function quote(name: string): string {
  return `\`${name.replaceAll('\\', '\\u005C').replaceAll('`', '``')}\``;
}

export function node(variable: string, ...labels: readonly string[]): string {
  return labels.length === 0 ? `(${variable})` : `(${variable}:${labels.map(quote).join('|')})`;
}

function conditionTests(variable: string, conditions: readonly Condition[]): string[] {
  return conditions.map(({ scope, property, test }) => {
    const holds = test(`${variable}.${quote(property)}`);
    return scope === undefined ? holds : `(NOT ${variable}:${quote(scope)} OR ${holds})`;
  });
}

export function nodeTests(
  variable: string,
  { labels, excludedLabels, conditions, excludedIds }: NodeFilter,
): string[] {
  const hasAny = (some: readonly string[]): string =>
    `(${some.map((label) => `${variable}:${quote(label)}`).join(' OR ')})`;
  return [
    ...(labels.length > 0 ? [hasAny(labels)] : []),
    ...(excludedLabels.length > 0 ? [`NOT ${hasAny(excludedLabels)}`] : []),
    ...conditionTests(variable, conditions),
    ...(excludedIds.length > 0 ? [`NOT id(${variable}) IN $excluded`] : []),
  ];
}

/** Whether all tests hold, in a form for which the planner will not trade a seek by id for an index or a scan. */
export function allHold(tests: readonly string[]): string {
  return tests.length === 0 ? 'true' : `CASE WHEN ${tests.join(' AND ')} THEN true ELSE false END`;
}

/** What every query on this graph is given. */
export function parametersOf({
  nodes,
  farNodes = ALL_NODES,
  conditions,
  value,
}: Filter): Record<string, unknown> {
  return Object.assign(
    {},
    ...[...nodes.conditions, ...farNodes.conditions, ...conditions].map((one) => one.parameters),
    nodes.excludedIds.length > 0 && { excluded: nodes.excludedIds.map(BigInt) },
    value && 'negativeTypes' in value && { negative: value.negativeTypes },
  );
}

export function relationship(variable: string, types: readonly string[]): string {
  return types.length === 0 ? `[${variable}]` : `[${variable}:${types.map(quote).join('|')}]`;
}

/** Ids travel as floats, which hold them exactly and which the driver packs several times faster than integers. */
const EACH_ID = 'UNWIND $ids AS number WITH toInteger(number) AS i';

/** Seeks the nodes whose ids are in `$ids`, as `n`. */
export function seek(nodes: NodeFilter): string {
  return `${EACH_ID} MATCH (n) WHERE id(n) = i AND ${allHold(nodeTests('n', nodes))}`;
}

// Numbers come back as floats: those are plain numbers under every integer setting of a driver.

export const CATALOG = `
  RETURN COLLECT { CALL db.labels() YIELD label RETURN label } AS labels,
    COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType } AS types,
    COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey } AS properties,
    toFloat(COUNT { MATCH (n) }) AS nodes`;

/** For each label its count, lowest id and highest id: a few hits on the label lookup index. */
export function extents(labels: readonly string[]): string {
  return labels.map((label) => extentOf(node('x', label))).join(' UNION ALL ');
}

export function scannedExtent(labels: readonly string[]): string {
  return `MATCH ${node('n', ...labels)}
    RETURN toFloat(count(n)) AS count, toFloat(min(id(n))) AS low, toFloat(max(id(n))) AS high`;
}

/** It uses an index on a condition's property where there is one. */
export function allIds(nodes: NodeFilter): string {
  const tests = nodeTests('n', { ...nodes, labels: [] });
  return `MATCH ${node('n', ...nodes.labels)} WHERE ${tests.join(' AND ') || 'true'} RETURN toFloat(id(n)) AS id LIMIT $most`;
}

/** Those of `$ids` that have one of the labels: how many of them each has, and whether it passes the rest of the filter. */
export function probe(nodes: NodeFilter): string {
  const count = nodes.labels.map((label) => `CASE WHEN n:${quote(label)} THEN 1.0 ELSE 0.0 END`);
  return `${seek({ ...ALL_NODES, labels: nodes.labels })}
    RETURN toFloat(i), ${count.join(' + ') || '1.0'}, ${allHold(nodeTests('n', { ...nodes, labels: [] }))}`;
}

/**
 * One row for each node: its id and up to `$limit` far ends, with their values if they have any. An end
 * that is filtered out comes back as -1, because filtering before the limit would read a hub to its end.
 */
export function neighborLists({
  nodes,
  farNodes = nodes,
  types,
  conditions,
  value,
}: Filter): string {
  const tests = [...conditionTests('r', conditions), ...nodeTests('m', farNodes)];
  const end =
    tests.length === 0
      ? 'toFloat(id(m))'
      : `CASE WHEN ${tests.join(' AND ')} THEN toFloat(id(m)) ELSE -1.0 END`;
  return `${seek(nodes)}
    RETURN toFloat(i) AS id, COLLECT {
      MATCH (n)-${relationship('r', types)}-(m) RETURN ${value ? `[${end}, ${valueOf(value)}]` : end} LIMIT $limit
    } AS ends`;
}

/** Each node's relationships, counted. For a hub the count is stored, as long as the far end has no filter. */
export function relationshipCounts({ types }: Filter): string {
  return `${seek(ALL_NODES)} RETURN toFloat(i), toFloat(COUNT { MATCH (n)-${relationship('', types)}-() })`;
}

/**
 * Each node's labels, and its values of `$properties` as lists of text. The server does the
 * converting, so that the driver's integer settings make no difference.
 */
export function nodeProperties({ nodes }: Filter): string {
  return `${seek(nodes)} RETURN toFloat(i), labels(n),
    [name IN $properties | toStringList(coalesce([] + n[name], []))]`;
}

/**
 * The values of the relationships between each pair. Seeking the ends in separate clauses lets the
 * server expand from the one of lower degree; a single pattern would read a hub's whole list.
 */
export function pairValues({ nodes, types, conditions, value }: Filter): string {
  return `UNWIND range(0, size($sources) - 1) AS row
    WITH row, $sources[row] AS source, $targets[row] AS target
    MATCH (a) WHERE id(a) = source AND ${allHold(nodeTests('a', nodes))}
    MATCH (b) WHERE id(b) = target AND ${allHold(nodeTests('b', nodes))}
    RETURN toFloat(row), COLLECT {
      MATCH (a)-${relationship('r', types)}-(b) WHERE ${allHold(conditionTests('r', conditions))}
      RETURN [${valueOf(value!)}] LIMIT $limit
    }`;
}

/** Like `extents`, for relationship types. */
export function relationshipExtents(types: readonly string[]): string {
  return types.map((type) => extentOf(`()-${relationship('x', [type])}->()`)).join(' UNION ALL ');
}

/** The ends of the relationships in `$ids`. Of parallel ones only the first counts, so pairs are uniform. */
export function relationshipEnds({ nodes, types, conditions, value }: Filter): string {
  const counts = (variable: string): string[] => [
    ...conditionTests(variable, conditions),
    ...(value && 'property' in value ? [`${variable}.${quote(value.property)} IS NOT NULL`] : []),
  ];
  return `${EACH_ID} MATCH (a)-${relationship('r', types)}->(b)
    WHERE id(r) = i AND ${allHold([...counts('r'), ...nodeTests('a', nodes), ...nodeTests('b', nodes)])}
    WITH i, a, b
    WHERE a <> b AND NOT EXISTS { MATCH (a)-${relationship('s', types)}-(b) WHERE id(s) < i AND ${allHold(counts('s'))} }
    RETURN toFloat(i), toFloat(id(a)), toFloat(id(b))`;
}

function valueOf(value: NonNullable<Filter['value']>): string {
  return 'property' in value ? `r.${quote(value.property)}` : 'NOT type(r) IN $negative';
}

/** The lists get names of their own, as a subquery inside an expression would not show in the plan. */
function extentOf(pattern: string): string {
  const end = (order: string): string =>
    `COLLECT { MATCH ${pattern} WITH x ORDER BY x ${order} LIMIT 1 RETURN toFloat(id(x)) }`;
  return `WITH ${end('ASC')} AS lows, ${end('DESC')} AS highs
    RETURN toFloat(COUNT { MATCH ${pattern} }) AS count, lows[0] AS low, highs[0] AS high`;
}
