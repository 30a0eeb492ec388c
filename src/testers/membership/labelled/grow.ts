import type { Random } from '../../../core/random.js';
import type { Slot } from '../../../oracle/types.js';
import { walkersAt, type RandomWalk } from '../../walks/walkers.js';
import type { Labels } from '../model.js';
import { VisitedVertices } from '../visited.js';
import type { LabelledVertex } from './seeds.js';

/** Enough for one labelled vertex in a graph of degree 3. */
const MOST_ROUNDS = 16;

/**
 * Labels a sample of a large graph, by reading outwards from the labelled vertices.
 *
 * Each label reads the same number of vertices, so that what leaks from a common one cannot swamp a rare one.
 * It reads breadth first, as every step is a chance to leave the cluster.
 */
export async function growLabels(
  walk: RandomWalk,
  seeds: readonly LabelledVertex[],
  { k, lookups, random }: { k: number; lookups: number; random: Random },
): Promise<Labels> {
  walk.meter.phase = 'extending the labels';
  const visited = new VisitedVertices(walk, lookups);
  const claimed = new Set(seeds.map(({ slot }) => slot));
  const left = Array<number>(k).fill(Math.ceil(lookups / k));
  const groups = seeds.map(({ slot }) => walkersAt(slot, 1, random));
  for (
    let round = 0;
    round < MOST_ROUNDS && groups.some(({ positions }) => positions.length > 0);
    round++
  ) {
    await walk.lookUp(groups);
    const candidates = left.map((): [seed: number, slot: Slot][] => []);
    groups.forEach((group, seed) => {
      const { cluster } = seeds[seed]!;
      visited.add(seed, group);
      left[cluster]! -= group.positions.length;
      group.positions = [];
    });
    groups.forEach(({ lists }, seed) => {
      const { cluster } = seeds[seed]!;
      for (const list of left[cluster]! > 0 ? lists : [])
        walk.spread(
          list,
          random,
          (slot) => claimed.has(slot) || candidates[cluster]!.push([seed, slot]),
        );
    });
    candidates.forEach((own, cluster) => {
      const stride = Math.max(1, own.length / left[cluster]!);
      for (let at = random() * stride; at < own.length; at += stride) {
        const [seed, slot] = own[Math.floor(at)]!;
        if (!claimed.has(slot)) groups[seed]!.positions.push(slot);
        claimed.add(slot);
      }
    });
  }
  return visited.label(
    Int16Array.from(seeds, ({ cluster }) => cluster),
    k,
  );
}
