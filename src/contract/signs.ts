import assert from 'node:assert/strict';
import type { NeighborOracle, SignedMatrixOracle, SlotPair, VertexSet } from '../oracle/types.js';
import {
  contractCases,
  type ContractCase,
  type ContractGraph,
  type OracleFactory,
} from './cases.js';

export type SignedOracle = VertexSet & Partial<NeighborOracle & SignedMatrixOracle>;

const GRAPH: ContractGraph = {
  vertices: ['a', 'b', 'c', 'd', 'e'],
  edges: [
    { source: 'a', target: 'b', sign: 1 },
    { source: 'c', target: 'a', sign: -1 },
    { source: 'b', target: 'c', sign: 2 },
    { source: 'c', target: 'b', sign: -5 },
    { source: 'c', target: 'd', sign: 3 },
    { source: 'd', target: 'c', sign: -3 },
    { source: 'd', target: 'e', sign: -1 },
    { source: 'd', target: 'e', sign: 1 },
    { source: 'e', target: 'd', sign: 1 },
    { source: 'a', target: 'e' },
    { source: 'e', target: 'e', sign: 1 },
  ],
};
/** Under the `sum` rule. Every other pair has no edge. */
const SIGNS: Record<string, number> = { ab: 1, ac: -1, bc: -1, de: 1 };

const signOf = (a: string, b: string): number => SIGNS[a + b] ?? SIGNS[b + a] ?? 0;

async function vertexSlots(oracle: VertexSet): Promise<Map<number, string>> {
  const slots = await oracle.slotsOf(GRAPH.vertices);
  return new Map(slots.map((slot, index) => [slot!, GRAPH.vertices[index]!]));
}

/** What an oracle with signs must do under the `sum` rule, through each interface that it offers. */
export function signedOracleContract(open: OracleFactory<SignedOracle>): ContractCase[] {
  return contractCases(GRAPH, open, {
    async 'gives the merged sign of every pair, in either order'(oracle) {
      assert.ok(oracle.signs ?? oracle.neighbors, 'the oracle has neither signs() nor neighbors()');
      const names = await vertexSlots(oracle);
      const pairs = [...names.keys()].flatMap((a) =>
        [...names.keys()].map((b): SlotPair => [a, b]),
      );
      const expected = pairs.map(([a, b]) => signOf(names.get(a)!, names.get(b)!));
      if (oracle.signs) assert.deepEqual(await oracle.signs(pairs), expected);
      if (!oracle.neighbors) return;
      const lists = await oracle.neighbors(pairs.map(([a]) => a));
      const listed = lists.map((list, index) => {
        const position = Array.from(list!.neighbors).indexOf(pairs[index]![1]);
        assert.notEqual(list!.signs![position], 0, 'a pair without a sign is listed as an edge');
        return list!.signs![position] ?? 0;
      });
      assert.deepEqual(listed, expected);
    },

    async 'reports the edge that has no sign'(oracle) {
      const unsigned = new Set<string>();
      const context = { onUnsigned: (edge: string) => void unsigned.add(edge) };
      const [a, e] = (await oracle.slotsOf(['a', 'e'])) as [number, number];
      await oracle.neighbors?.([a, e], context);
      await oracle.signs?.([[e, a]], context);
      assert.equal(oracle.unsignedCount ?? unsigned.size, 1);
    },

    async 'gives every edge equally many edge slots, if it has any'(oracle) {
      const edges = await oracle.edgeSlots?.();
      if (!edges) return;
      const names = await vertexSlots(oracle);
      const pairs = await edges.at(Array.from({ length: edges.slotCount }, (_, slot) => slot));
      const keys = pairs.map((pair) =>
        pair
          ?.map((slot) => names.get(slot))
          .sort()
          .join(''),
      );
      const counts = Object.keys(SIGNS).map((edge) => keys.filter((key) => key === edge).length);
      assert.ok(
        counts[0]! > 0 && new Set(counts).size === 1,
        `the edges fill ${counts.join(', ')} slots`,
      );
    },
  });
}
