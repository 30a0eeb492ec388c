import { signedFamily } from '../../src/index.js';
import { pairNoise, streamsOf } from '../../src/core/random.js';
import { graphSeed } from './drawing.js';
import { build } from './families.js';

/** A grid whose signs follow random camps, with a share of them flipped. It has no triangle. */
export function signedGrid(side, flipped, camps = 2) {
  const fill = (add, pick, random) => {
    const camp = Uint8Array.from({ length: side * side }, () => pick(camps));
    const link = (a, b) => add(a, b, (camp[a] === camp[b]) === random() >= flipped ? 1 : -1);
    for (let vertex = 0; vertex < side * side; vertex++) {
      if ((vertex + 1) % side) link(vertex, vertex + 1);
      if (vertex + side < side * side) link(vertex, vertex + side);
    }
  };
  return build(side * side, fill, 'sum');
}

/** A complete graph of any size whose signs come from `friendly(a, b, noise)`, with a < b. */
export function completeGraph(vertices, friendly) {
  const noise = pairNoise(streamsOf(graphSeed('complete'))('noise'));
  const signOf = (a, b) => (friendly(a, b, noise(a, b)) ? 1 : -1);
  return {
    ...signedFamily({ family: 'pure', vertices }),
    signs: async (pairs) => pairs.map(([a, b]) => signOf(Math.min(a, b), Math.max(a, b))),
  };
}

/** Equal camps with a share of all pairs flipped: in a large graph, that share is the distance. */
export const noisyCamps = (vertices, camps, flipped) =>
  completeGraph(vertices, (a, b, noise) => (a % camps === b % camps) === noise >= flipped);

/** Two camps, and a set of vertices whose signs are all random: few bad triples for its distance. */
export const chaoticSet = (vertices, distance) =>
  completeGraph(vertices, (a, b, noise) =>
    a < vertices * (1 - Math.sqrt(1 - 2 * distance)) ? noise < 0.5 : a % 2 === b % 2,
  );
