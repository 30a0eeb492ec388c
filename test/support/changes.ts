// Changes to a list of edges, such as a bad import makes. An edge is [source, target] or [source, target, sign].
import { randomBelow, shuffle, streamsOf } from '../../src/core/random.js';
import { drift } from '../../src/index.js';
import { dataRows } from './data.js';
import { range } from './exact.js';

const randomOf = (seed, purpose) => streamsOf(String(seed))(purpose);

export const realEdges = (file, columns = 2) =>
  dataRows(file).map((row) => row.slice(0, columns).map(Number));

/** Moves one end of this share of the edges to the end of a random other edge. */
export function rewired(edges, share, seed) {
  const random = randomOf(seed, 'rewired');
  const anyEnd = () => edges[randomBelow(random, edges.length)][randomBelow(random, 2)];
  return edges.map((edge) =>
    random() < share ? edge.with(randomBelow(random, 2), anyEnd()) : edge,
  );
}

/** Adds this share of the edges again, as random links among new vertices, of six each. */
export function withRandomPart(edges, share, seed) {
  const random = randomOf(seed, 'part');
  const count = Math.round(share * edges.length);
  const vertex = () => 10_000_000 + randomBelow(random, count / 3);
  return edges.concat(range(count).map(() => [vertex(), vertex()]));
}

/** Deletes this share of the vertices. */
export function withoutVertices(edges, share, seed) {
  const random = randomOf(seed, 'deleted');
  const gone = new Set([...new Set(edges.flat())].filter(() => random() < share));
  return edges.filter(([a, b]) => !gone.has(a) && !gone.has(b));
}

/** Flips this share of the pairs, on all their edges. */
export function flipped(edges, share, seed) {
  const random = randomOf(seed, 'flipped');
  const factors = new Map();
  return edges.map(([a, b, sign]) => {
    const pair = a < b ? `${a} ${b}` : `${b} ${a}`;
    if (!factors.has(pair)) factors.set(pair, random() < share ? -1 : 1);
    return [a, b, sign * factors.get(pair)];
  });
}

/** The same edges in another order, so that every vertex gets another slot. */
export function reordered(edges, seed) {
  const order = Uint32Array.from(edges.keys());
  shuffle(order, randomOf(seed, 'order'));
  return Array.from(order, (at) => edges[at]);
}

/** A baseline as it comes back from storage. */
export async function baselineOf(graph, options = {}) {
  let baseline;
  await drift(graph, {
    ...options,
    onBaseline: (saved) => void (baseline = JSON.stringify(saved)),
  });
  return JSON.parse(baseline);
}

/** The figures of a list of edges, counted without any of the product's code. */
export function exactFigures(edges) {
  const lists = new Map();
  for (const [a, b, sign = 1] of edges) {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      if (!lists.has(from)) lists.set(from, new Map());
      if (from !== to) lists.get(from).set(to, (lists.get(from).get(to) ?? 0) + sign);
    }
  }
  for (const list of lists.values()) for (const [to, sum] of list) if (sum === 0) list.delete(to);
  const sums = { meanDegree: 0, leafShare: 0, clustering: 0 };
  let [triangles, unbalanced] = [0, 0];
  for (const list of lists.values()) {
    let closed = 0;
    for (const [other, sign] of list) {
      const [short, long] = [list, lists.get(other)].sort((a, b) => a.size - b.size);
      for (const [third, own] of short) {
        if (!long.has(third)) continue;
        closed++;
        if (sign * own * long.get(third) < 0) unbalanced++;
      }
    }
    triangles += closed;
    sums.meanDegree += list.size / lists.size;
    sums.leafShare += (list.size === 1) / lists.size;
    if (list.size > 1) sums.clustering += closed / list.size / (list.size - 1) / lists.size;
  }
  return { ...sums, unbalancedShare: unbalanced / triangles, lists };
}

/** What `drift` estimates, from two results of `exactFigures`. */
export function exactChanges(before, after) {
  const missing = (from, to) => {
    let [ends, lost, vertices, flips] = [0, 0, 0, 0];
    for (const [vertex, list] of from.lists) {
      vertices += !to.lists.has(vertex);
      for (const [other, sign] of list) {
        const now = to.lists.get(vertex)?.get(other);
        [ends, lost, flips] = [ends + 1, lost + (now === undefined), flips + (now * sign < 0)];
      }
    }
    return [lost / ends, vertices / from.lists.size, flips / (ends - lost)];
  };
  const [replacedShare, deletedVertexShare, flippedShare] = missing(before, after);
  const [addedShare, newVertexShare] = missing(after, before);
  const levels = ['meanDegree', 'leafShare', 'clustering', 'unbalancedShare'].map((name) => [
    name,
    after[name] - before[name],
  ]);
  return {
    ...Object.fromEntries(levels),
    replacedShare,
    addedShare,
    flippedShare,
    deletedVertexShare,
    newVertexShare,
  };
}

/** Whether every interval that has an exact value holds it. */
export const coversAll = ({ estimates: { changes } }, exact) =>
  Object.entries(changes).every(
    ([name, { low, high }]) => !(exact[name] < low - 1e-9 || exact[name] > high + 1e-9),
  );
