import { shuffle, streamsOf } from '../../src/core/random.js';
import { graphSeed } from './drawing.js';
import { adjacencyOf, range } from './exact.js';
import { build } from './families.js';

/** A random graph with the same degrees, less the few loops and repeats that pairing edge ends gives. */
export async function shuffled(oracle, seed = graphSeed()) {
  const lists = await adjacencyOf(oracle);
  const ends = Uint32Array.from(lists.flatMap((list, vertex) => list.map(() => vertex)));
  shuffle(ends, streamsOf(String(seed))('shuffled'));
  return build(lists.length, (add) => {
    for (let at = 0; at < ends.length; at += 2) add(ends[at], ends[at + 1]);
  });
}

/**
 * A large graph of real shape: copies of a graph, in which each edge inside a community stays in its
 * copy, and each other edge leads a random number of copies on.
 */
export async function enlarged(oracle, communityOf, copies) {
  const lists = await adjacencyOf(oracle);
  const size = lists.length;
  return build(size * copies, (add, pick) => {
    lists.forEach((list, a) => {
      for (const b of list.filter((other) => other > a)) {
        const shift = communityOf[a] === communityOf[b] ? 0 : pick(copies);
        for (let copy = 0; copy < copies; copy++)
          add(copy * size + a, ((copy + shift) % copies) * size + b);
      }
    });
  });
}

/** Copies of a graph in which every edge leads a random number of copies on. Degrees and clusters stay as they were. */
export const lifted = (oracle, copies) => enlarged(oracle, range(oracle.slotCount), copies);
