import assert from 'node:assert/strict';
import type { NeighborOracle } from '../oracle/types.js';
import {
  allSlots,
  AWKWARD_NAMES,
  contractCases,
  type ContractCase,
  type ContractGraph,
  type OracleFactory,
} from './cases.js';

const RING = [...AWKWARD_NAMES, ...Array.from({ length: 40 }, (_, index) => `v${index}`)];

/** A ring, a hub next to all of it, a repeat, a reversed edge, a loop, and a vertex with only a loop. */
const GRAPH: ContractGraph = {
  vertices: [...RING, 'hub', 'alone'],
  edges: [
    ...RING.map((source, index) => ({ source, target: RING[(index + 1) % RING.length]! })),
    ...RING.toReversed().map((target) => ({ source: 'hub', target })),
    { source: 'v0', target: 'v1' },
    { source: 'v2', target: 'v1' },
    { source: 'v3', target: 'v3' },
    { source: 'alone', target: 'alone' },
  ],
};

function expectedNeighbors(name: string): string[] {
  const others = GRAPH.edges.flatMap(({ source, target }) =>
    source === name ? [target] : target === name ? [source] : [],
  );
  return [...new Set(others)].filter((other) => other !== name).sort();
}

async function listsOf(oracle: NeighborOracle, slots: number[]): Promise<(number[] | null)[]> {
  return (await oracle.neighbors(slots)).map((list) => list && Array.from(list.neighbors));
}

/** What every neighbour oracle must do. The factory must name vertices as the graph does. */
export function neighborOracleContract(open: OracleFactory<NeighborOracle>): ContractCase[] {
  return contractCases(GRAPH, open, {
    async 'bounds the length of each list, if it offers to'(oracle) {
      const slots = allSlots(oracle);
      const lists = await listsOf(oracle, slots);
      const bounds = (await oracle.degreeBounds?.(slots)) ?? lists.map((list) => list?.length ?? 0);
      assert.equal(bounds.length, slots.length);
      lists.forEach((list, at) => assert.ok(bounds[at]! >= (list?.length ?? 0), `slot ${at}`));
    },
    async 'counts vertices, and edges where it can'(oracle) {
      assert.equal(oracle.vertexCount, GRAPH.vertices.length);
      assert.ok(
        [null, 2 * RING.length].includes(oracle.edgeCount),
        `edgeCount is ${oracle.edgeCount}`,
      );
      const lists = await oracle.neighbors(allSlots(oracle));
      assert.equal(lists.filter(Boolean).length, GRAPH.vertices.length);
    },

    async 'translates names to slots and back, as exact text'(oracle) {
      const slots = await oracle.slotsOf([...GRAPH.vertices, 'missing', '07']);
      assert.deepEqual(slots.splice(-2), [null, null]);
      assert.deepEqual(await oracle.namesOf(slots as number[]), GRAPH.vertices);
    },

    async 'drops direction, loops and repeats'(oracle) {
      const slots = (await oracle.slotsOf(GRAPH.vertices)) as number[];
      const names = new Map(slots.map((slot, index) => [slot, GRAPH.vertices[index]]));
      const found = (await listsOf(oracle, slots)).map((list) =>
        list?.map((slot) => names.get(slot)).sort(),
      );
      assert.deepEqual(found, GRAPH.vertices.map(expectedNeighbors));
    },

    async 'lists neighbours in ascending order'(oracle) {
      for (const list of await listsOf(oracle, allSlots(oracle))) {
        if (list)
          assert.deepEqual(
            list,
            list.toSorted((a, b) => a - b),
          );
      }
    },

    async 'answers in the order asked, whatever the batch'(oracle) {
      const slots = allSlots(oracle);
      const together = await listsOf(oracle, slots);
      assert.deepEqual(await listsOf(oracle, slots.toReversed()), together.toReversed());
      assert.deepEqual(await listsOf(oracle, [1, 0, 1]), [together[1], together[0], together[1]]);
      assert.deepEqual(await listsOf(oracle, []), []);
    },

    async 'answers null for an empty slot, and agrees with its names'(oracle) {
      const slots = [...allSlots(oracle), oracle.slotCount];
      const empty = (await oracle.neighbors(slots)).map((list) => list === null);
      assert.equal(empty.at(-1), true);
      assert.deepEqual(
        (await oracle.namesOf(slots)).map((name) => name === null),
        empty,
      );
    },
  });
}
