import { ByteCache } from '../../oracle/cache.js';
import { weightedNeighborhoodOf } from '../../oracle/neighborhood.js';
import type { Shaping } from '../../oracle/shaping.js';
import type { NeighborOracle, Slot } from '../../oracle/types.js';
import { batches, idsOf, type Neo4jGraph } from './graph.js';
import { readNeighborIds } from './neighbors.js';

const READ_AT_ONCE = 2000;
/** For the shared neighbours' own lists, which many vertices need. */
const CACHE_BYTES = 32 * 2 ** 20;

/**
 * The neighbours of the one-mode projection: each vertex's shared nodes are read, and then theirs. A
 * shared node beyond the cap is skipped from every side, so the graph stays symmetric.
 */
export function throughReader(
  graph: Neo4jGraph,
  maxDegree: number,
  { throughCap, dropHubs = Infinity }: Shaping,
  onSkipped: (id: number) => void,
): NeighborOracle['neighbors'] {
  const { connection, filter, space } = graph;
  const back = {
    connection,
    filter: { ...filter, nodes: filter.farNodes!, farNodes: filter.nodes },
  };
  const most = Math.min(throughCap, dropHubs);
  const cache = new ByteCache(CACHE_BYTES);

  async function membersOf(
    middles: readonly number[],
    signal: AbortSignal | undefined,
  ): Promise<Map<number, Slot[]>> {
    const members = new Map(middles.map((id) => [id, cache.get(id) as Slot[] | undefined]));
    for (const batch of batches(
      [...members.keys()].filter((id) => !members.get(id)),
      READ_AT_ONCE,
    )) {
      for (const [id, { ids, truncated }] of await readNeighborIds(
        back,
        batch,
        Math.max(maxDegree, 2 * most + 2),
        signal,
      )) {
        const skipped = truncated || ids.length > most;
        if (skipped && ids.length <= dropHubs) onSkipped(id);
        const slots = skipped ? [] : ids.map(space.slotOf);
        members.set(id, slots);
        if (cache.get(id) === undefined) cache.add(id, slots, 8 * slots.length);
      }
    }
    return new Map([...members].map(([id, slots = []]) => [id, slots]));
  }

  return async (slots, context) => {
    const own = await readNeighborIds(graph, idsOf(space, slots), maxDegree, context?.signal);
    const members = await membersOf(
      [...own.values()].flatMap(({ ids }) => ids),
      context?.signal,
    );
    return slots.map((slot) => {
      const middles = own.get(space.idOf(slot));
      if (!middles) return null;
      const shared = new Map<Slot, number>();
      for (const id of middles.ids)
        for (const other of members.get(id)!) shared.set(other, (shared.get(other) ?? 0) + 1);
      const list = weightedNeighborhoodOf(slot, [...shared]);
      return middles.truncated ? { ...list, truncated: true } : list;
    });
  };
}
