/** Which part of the database is the graph. */
export interface Filter {
  readonly label: string | undefined;
  readonly types: readonly string[];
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

/** Seeks the nodes whose ids are in `$ids`, as `n`. */
export function seek(label: string | undefined): string {
  return `UNWIND $ids AS i MATCH ${node('n', label)} WHERE id(n) = i`;
}

// Numbers come back as floats: those are plain numbers under every integer setting of a driver.

export const CATALOG = `
  RETURN COLLECT { CALL db.labels() YIELD label RETURN label } AS labels,
    COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType } AS types,
    toFloat(COUNT { MATCH (n) }) AS nodes`;

/** For each label its count, lowest id and highest id: a few hits on the label lookup index. */
export function extents(labels: readonly string[]): string {
  const end = (label: string, order: string): string =>
    `COLLECT { MATCH ${node('n', label)} WITH n ORDER BY n ${order} LIMIT 1 RETURN toFloat(id(n)) }[0]`;
  const one = (label: string): string =>
    `RETURN toFloat(COUNT { MATCH ${node('n', label)} }) AS count, ${end(label, 'ASC')} AS low, ${end(label, 'DESC')} AS high`;
  return labels.map(one).join(' UNION ALL ');
}

export function scannedExtent(label: string | undefined): string {
  return `MATCH ${node('n', label)} RETURN toFloat(count(n)) AS count, toFloat(min(id(n))) AS low, toFloat(max(id(n))) AS high`;
}

export function allIds(label: string | undefined): string {
  return `MATCH ${node('n', label)} RETURN toFloat(id(n)) AS id`;
}

/**
 * One row for each node: its id and up to `$limit` far ends. An end without the label comes back as
 * -1, because filtering before the limit would let a hub be read to its end.
 */
export function neighborLists({ label, types }: Filter): string {
  const end =
    label === undefined
      ? 'toFloat(id(m))'
      : `CASE WHEN m:${quote(label)} THEN toFloat(id(m)) ELSE -1.0 END`;
  return `${seek(label)} RETURN toFloat(i) AS id, COLLECT { MATCH (n)-${relationship('', types)}-(m) RETURN ${end} LIMIT $limit } AS ends`;
}
