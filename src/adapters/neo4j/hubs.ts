import { keepNeighbors } from '../../oracle/neighborhood.js';
import type { EdgeSlots, Oracle, RequestContext, Slot } from '../../oracle/types.js';
import type { ValueReader } from '../../oracle/weight-reader.js';
import { batches, idsOf, type Selection } from './graph.js';
import type { IdSpace } from './id-space.js';
import { readNeighborIds, readRelationshipCounts } from './neighbors.js';

const COUNTED_AT_ONCE = 20_000;
const READ_AT_ONCE = 200;
/** Nodes that are remembered not to be hubs: about 40 MB. */
const MOST_REMEMBERED = 1_000_000;

/** Gives a set that holds those of the nodes that are hubs, and perhaps other hubs. */
export type HubFinder = (
  ids: Iterable<number>,
  signal: AbortSignal | undefined,
) => Promise<ReadonlySet<number>>;

/**
 * Tells nodes with more than `most` neighbours. Counting a node's relationships is cheap, and clears
 * nearly all. The others are read once, as parallel and filtered relationships do not count.
 */
export function hubFinder(
  selection: Selection,
  most: number,
  maxDegree: number,
  reader: ValueReader | undefined,
): HubFinder {
  const hubs = new Set<number>();
  const judged = new Set<number>();
  return async (ids, signal) => {
    if (judged.size > MOST_REMEMBERED) judged.clear();
    const unknown = [...new Set(ids)].filter((id) => !judged.has(id) && !hubs.has(id));
    for (const batch of batches(unknown, COUNTED_AT_ONCE)) {
      const counts = await readRelationshipCounts(selection, batch, signal);
      for (const suspects of batches(
        batch.filter((id) => (counts.get(id) ?? 0) > most),
        READ_AT_ONCE,
      )) {
        // Twice the limit allows for relationships in both directions.
        const lists = await readNeighborIds(
          selection,
          suspects,
          Math.max(maxDegree, 2 * most + 2),
          signal,
          reader,
        );
        for (const [id, list] of lists) if (list.ids.length > most || list.truncated) hubs.add(id);
      }
      for (const id of batch) judged.add(id);
    }
    return hubs;
  };
}

/** The same oracle, in which each hub is an empty slot. */
export function withoutHubs(oracle: Oracle, space: IdSpace, find: HubFinder): Oracle {
  const keeping = async (
    slots: readonly Slot[],
    context: RequestContext | undefined,
  ): Promise<(slot: Slot) => boolean> => {
    const hubs = await find(idsOf(space, slots), context?.signal);
    return (slot) => !hubs.has(space.idOf(slot));
  };
  const { edgeSlots, signs } = oracle;
  return {
    ...oracle,
    neighbors: async (slots, context) => {
      const lists = await oracle.neighbors(slots, context);
      const asked = lists.flatMap((list, at) => (list ? slots[at]! : []));
      const isKept = await keeping(asked, context);
      const ends = lists.flatMap((list, at) =>
        list && isKept(slots[at]!) ? Array.from(list.neighbors) : [],
      );
      const keeps = await keeping(ends, context);
      return lists.map((list, at) =>
        list && keeps(slots[at]!) ? keepNeighbors(list, keeps) : null,
      );
    },
    namesOf: async (slots, context) => {
      const names = await oracle.namesOf(slots, context);
      const keeps = await keeping(
        slots.filter((_, at) => names[at] !== null),
        context,
      );
      return names.map((name, at) => (keeps(slots[at]!) ? name : null));
    },
    slotsOf: async (names, context) => {
      const slots = await oracle.slotsOf(names, context);
      const keeps = await keeping(
        slots.filter((slot) => slot !== null),
        context,
      );
      return slots.map((slot) => (slot !== null && keeps(slot) ? slot : null));
    },
    ...(edgeSlots && {
      edgeSlots: async (opening) => {
        const edges = await edgeSlots(opening);
        const at: EdgeSlots['at'] = async (slots, context) => {
          const pairs = await edges!.at(slots, context);
          const keeps = await keeping(
            pairs.flatMap((pair) => pair ?? []),
            context,
          );
          return pairs.map((pair) => (pair?.every(keeps) ? pair : null));
        };
        return edges && { ...edges, at };
      },
    }),
    ...(signs && {
      signs: async (pairs, context) => {
        const keeps = await keeping(pairs.flat(), context);
        return (await signs(pairs, context)).map((sign, at) =>
          pairs[at]!.every(keeps) ? sign : 0,
        );
      },
    }),
  };
}
