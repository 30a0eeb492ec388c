import type { LocalPageRank } from '../local/page-rank.js';
import { weightedMean, type Mean } from '../statistics.js';
import { degreesOf, type EdgeEnds } from './edge-ends.js';
import type { PlacedCandidate } from './placed.js';

/**
 * Why a low modularity would not show that there are no communities. `hubs`: too many lists were cut
 * short. `cycles`: there are far more short ones than chance gives. `large`: a split into a few stands out.
 * `thin`: the sample is too small a part of the graph to meet the largest.
 */
export type Doubt = 'hubs' | 'cycles' | 'large' | 'thin';

const MOST_TRUNCATED = 0.1;
const LEAST_PLACED = 0.8;
/** A split into a few stands out if its share of its ceiling is this far above chance. */
const LARGE_EXCESS = 0.15;
/** A partition that is nearly all one part has a ceiling near 0, and any share of that means nothing. */
const LEAST_CEILING = 0.3;
/** Cycles stand out at this multiple of what chance gives, if there are this many. */
const CYCLE_FACTOR = 2;
const FEWEST_CYCLES = 30;

/** What the searches show beside their modularity. */
interface Signs {
  /** Their overlaps stand out. */
  readonly grouped: boolean;
  readonly cyclic: boolean;
}

export function doubtOn(
  sample: EdgeEnds,
  placed: PlacedCandidate,
  { grouped, cyclic }: Signs,
  chance: Mean,
): Doubt | null {
  const { modularity, ceiling, placedShare } = placed;
  const truncated = weightedMean(
    sample.edges.flatMap(({ lists, weight }) =>
      lists.map((list) => [Number(list.truncated === true), weight] as const),
    ),
  );
  if (truncated.value > MOST_TRUNCATED) return 'hubs';
  const reached = (modularity.value - 2 * modularity.error) / Math.max(ceiling, LEAST_CEILING);
  if (grouped || reached > chance.value + LARGE_EXCESS) return 'large';
  if (cyclic) return 'cycles';
  return placedShare < LEAST_PLACED ? 'thin' : null;
}

/**
 * Whether far more of the edges that the searches have read close a cycle than would in a random graph.
 * There, two edges end at one vertex with a chance of about (d - 1) / volume, for d the mean degree of an edge end.
 */
export function hasManyCycles(searches: readonly LocalPageRank[], sample: EdgeEnds): boolean {
  const meeting = (weightedMean(degreesOf(sample)).value - 1) / sample.volume;
  let [cycles, expected] = [0, 0];
  for (const { graph, region } of searches) {
    const { marks } = graph.scratch();
    const seen = [...region.vertices];
    for (const vertex of seen) marks[vertex] = 1;
    for (const vertex of region.vertices) {
      for (const other of graph.neighborsOf(vertex)) if (marks[other]!++ === 0) seen.push(other);
    }
    for (const vertex of seen) marks[vertex] = 0;
    const own = region.degrees.reduce((sum, degree) => sum + degree, 0) - region.targets.length / 2;
    cycles += own - seen.length + 1;
    expected += (meeting * own ** 2) / 2;
  }
  return cycles >= Math.max(FEWEST_CYCLES, CYCLE_FACTOR * expected);
}
