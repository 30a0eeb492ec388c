import type { Connection } from './connection.js';

/** How many nodes or relationships there are of one kind, and their lowest and highest id. */
export interface Extent {
  readonly count: number;
  readonly low: number;
  readonly high: number;
}

/** Beyond this many labels or types, planning one seek for each takes too long. */
export const MOST_TOKENS = 200;

export function readExtents(
  connection: Connection,
  text: string,
  signal: AbortSignal | undefined,
): Promise<Extent[]> {
  return connection.read({ text, signal }, (row) => row.toObject() as Extent);
}

/** The extents that are not empty, or null if the query would scan because a lookup index was dropped. */
export async function seekExtents(
  connection: Connection,
  text: string,
  signal: AbortSignal | undefined,
): Promise<Extent[] | null> {
  const operators = await connection.operators({ text, signal });
  if (operators.some((name) => /^Top|All(Nodes|Relationships)Scan/.test(name))) return null;
  return (await readExtents(connection, text, signal)).filter(({ count }) => count > 0);
}

export function spanOf(extents: readonly Extent[]): Extent {
  return {
    count: extents.reduce((sum, { count }) => sum + count, 0),
    low: Math.min(...extents.map(({ low }) => low)),
    high: Math.max(...extents.map(({ high }) => high)),
  };
}
