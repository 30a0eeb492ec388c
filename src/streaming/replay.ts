import { hashText } from '../core/random.js';
import { degreeOf, GrowingArray, sourceOfArc } from '../oracle/adjacency.js';
import { memoryOracle } from '../oracle/memory/memory-oracle.js';
import { NameTable } from '../oracle/memory/names.js';
import { SignTally } from '../oracle/sign-reader.js';
import type {
  Neighborhood,
  Oracle,
  RequestContext,
  Sign,
  SignDoubt,
  Slot,
  SlotPair,
} from '../oracle/types.js';
import type { Fold } from './fold.js';
import { describe, resolve, weighingOf, type FoldedGraph } from './resolve.js';
import { MemoryExceeded } from './state/snapshot.js';

/**
 * Folds the same offsets once more, keeping the edges that are `wanted`, within `memoryBytes`. With `twice`,
 * it also finds what other partitions, which it read earlier, say about the ids that it has kept.
 */
export type Pass = (
  wanted: (source: string, target: string) => boolean,
  memoryBytes: number,
  twice: boolean,
  signal?: AbortSignal,
) => Promise<Fold>;

interface ReplayPlan {
  readonly topic: string;
  readonly memoryBytes: number;
  /** A guess at how many pieces the stream must be cut into for each to fit. */
  readonly shards: number;
  readonly warnings: readonly string[];
  readonly signal: AbortSignal | undefined;
}

/** Opening takes one pass for each shard; more than this and the memory is simply too small. */
const MOST_SHARDS = 256;

/**
 * An oracle that holds only the vertices and their degrees, and answers each batch with one more
 * pass over the log. It gives exactly the answers of a snapshot.
 */
export async function openReplay(pass: Pass, plan: ReplayPlan): Promise<Oracle> {
  const { names, offsets, unsignedCount, unweightedCount, signDoubt, doubts, fold } =
    await takeCensus(pass, plan, plan.shards);
  const room = plan.memoryBytes - names.bytes - offsets.byteLength;
  const nameAt = (slot: Slot): string | null =>
    slot >= 0 && slot < names.count ? names.nameOf(slot) : null;

  /** Answers `keys` from the edges that they want, in halves where those do not fit. */
  async function answer<Key, Value>(
    keys: readonly Key[],
    context: RequestContext | undefined,
    wanting: (keys: readonly Key[]) => Parameters<Pass>[0],
    read: (keys: readonly Key[], part: Oracle, resolved: FoldedGraph) => Promise<Value[]>,
  ): Promise<Value[]> {
    if (keys.length === 0) return [];
    try {
      const resolved = resolve(await pass(wanting(keys), room, doubts.spread > 0, context?.signal));
      return await read(
        keys,
        memoryOracle(resolved.graph, resolved.names, { kind: 'pass' }),
        resolved,
      );
    } catch (error) {
      if (!(error instanceof MemoryExceeded) || keys.length === 1) throw error;
      const first = await answer(keys.slice(0, keys.length >> 1), context, wanting, read);
      return first.concat(await answer(keys.slice(keys.length >> 1), context, wanting, read));
    }
  }
  const within = ({ names: local }: FoldedGraph, slot: Slot): Slot =>
    local.find(nameAt(slot) ?? '') ?? -1;

  const neighbors = (
    slots: readonly Slot[],
    context?: RequestContext,
  ): Promise<(Neighborhood | null)[]> =>
    answer(
      slots,
      context,
      (keys) => {
        const wanted = new Set(keys.map(nameAt));
        return (source, target) => wanted.has(source) || wanted.has(target);
      },
      async (keys, part, resolved) => {
        const lists = await part.neighbors(keys.map((slot) => within(resolved, slot)));
        const slotOf = (local: Slot): Slot => names.find(resolved.names.nameOf(local))!;
        return lists.map(
          (list) =>
            list && {
              neighbors: Uint32Array.from(list.neighbors, slotOf),
              ...(list.signs && { signs: Int8Array.from(list.signs) }),
              ...(list.weights && { weights: Float64Array.from(list.weights) }),
            },
        );
      },
    );
  const signs = (pairs: readonly SlotPair[], context?: RequestContext): Promise<Sign[]> =>
    answer(
      pairs,
      context,
      (keys) => {
        const wanted = new Set(keys.flat().map(nameAt));
        return (source, target) => wanted.has(source) && wanted.has(target);
      },
      (keys, part, resolved) =>
        part.signs!(keys.map(([a, b]) => [within(resolved, a), within(resolved, b)])),
    );
  const edgesAt = async (
    arcs: readonly number[],
    context?: RequestContext,
  ): Promise<SlotPair[]> => {
    const sources = arcs.map((arc) => sourceOfArc(offsets, arc));
    const lists = await neighbors(sources, context);
    return sources.map((source, index) => [
      source,
      lists[index]!.neighbors[arcs[index]! - offsets[source]!]!,
    ]);
  };

  const origin = describe(fold, plan.topic, 'replay', names.count, doubts);
  const arcCount = offsets.at(-1)!;
  const { weights, warnings } = weighingOf(fold, arcCount, unweightedCount);
  return {
    slotCount: names.count,
    vertexCount: names.count,
    edgeCount: arcCount / 2,
    unsignedCount,
    weights,
    batchSize: Infinity,
    description: {
      ...origin,
      sampling: 'Each round of lookups is one more pass over the same offsets.',
      warnings: [...origin.warnings, ...warnings, ...plan.warnings],
    },
    edgeSlots: async () => ({ slotCount: arcCount, storedCount: arcCount / 2, at: edgesAt }),
    neighbors,
    ...(fold.settings.signs && { signs, signDoubt: () => signDoubt }),
    namesOf: async (slots) => slots.map(nameAt),
    slotsOf: async (wanted) => wanted.map((name) => names.find(name)),
  };
}

interface Census extends Pick<
  FoldedGraph,
  'names' | 'unsignedCount' | 'unweightedCount' | 'signDoubt' | 'doubts'
> {
  /** Where each vertex's neighbours would start in a snapshot's compressed rows. */
  readonly offsets: Float64Array;
  readonly fold: Fold;
}

/** Finds the vertices and their degrees, from one hash-chosen shard of the pairs at a time. */
async function takeCensus(pass: Pass, plan: ReplayPlan, shards: number): Promise<Census> {
  const found = new NameTable();
  const degrees = new GrowingArray(Uint32Array);
  const tally = new SignTally();
  let [unsignedCount, unweightedCount] = [0, 0];
  let signDoubt: SignDoubt | undefined;
  const doubts = {
    unmatched: undefined,
    strayTombstones: 0,
    spread: 0,
    truncateTies: 0,
    sharedKeys: 0,
  };
  let fold: Fold | undefined;
  for (let shard = 0; shard < shards; shard++) {
    const room = plan.memoryBytes - found.bytes - 8 * found.count;
    if (room < plan.memoryBytes / 8 || shards > MOST_SHARDS)
      throw new MemoryExceeded(plan.memoryBytes);
    try {
      fold = await pass(
        (source, target) => (hashText(source, 1) + hashText(target, 1)) % shards === shard,
        room,
        true,
        plan.signal,
      );
    } catch (error) {
      if (error instanceof MemoryExceeded) return takeCensus(pass, plan, 2 * shards);
      throw error;
    }
    const { graph, names, ...counts } = resolve(fold, tally);
    unsignedCount += counts.unsignedCount;
    unweightedCount += counts.unweightedCount;
    signDoubt = counts.signDoubt;
    for (const name of ['strayTombstones', 'spread', 'truncateTies', 'sharedKeys'] as const)
      doubts[name] += counts.doubts[name];
    for (let local = 0; local < names.count; local++) {
      if (found.intern(names.nameOf(local)) === degrees.length) degrees.push(0);
      degrees.view()[found.find(names.nameOf(local))!]! += degreeOf(graph, local);
    }
  }
  const names = NameTable.sorted(found.all());
  const offsets = new Float64Array(names.count + 1);
  const counted = degrees.view();
  for (let slot = 0; slot < names.count; slot++)
    offsets[slot + 1] = offsets[slot]! + counted[found.find(names.nameOf(slot))!]!;
  return { names, offsets, unsignedCount, unweightedCount, signDoubt, doubts, fold: fold! };
}
