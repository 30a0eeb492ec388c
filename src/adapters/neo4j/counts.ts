import type { GraphsondeError } from '../../core/errors.js';
import { listOf } from '../../oracle/property-graph.js';
import type { Catalog } from './catalog.js';
import type { Connection } from './connection.js';
import { node, relationship } from './cypher.js';

/** What the count store knows of one relationship type: its total, and the same by the label of each end. */
export interface TypeCounts {
  readonly count: number;
  readonly from: Record<string, number>;
  readonly to: Record<string, number>;
}

export interface Counts {
  readonly labels: ReadonlyMap<string, number>;
  readonly types: ReadonlyMap<string, TypeCounts>;
}

interface Entry {
  readonly label?: string | null;
  readonly type?: string | null;
  readonly from?: string | null;
  readonly to?: string | null;
  readonly count: number;
}

/** Asking for each count by itself takes too long to plan beyond this many. */
const MOST_ASKED = 600;

const ALL_COUNTS = `CALL db.stats.retrieve('GRAPH COUNTS') YIELD data
  UNWIND data.nodes + data.relationships AS one
  RETURN one.label AS label, one.relationshipType AS type, one.startLabel AS from, one.endLabel AS to, toFloat(one.count) AS count`;

/** Undefined if the user may not call the procedure, and there are too many to ask for one by one. */
export async function readCounts(
  connection: Connection,
  { labels }: Catalog,
  types: readonly string[],
  signal: AbortSignal | undefined,
): Promise<Counts | undefined> {
  const entries = await connection
    .read({ text: ALL_COUNTS, signal }, (row) => row.toObject() as Entry)
    .catch((error: GraphsondeError) => {
      if (error.code !== 'NEO4J_AUTH' && error.code !== 'NEO4J_QUERY') throw error;
      return askEach(connection, labels, types, signal);
    });
  if (!entries) return undefined;
  const countsOf = (type: string): TypeCounts => {
    const own = entries.filter((entry) => entry.type === type && entry.count > 0);
    const by = (side: 'from' | 'to'): Record<string, number> =>
      Object.fromEntries(own.flatMap((entry) => (entry[side] ? [[entry[side], entry.count]] : [])));
    return {
      count: own.find(({ from, to }) => !from && !to)?.count ?? 0,
      from: by('from'),
      to: by('to'),
    };
  };
  return {
    labels: new Map(
      entries.flatMap(({ label, count }) => (label && count > 0 ? [[label, count]] : [])),
    ),
    types: new Map(types.map((type) => [type, countsOf(type)])),
  };
}

async function askEach(
  connection: Connection,
  labels: readonly string[],
  types: readonly string[],
  signal: AbortSignal | undefined,
): Promise<Entry[] | undefined> {
  const asked: Omit<Entry, 'count'>[] = [
    ...labels.map((label) => ({ label })),
    ...types.flatMap((type) => [
      { type },
      ...labels.flatMap((label) => [
        { type, from: label },
        { type, to: label },
      ]),
    ]),
  ];
  if (asked.length > MOST_ASKED) return undefined;
  const patterns = asked.map(({ label, type, from, to }) =>
    type
      ? `${node('', ...listOf(from ?? []))}-${relationship('', [type])}->${node('', ...listOf(to ?? []))}`
      : node('', label!),
  );
  const text = patterns
    .map(
      (pattern, at) =>
        `MATCH ${pattern} WITH count(*) AS count RETURN ${at}.0 AS at, toFloat(count) AS count`,
    )
    .join(' UNION ALL ');
  return connection.read({ text, signal }, (row) => ({
    ...asked[row.get(0) as number],
    count: row.get(1) as number,
  }));
}

/** The fewest labels that hold one end of all these relationships; null if some such end has no label. */
export function labelsAt(side: 'from' | 'to', type: TypeCounts, counts: Counts): string[] | null {
  const found = Object.entries(type[side]);
  const covering = found.filter(([, count]) => count === type.count).map(([label]) => label);
  if (covering.length > 0)
    return covering.sort((a, b) => counts.labels.get(a)! - counts.labels.get(b)!).slice(0, 1);
  return found.reduce((sum, [, count]) => sum + count, 0) >= type.count
    ? found.map(([label]) => label)
    : null;
}
