import { shellLine } from '../../core/words.js';
import { patternOf } from '../../oracle/property-graph.js';
import type { GraphSchema } from '../../oracle/types.js';
import type { Catalog } from './catalog.js';
import type { Connection } from './connection.js';
import { labelsAt, readCounts, type Counts } from './counts.js';
import { node, relationship } from './cypher.js';

/** Nodes of each label, and relationships of each type, whose properties are looked at. */
const SAMPLE = 50;
/** Only the largest labels and types are sampled, as each takes a query part of its own. */
const MOST_SAMPLED = 30;
const MOST_SUGGESTED_TYPES = 4;
const NAME_KEYS = ['name', 'title', 'code', 'id', 'key', 'uuid'];
const SIGN_KEY = /^(sign|rating|polarity|sentiment|trust|vote|stars)$/i;
const WEIGHT_KEY = /weight|count|amount|strength|score|quantity|similarity|times/i;

/** The labels and types from the count store, with the property keys of a few of each. `source` are the words that name the database in a command. */
export async function readSchema(
  connection: Connection,
  catalog: Catalog,
  source: readonly string[],
  signal: AbortSignal | undefined,
): Promise<GraphSchema> {
  const counts = await readCounts(connection, catalog, catalog.types, signal);
  if (!counts) return { labels: [], types: [], suggestions: [] };
  const labels = [...counts.labels].map(([name, count]) => ({ name, count })).sort(largestFirst);
  const types = [...counts.types]
    .map(([name, type]) => ({ name, ...type }))
    .filter(({ count }) => count > 0)
    .sort(largestFirst);
  const nodeKeys = await sampleKeys(
    connection,
    labels.map(({ name }) => node('x', name)),
    signal,
  );
  const edgeKeys = await sampleKeys(
    connection,
    types.map(({ name }) => `()-${relationship('x', [name])}->()`),
    signal,
  );
  const schema = {
    labels: labels.map((label, at) => ({ ...label, properties: nodeKeys[at] ?? [] })),
    types: types.map((type, at) => ({ ...type, properties: edgeKeys[at] ?? [] })),
  };
  return { ...schema, suggestions: suggest(schema, counts, source) };
}

function largestFirst(
  a: { name: string; count: number },
  b: { name: string; count: number },
): number {
  return b.count - a.count || (a.name < b.name ? -1 : 1);
}

/** Nothing where that would take a scan, because a lookup index was dropped. */
async function sampleKeys(
  connection: Connection,
  patterns: readonly string[],
  signal: AbortSignal | undefined,
): Promise<string[][]> {
  const text = patterns
    .slice(0, MOST_SAMPLED)
    .map(
      (pattern) =>
        `MATCH ${pattern} WITH x LIMIT ${SAMPLE} UNWIND keys(x) AS key RETURN collect(DISTINCT key) AS keys`,
    )
    .join(' UNION ALL ');
  if (
    !text ||
    (await connection.operators({ text, signal })).some((name) =>
      /All(Nodes|Relationships)Scan/.test(name),
    )
  )
    return [];
  return connection.read({ text, signal }, (row) => (row.get(0) as string[]).sort());
}

function suggest(
  { labels, types }: Omit<GraphSchema, 'suggestions'>,
  counts: Counts,
  source: readonly string[],
): GraphSchema['suggestions'] {
  const line = (
    command: string,
    purpose: string,
    ...flags: string[]
  ): GraphSchema['suggestions'][number] => ({
    command: shellLine(['graphsonde', command, ...source, ...flags]),
    purpose,
  });
  const naming = (label: string): string[] => {
    const key = NAME_KEYS.find((name) =>
      labels.find((one) => one.name === label)?.properties.includes(name),
    );
    return key ? ['--id-property', key] : [];
  };
  const each = types.slice(0, MOST_SUGGESTED_TYPES).flatMap((type) => {
    const [from, to] = (['from', 'to'] as const).map(
      (side) => labelsAt(side, type, counts)?.sort((a, b) => type[side][b]! - type[side][a]!)[0],
    );
    const only = types.length > 1 ? ['--type', type.name] : [];
    const sign = type.properties.find((name) => SIGN_KEY.test(name));
    const weight = type.properties.find((name) => WEIGHT_KEY.test(name));
    const twoSided = from && to && !Object.keys(type.from).some((label) => label in type.to);
    // Where each has one relationship, sharing it only restates a category.
    const projections = twoSided
      ? [
          [to, from],
          [from, to],
        ].filter(
          ([own, shared]) =>
            type.count > counts.labels.get(own!)! && type.count > counts.labels.get(shared!)!,
        )
      : [];
    return [
      ...(twoSided && projections.length === 0
        ? []
        : [
            line(
              'audit',
              patternOf(type.name, type),
              ...only,
              ...(from && from === to ? naming(from) : []),
            ),
          ]),
      ...projections.map(([own, shared]) =>
        line(
          'audit',
          `${own} nodes, linked by each ${shared} that they share`,
          '--label',
          own!,
          '--through',
          shared!,
          ...only,
          ...naming(own!),
        ),
      ),
      ...(weight
        ? [line('communities', `${type.name}, weighted by ${weight}`, ...only, '--weight', weight)]
        : []),
      ...(sign
        ? [
            line(
              'balance',
              `${type.name}, signed by ${sign}`,
              ...only,
              '--sign-property',
              sign,
              '--tolerance',
              '0.2',
            ),
          ]
        : []),
    ];
  });
  return types.length > 1 || each.length === 0
    ? [line('audit', 'everything together'), ...each]
    : each;
}
