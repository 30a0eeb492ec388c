import { shuffle, streamsOf } from '../../src/core/random.js';

/** About `count` nodes of a planted graph with their clusters, in random order. */
export async function plantedNodes({ cypher }, vertices, count) {
  const nodes = await cypher(
    `MATCH (n) WITH id(n) AS id, toInteger(n.name) AS vertex WHERE vertex % toInteger($stride) = 0
     RETURN id, toInteger(4 * vertex / $vertices) AS cluster`,
    { vertices, stride: Math.max(1, Math.floor(vertices / count)) },
  );
  const order = Uint32Array.from(nodes.keys());
  shuffle(order, streamsOf('bench')('nodes'));
  return Array.from(order, (index) => nodes[index]);
}
