import { median } from 'simple-statistics';
import { weightedMean, type Mean } from '../../core/statistics.js';
import { regionOf, type LocalPageRank } from '../local/page-rank.js';
import { modularityOf, modularSet, surroundingSet } from '../local/surrounding.js';
import { MOST_DRAWN, type Candidate, type Community } from './candidate.js';
import type { EdgeEnds } from './edge-ends.js';

/** A smaller set makes a poor example, however tight. */
const LEAST_EXAMPLE = 8;

/** The mean, over the searches' seeds, of what the best set around each adds to modularity. */
export function localModularity(
  searches: readonly LocalPageRank[],
  { seeds, volume }: EdgeEnds,
  polished: boolean,
): Mean {
  return weightedMean(
    searches.map((search, at) => [
      modularityOf(modularSet(search, volume, polished), volume),
      seeds[at]!.weight,
    ]),
  );
}

/** The community around each seed, as `around` would find it. */
export function localCommunities(
  searches: readonly LocalPageRank[],
  volume: number,
): (Community & { members: number[] })[] {
  return searches.map((search) => {
    const { graph, region } = search;
    const cut = surroundingSet(search, volume);
    const members = cut.members().map((at) => region.vertices[at]!);
    const leaders = members.map((vertex) => graph.slotOf(vertex));
    return {
      size: cut.size,
      conductance: cut.conductance,
      exact: !graph.incomplete.has(search.seed),
      members,
      details: () => ({
        size: cut.size,
        leaders,
        sample: leaders.map((slot) => [slot, 1]),
        edges: regionOf(graph, members.slice(0, MOST_DRAWN)),
      }),
    };
  });
}

export function localCandidate(
  searches: readonly LocalPageRank[],
  { seeds, volume }: EdgeEnds,
  modularity: Mean,
): Candidate {
  const found = localCommunities(searches, volume);
  const usual = median(found.map(({ conductance }) => conductance));
  const isExample = ({ size, conductance }: Community): number =>
    Number(size >= LEAST_EXAMPLE) + Number(conductance <= usual);
  // Seeds in one community find much the same set, which is listed once.
  const taken = new Set<number>();
  const communities = found
    .toSorted((a, b) => isExample(b) - isExample(a) || b.size - a.size)
    .filter(({ members }) => {
      if (members.filter((vertex) => taken.has(vertex)).length > members.length / 4) return false;
      for (const vertex of members) taken.add(vertex);
      return true;
    });
  // A seed is an edge end, so it stands for one over its degree of a vertex.
  const sizes = found.map(({ size }, at) => [size, seeds[at]!.weight / seeds[at]!.degree] as const);
  return { method: 'local', modularity, sizes, communities };
}
