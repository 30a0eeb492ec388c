import { effectiveSize, weightedMean, type Mean } from '../../core/statistics.js';
import type { LocalPageRank } from '../local/page-rank.js';
import { VERDICT } from '../tuning.js';
import { degreesOf, weightOf, type EdgeEnds } from './edge-ends.js';
import type { PlacedCandidate } from './placed.js';

/**
 * Why a low modularity would not show that there are no communities. `hubs`: too many lists were cut
 * short. `cycles`: there are far more short ones than chance gives. `large`: a split into a few stands out.
 * `thin`: the sample is too small a part of the graph to meet the largest. `uneven`: a few edges hold most of its weight.
 */
export type Doubt = 'hubs' | 'cycles' | 'large' | 'thin' | 'uneven';

const MOST_TRUNCATED = 0.1;
/** Below this share of as many equal edges, a sample of weighted ones says too little. */
const LEAST_EFFECTIVE = 0.02;

/** What the searches show beside their modularity. */
interface Evidence {
  /** Their overlaps stand out. */
  readonly grouped: boolean;
  readonly cyclic: boolean;
}

export function doubtOn(
  sample: EdgeEnds,
  placed: PlacedCandidate,
  { grouped, cyclic }: Evidence,
  chance: Mean,
): Doubt | null {
  const { modularity, ceiling, placedShare } = placed;
  const truncated = weightedMean(
    sample.edges.flatMap(({ lists, weight }) =>
      lists.map((list) => [Number(list.truncated === true), weight] as const),
    ),
  );
  if (truncated.value > MOST_TRUNCATED) return 'hubs';
  if (effectiveSize(sample.edges.map(weightOf)) < LEAST_EFFECTIVE * sample.edges.length)
    return 'uneven';
  const reached =
    (modularity.value - 2 * modularity.error) / Math.max(ceiling, VERDICT.leastCeiling);
  if (grouped || reached > chance.value + VERDICT.largeExcess) return 'large';
  if (cyclic) return 'cycles';
  return placedShare < VERDICT.leastPlaced ? 'thin' : null;
}

/**
 * Whether far more of the edges that the searches have read close a cycle than would in a random graph.
 * There, two edges end at one vertex with a chance of about (d - 1) / volume, for d the mean degree of an edge end.
 */
export function hasManyCycles(searches: readonly LocalPageRank[], sample: EdgeEnds): boolean {
  const collision = (weightedMean(degreesOf(sample)).value - 1) / sample.endCount;
  let [cycles, expected] = [0, 0];
  for (const { graph, region } of searches) {
    const { marks } = graph.scratch();
    const seen = [...region.vertices];
    for (const vertex of seen) marks[vertex] = 1;
    for (const vertex of region.vertices) {
      for (const other of graph.neighborsOf(vertex)) if (marks[other]!++ === 0) seen.push(other);
    }
    for (const vertex of seen) marks[vertex] = 0;
    const own =
      region.vertices.reduce((sum, vertex) => sum + graph.neighborsOf(vertex).length, 0) -
      region.targets.length / 2;
    cycles += own - seen.length + 1;
    expected += (collision * own ** 2) / 2;
  }
  return cycles >= Math.max(VERDICT.fewestCycles, VERDICT.cycleFactor * expected);
}
