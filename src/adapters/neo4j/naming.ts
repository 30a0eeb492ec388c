import { GraphsondeError } from '../../core/errors.js';
import { plainInteger } from '../../oracle/memory/names.js';
import type { RequestContext } from '../../oracle/types.js';
import { checkNames, splitScope, type Catalog } from './catalog.js';
import { exactNumber } from './conditions.js';
import { allHold, node, nodeTests, parametersOf, quote, seek } from './cypher.js';
import { readById, type Selection } from './graph.js';

/** The translation between node ids and users' names. */
export interface Naming {
  /** Those of the nodes that are in the graph. */
  namesOf(
    selection: Selection,
    ids: readonly number[],
    context?: RequestContext,
  ): Promise<Map<number, string>>;
  /** Those of the names that are in the graph. */
  idsOf(
    selection: Selection,
    names: readonly string[],
    context?: RequestContext,
  ): Promise<Map<string, number>>;
}

/** Vertices are named by their node ids. */
export const NAMING_BY_ID: Naming = {
  namesOf: (selection, ids, context) =>
    readById(
      selection,
      ids,
      { text: `${seek(selection.filter.nodes)} RETURN toFloat(i)`, ...context },
      (_, id) => String(id),
    ),
  async idsOf(selection, names, context) {
    const ids = names.flatMap((name) => plainInteger(name, 2 ** 53) ?? []);
    return new Map(
      [...(await this.namesOf(selection, ids, context))].map(([id, name]) => [name, id]),
    );
  },
};

/** One property that names nodes: all of them, or with a `scope` those of one label. */
interface Key {
  readonly scope: string | undefined;
  readonly property: string;
}

const INDEXES = `SHOW RANGE INDEXES YIELD entityType, labelsOrTypes, properties, state
  WHERE entityType = 'NODE' AND state = 'ONLINE' AND size(properties) = 1 RETURN labelsOrTypes[0], properties[0]`;

/** Vertices are named by properties. `onScan` is told when finding some took a scan. */
export function namingByProperty(
  given: readonly string[],
  catalog: Catalog,
  onScan: (property: string) => void,
): Naming {
  const keys: Key[] = given.map((name) => splitScope(name, catalog.labels, catalog));
  checkNames(
    catalog,
    'property',
    keys.map(({ property }) => property),
    'NEO4J_ID_PROPERTY',
  );
  // The first key that a node has, as its position and its value.
  const keyOf = `CASE ${keys.map(({ scope, property }, at) => `WHEN ${scope === undefined ? '' : `n:${quote(scope)} AND `}n.${quote(property)} IS NOT NULL THEN [${at}.0, ${textOf(`n.${quote(property)}`)}]`).join(' ')} END`;
  const nameIn = (found: unknown): string | undefined => {
    const [at, value] = (found ?? []) as [number?, (string | null)?];
    return value === null || value === undefined ? undefined : prefixOf(keys[at!]!) + value;
  };
  const shown = given.map((name) => JSON.stringify(name)).join(' or ');
  let indexes: Promise<[string, string][]> | undefined;

  /** Looks for the names under one key, among the nodes of some labels; without labels, among all. */
  async function search(
    { connection, filter }: Selection,
    key: Key,
    labels: readonly string[],
    names: readonly string[],
    context?: RequestContext,
  ): Promise<Match[]> {
    const prefix = prefixOf(key);
    const values = names
      .map((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : name))
      .flatMap(storedFormsOf);
    const match = (label: string[]): string =>
      `MATCH ${node('n', ...label)} WHERE n.${quote(key.property)} IN $values AND ${allHold(nodeTests('n', filter.nodes))} RETURN ${keyOf} AS key, toFloat(id(n)) AS id, labels(n)[0] AS label`;
    const text = (labels.length > 0 ? labels.map((label) => match([label])) : [match([])]).join(
      ' UNION ',
    );
    return connection.read(
      { text, parameters: { ...parametersOf(filter), values }, ...context },
      (row) => ({
        name: nameIn(row.get(0)),
        value: (row.get(0) as [number, string])[1],
        id: row.get(1) as number,
        label: row.get(2) as string | null,
      }),
    );
  }

  return {
    async namesOf(selection, ids, context) {
      const text = `${seek(selection.filter.nodes)} RETURN toFloat(i), ${keyOf}`;
      const names = await readById(selection, ids, { text, ...context }, (row) =>
        nameIn(row.get(1)),
      );
      const orStandIn = (id: number, name: string | undefined): string => {
        if (name !== undefined || context?.forDisplay) return name ?? `(node ${id})`;
        throw fault(
          `Node ${id} has no ${shown}. Repeat --id-property with the one that its label has`,
        );
      };
      return new Map([...names].map(([id, name]) => [id, orStandIn(id, name)]));
    },

    async idsOf(selection, names, context) {
      const { connection, filter } = selection;
      indexes ??= connection
        .read({ text: INDEXES, ...context }, (row) => [row.get(0), row.get(1)] as [string, string])
        .catch(() => []);
      const known = await indexes;
      const matches: Match[] = [];
      // Indexes are asked first, and only the names that they lack are looked for elsewhere.
      for (const indexed of [true, false]) {
        const found = new Set(matches.flatMap(({ name, value }) => [name, value]));
        const left = names.filter((name) => !found.has(name));
        for (const key of left.length > 0 ? keys : []) {
          const chosen = key.scope === undefined ? filter.nodes.labels : [key.scope];
          const hasIndex = (label: string): boolean =>
            known.some(([own, property]) => own === label && property === key.property);
          const labels = indexed
            ? (chosen.length > 0 ? chosen : catalog.labels).filter(hasIndex)
            : chosen.filter((label) => !hasIndex(label));
          if (labels.length === 0 && (indexed || chosen.length > 0)) continue;
          if (!indexed) onScan(key.property);
          for (const match of await search(selection, key, labels, left, context))
            matches.push(match);
        }
      }
      return pick(names, matches, keys);
    },
  };
}

interface Match {
  readonly name: string | undefined;
  /** The name without its label. */
  readonly value: string;
  readonly id: number;
  readonly label: string | null;
}

/** A name may leave out its label where that is not ambiguous. */
function pick(
  names: readonly string[],
  matches: readonly Match[],
  keys: readonly Key[],
): Map<string, number> {
  const index = (field: 'name' | 'value'): Map<string | undefined, Match[]> => {
    const by = new Map<string | undefined, Match[]>();
    for (const match of matches) by.set(match[field], [...(by.get(match[field]) ?? []), match]);
    return by;
  };
  const [byName, byValue] = [index('name'), index('value')];
  const ids = new Map<string, number>();
  for (const name of names) {
    const [first, ...others] = byName.get(name) ?? byValue.get(name) ?? [];
    const second = others.find(({ id }) => id !== first!.id);
    if (first && second) {
      const scoped = [first, second]
        .map(({ label }) => `--id-property ${label}.${keys[0]!.property}`)
        .join(' ');
      const fix =
        first.name !== second.name
          ? `. Write ${first.name} or ${second.name}`
          : first.label !== second.label
            ? `. Give ${scoped}, and write it as ${first.label}:${name}`
            : '';
      throw fault(`Two nodes have the name ${JSON.stringify(name)}${fix}`);
    }
    if (first) ids.set(name, first.id);
  }
  return ids;
}

function prefixOf({ scope }: Key): string {
  return scope === undefined ? '' : `${scope}:`;
}

/** The JavaScript driver stores 17 as the float 17.0, which is still named 17. */
function textOf(value: string): string {
  return `CASE WHEN ${value} IS :: FLOAT AND ${value} = toIntegerOrNull(${value}) THEN toString(toIntegerOrNull(${value})) ELSE toStringOrNull(${value}) END`;
}

/** In Cypher, the integer 17 equals the float 17.0. */
function storedFormsOf(name: string): (string | number | bigint)[] {
  return /^-?(0|[1-9]\d*)(\.\d+)?(E-?\d+)?$/.test(name) ? [name, exactNumber(name)] : [name];
}

function fault(what: string): GraphsondeError {
  return new GraphsondeError(
    'NEO4J_ID_PROPERTY',
    `${what}. Every node needs a name, a text or a number, that no other has.`,
  );
}
