/** Which part of the database is the graph. */
export interface Filter {
  readonly label: string | undefined;
  readonly types: readonly string[];
  /** Where a relationship's sign is: in a property, or in whether its type is one of `$negative`. */
  readonly sign?: { readonly property: string } | { readonly negativeTypes: readonly string[] };
}

/**
 * A label, type or property name as Cypher text. They cannot be parameters without losing the
 * cheap plans. The server decodes unicode escapes inside backticks, so backslashes are escaped too.
 */
export function quote(name: string): string {
  return `\`${name.replaceAll('\\', '\\u005C').replaceAll('`', '``')}\``;
}

export function node(variable: string, label: string | undefined): string {
  return label === undefined ? `(${variable})` : `(${variable}:${quote(label)})`;
}

export function relationship(variable: string, types: readonly string[]): string {
  return types.length === 0 ? `[${variable}]` : `[${variable}:${types.map(quote).join('|')}]`;
}

/** Ids travel as floats, which hold them exactly and which the driver packs several times faster than integers. */
const EACH_ID = 'UNWIND $ids AS number WITH toInteger(number) AS i';

/** Seeks the nodes whose ids are in `$ids`, as `n`. */
export function seek(label: string | undefined): string {
  return `${EACH_ID} MATCH ${node('n', label)} WHERE id(n) = i`;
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

export function scannedExtent(label: string | undefined): string {
  return `MATCH ${node('n', label)} RETURN toFloat(count(n)) AS count, toFloat(min(id(n))) AS low, toFloat(max(id(n))) AS high`;
}

export function allIds(label: string | undefined): string {
  return `MATCH ${node('n', label)} RETURN toFloat(id(n)) AS id`;
}

/**
 * One row for each node: its id and up to `$limit` far ends, with their values if signed. An end
 * without the label comes back as -1, because filtering before the limit would read a hub to its end.
 */
export function neighborLists({ label, types, sign }: Filter): string {
  const end =
    label === undefined
      ? 'toFloat(id(m))'
      : `CASE WHEN m:${quote(label)} THEN toFloat(id(m)) ELSE -1.0 END`;
  return `${seek(label)} RETURN toFloat(i) AS id, COLLECT { MATCH (n)-${relationship('r', types)}-(m) RETURN ${sign ? `[${end}, ${valueOf(sign)}]` : end} LIMIT $limit } AS ends`;
}

/** Each node's relationships, counted. For a hub the count is stored, as long as the far end has no label. */
export function relationshipCounts({ label, types }: Filter): string {
  return `${seek(label)} RETURN toFloat(i), toFloat(COUNT { MATCH (n)-${relationship('', types)}-() })`;
}

/**
 * Each node's labels, and its values of `$properties` as lists of text. The server does the
 * converting, so that the driver's integer settings make no difference.
 */
export function nodeProperties({ label }: Filter): string {
  return `${seek(label)} RETURN toFloat(i), labels(n), [name IN $properties | toStringList(coalesce([] + n[name], []))]`;
}

/**
 * The values of the relationships between each pair. Seeking the ends in separate clauses lets the
 * server expand from the one of lower degree; a single pattern would read a hub's whole list.
 */
export function pairValues({ label, types, sign }: Required<Filter>): string {
  return `UNWIND range(0, size($sources) - 1) AS row WITH row, $sources[row] AS source, $targets[row] AS target
    MATCH ${node('a', label)} WHERE id(a) = source MATCH ${node('b', label)} WHERE id(b) = target
    RETURN toFloat(row), COLLECT { MATCH (a)-${relationship('r', types)}-(b) RETURN [${valueOf(sign)}] LIMIT $limit }`;
}

/** Like `extents`, for relationship types. */
export function relationshipExtents(types: readonly string[]): string {
  return types.map((type) => extentOf(`()-${relationship('x', [type])}->()`)).join(' UNION ALL ');
}

/** The ends of the relationships in `$ids`. Of parallel ones only the first counts, so pairs are uniform. */
export function relationshipEnds({ label, types, sign }: Filter): string {
  const signed = (variable: string): string =>
    sign && 'property' in sign ? ` AND ${variable}.${quote(sign.property)} IS NOT NULL` : '';
  return `${EACH_ID} MATCH ${node('a', label)}-${relationship('r', types)}->${node('b', label)}
    WHERE id(r) = i${signed('r')} WITH i, a, b
    WHERE a <> b AND NOT EXISTS { MATCH (a)-${relationship('s', types)}-(b) WHERE id(s) < i${signed('s')} }
    RETURN toFloat(i), toFloat(id(a)), toFloat(id(b))`;
}

export function signParameters({ sign }: Filter): Record<string, unknown> {
  return sign && 'negativeTypes' in sign ? { negative: sign.negativeTypes } : {};
}

function valueOf(sign: NonNullable<Filter['sign']>): string {
  return 'property' in sign ? `r.${quote(sign.property)}` : 'NOT type(r) IN $negative';
}

/** The lists get names of their own, as a subquery inside an expression would not show in the plan. */
function extentOf(pattern: string): string {
  const end = (order: string): string =>
    `COLLECT { MATCH ${pattern} WITH x ORDER BY x ${order} LIMIT 1 RETURN toFloat(id(x)) }`;
  return `WITH ${end('ASC')} AS lows, ${end('DESC')} AS highs
    RETURN toFloat(COUNT { MATCH ${pattern} }) AS count, lows[0] AS low, highs[0] AS high`;
}
