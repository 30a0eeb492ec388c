import type { Random } from '../../core/random.js';
import type { LocalPageRank } from '../local/page-rank.js';
import { leiden } from '../network-analysis.js';
import { solve } from '../spectral/eigenpairs.js';
import { VERDICT } from '../tuning.js';
import { majorityLabels, type Labelling } from './placement.js';

/** For each two searches, the vertices that they alone have seen. */
export type Overlaps = readonly Float64Array[];

const NOBODY = -1;
const SEVERAL = -2;

/**
 * Communities that are far too large to read show in the searches' overlaps: those in the same one see
 * some of the same vertices, like the walks of `clusters`. Hubs, which all of them see, are left out.
 * So is what two searches have both read, as one such overlap would count many times.
 */
export function overlapsOf(searches: readonly LocalPageRank[]): Overlaps {
  const { graph } = searches[0]!;
  const readBy = new Int32Array(graph.size).fill(NOBODY);
  searches.forEach(({ region }, search) => {
    for (const vertex of region.vertices)
      readBy[vertex] = readBy[vertex] === NOBODY ? search : SEVERAL;
  });
  const first = new Int32Array(graph.size).fill(NOBODY);
  const second = new Int32Array(graph.size).fill(NOBODY);
  searches.forEach(({ region }, search) => {
    for (const vertex of region.vertices.filter((one) => readBy[one] === search)) {
      for (const other of graph.strongNeighborsOf(vertex)) {
        if (readBy[other] !== NOBODY || first[other] === search || second[other] === search)
          continue;
        if (first[other] === NOBODY) first[other] = search;
        else second[other] = second[other] === NOBODY ? search : SEVERAL;
      }
    }
  });
  const overlaps = searches.map(() => new Float64Array(searches.length));
  second.forEach((b, vertex) => {
    if (b < 0) return;
    overlaps[first[vertex]!]![b]!++;
    overlaps[b]![first[vertex]!]!++;
  });
  return overlaps;
}

/** Whether the searches fall into groups that overlap more than they would in a random graph. */
export function standOut(overlaps: Overlaps): boolean {
  const sums = overlaps.map((row) => row.reduce((sum, count) => sum + count, 0));
  // No search overlaps with itself, so the expected counts are fitted to the sums without a diagonal.
  let reach = sums.map(Math.sqrt);
  for (let round = 0; round < 50; round++) {
    const total = reach.reduce((sum, own) => sum + own, 0);
    reach = reach.map((own, a) => Math.sqrt((own * sums[a]!) / (total - own || 1)));
  }
  // Adding 1 keeps a single shared vertex from standing out where almost none is expected.
  const residuals = overlaps.map((row, a) =>
    Array.from(row, (count, b) =>
      a === b ? 0 : (count - reach[a]! * reach[b]!) / Math.sqrt(1 + reach[a]! * reach[b]!),
    ),
  );
  const values = solve(residuals).map(({ value }) => value);
  return values[0]! > -VERDICT.overlapRatio * values.at(-1)!;
}

/** Leiden groups the searches by their overlaps. Each seen vertex then takes the group with most links to it. */
export async function labelByOverlap(
  searches: readonly LocalPageRank[],
  overlaps: Overlaps,
  random: Random,
  yieldToEvents: () => Promise<void>,
): Promise<Labelling> {
  const rows = overlaps.map((row) => [...row.keys()].filter((other) => row[other]! > 0));
  let end = 0;
  const groups = await leiden(
    {
      offsets: Uint32Array.from([0, ...rows.map(({ length }) => (end += length))]),
      targets: Uint32Array.from(rows.flat()),
      weights: Float64Array.from(
        rows.flatMap((row, search) => row.map((other) => overlaps[search]![other]!)),
      ),
    },
    random,
    yieldToEvents,
  );
  const voters = searches.flatMap(({ region }, search) =>
    region.vertices.map((vertex) => [vertex, groups[search]!] as const),
  );
  return { labels: majorityLabels(searches[0]!.graph, voters), firm: new Uint8Array(0) };
}
