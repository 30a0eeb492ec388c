import type { Random } from '../../core/random.js';
import type { Slot } from '../../oracle/types.js';
import { sampleOf, type Membership } from '../describe.js';
import type { Observation } from './observe.js';

/** Members whose properties are read, for each cluster. */
const MOST_SAMPLED = 1000;

/** Each cluster's members, as the observed edges show them. With `whole`, those are all edges. */
export function membershipsOf(
  { edges }: Observation,
  sizes: readonly number[],
  whole: boolean,
  random: Random,
): Membership[] {
  const clusters = sizes.map(() => ({
    links: new Map<Slot, number>(),
    sample: [] as [Slot, number][],
  }));
  for (const { ends, weight } of edges) {
    for (const { slot, group, degree } of ends) {
      const cluster = clusters[group];
      if (!cluster) continue;
      // A sample shows a vertex's degree, but few of its edges.
      const inside = Number(ends[0].group === ends[1].group);
      cluster.links.set(slot, whole ? (cluster.links.get(slot) ?? 0) + inside : degree);
      if (cluster.sample.length < MOST_SAMPLED) cluster.sample.push([slot, weight / degree]);
    }
  }
  return clusters.map(({ links, sample }, at) => {
    const leaders = [...links.keys()].sort((a, b) => links.get(b)! - links.get(a)!);
    return { size: sizes[at]!, leaders, sample: whole ? sampleOf(leaders, random) : sample };
  });
}
