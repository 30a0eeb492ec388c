import { Readable } from 'node:stream';
import { readGraph } from '../../src/index.js';
import { adjacencyOf, range } from './exact.js';

export function read(content, options = {}, chunkSize = Infinity) {
  const bytes = Buffer.from(content);
  const size = Math.max(1, Math.min(chunkSize, bytes.length));
  const chunks = range(Math.ceil(bytes.length / size)).map((index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
  return readGraph(Readable.from(chunks), options);
}

export const pairKey = (a, b) => [a, b].sort().join(' ~ ');

/** Every edge as "a ~ b", sorted. */
export async function edgesOf(oracle) {
  const names = await oracle.namesOf(range(oracle.slotCount));
  const lists = await adjacencyOf(oracle);
  return lists
    .flatMap((list, a) => list.filter((b) => a < b).map((b) => pairKey(names[a], names[b])))
    .sort();
}

/** Every edge's weight under "a ~ b", which must be the same from both ends. */
export async function weightedEdgesOf(oracle) {
  const slots = range(oracle.slotCount);
  const names = await oracle.namesOf(slots);
  const seen = {};
  (await oracle.neighbors(slots)).forEach((list, a) =>
    Array.from(list?.neighbors ?? [], (b, at) =>
      (seen[pairKey(names[a], names[b])] ??= []).push(list.weights?.[at] ?? 1),
    ),
  );
  return Object.fromEntries(
    Object.entries(seen).map(([key, both]) => [
      key,
      both.length === 2 && both[0] === both[1] ? both[0] : both,
    ]),
  );
}
