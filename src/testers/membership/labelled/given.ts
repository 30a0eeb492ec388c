import type { Estimate } from '../../../core/statistics.js';
import type { Metered } from '../../../oracle/metered.js';
import type { Slot } from '../../../oracle/types.js';
import { strongNeighbors } from '../../../oracle/weights.js';
import { LABELLED, LEARNING, QUERY } from '../../tuning.js';
import { winnerOf, type Model } from '../model.js';

/** The user's own labels. */
export interface GivenLabels {
  /** Sorted. A cluster is a position in these. */
  readonly names: readonly string[];
  /** By the vertex's name. */
  readonly clusters: ReadonlyMap<string, number>;
  /** The share of held-back labels that the others gave rightly. Null where none was held back. */
  readonly accuracy: Estimate | null;
}

/**
 * The clusters that the user's labels settle without a walk, and -1 for the others: a vertex's own, or
 * where labels are common, that of most of its neighbours.
 */
export async function givenClusters(
  oracle: Metered,
  { given, querying, k }: Model,
  slots: readonly Slot[],
): Promise<number[]> {
  if (!given) return slots.map(() => -1);
  const clustersAt = async (some: readonly Slot[]): Promise<number[]> =>
    (await oracle.names(some)).map((name) => given.clusters.get(name!) ?? -1);
  const clusters = await clustersAt(slots);
  if (!querying || given.clusters.size < LABELLED.common * oracle.source.vertexCount)
    return clusters;

  const open = [...slots.keys()].filter((at) => clusters[at]! < 0);
  const voters = (await oracle.neighbors(open.map((at) => slots[at]!))).map((list) => {
    const all = list ? Array.from(strongNeighbors(list)) : [];
    return all.filter((_, at) => at % Math.ceil(all.length / LEARNING.mostVoters) === 0);
  });
  const votes = await clustersAt(voters.flat());
  let next = 0;
  voters.forEach(({ length }, index) => {
    const tally = new Float64Array(k);
    for (const vote of votes.slice(next, (next += length))) if (vote >= 0) tally[vote]!++;
    const winner = winnerOf(tally, QUERY.clearMargin);
    if (tally[winner]! >= LABELLED.fewestVotes) clusters[open[index]!] = winner;
  });
  return clusters;
}
