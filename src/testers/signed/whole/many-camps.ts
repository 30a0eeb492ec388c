import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import type { Partition } from './partition.js';

const MOST_SWEEPS = 30;

/** Moves one vertex at a time to the camp, of at most `mostCamps`, that suits it best. In place. */
export function improveCamps(
  { offsets, targets, signs }: SignedAdjacency,
  camps: Partition,
  mostCamps: number,
): Partition {
  const limit = Math.min(mostCamps, camps.length);
  const affinity = new Int32Array(limit);
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    for (let vertex = 0; vertex < camps.length; vertex++) {
      const [from, to] = [offsets[vertex]!, offsets[vertex + 1]!];
      for (let arc = from; arc < to; arc++) affinity[camps[targets[arc]!]!]! += signs[arc]!;
      let best = camps[vertex]!;
      for (let arc = from; arc < to; arc++) {
        if (affinity[camps[targets[arc]!]!]! > affinity[best]!) best = camps[targets[arc]!]!;
      }
      // If every camp of its neighbours is hostile on balance, one without any of them is better.
      if (affinity[best]! < 0 && affinity.includes(0)) best = affinity.indexOf(0);
      for (let arc = from; arc < to; arc++) affinity[camps[targets[arc]!]!] = 0;
      moved ||= best !== camps[vertex];
      camps[vertex] = best;
    }
  }
  return camps;
}
