// How many vertices and edges a graph has, counted so that a later count can be paired with it.
import { scramble } from '../../core/random.js';
import { sumOf, type Mean } from '../../core/statistics.js';
import type { Metered } from '../../oracle/metered.js';

/** Exact, unless it has `probes`. */
export interface Count {
  readonly value: number;
  /** One slot in each stretch of `stride` was tried. `hits` has a 1 or a 0 for each. */
  readonly probes?: { readonly stride: number; readonly hits: string };
  /** What the store itself counts, before anything is merged or filtered out. */
  readonly stored?: number;
}

export interface GraphSize {
  readonly vertices: Count;
  /** Null where the source can neither count nor draw its edges. */
  readonly edges: Count | null;
}

/** Slots that are tried at first. Where few hold anything, more are, until about `ENOUGH_HITS` do. */
const FIRST_PROBES = 5000;
const MOST_PROBES = 50_000;
const ENOUGH_HITS = 2000;
/** The store's own count stands for the graph's where the graph is this much of it. */
const NEARLY_ALL = 0.9;
/** Two counts agree within this many standard errors. */
const AGREEMENT = 3.5;

/** With `earlier`, it tries the slots that were tried then, so that an unchanged store gives the same count. */
export async function sizeOf(oracle: Metered, earlier?: GraphSize): Promise<GraphSize> {
  const { source, whole } = oracle;
  oracle.meter.phase = 'counting';
  if (whole)
    return { vertices: { value: whole.slots.length }, edges: { value: whole.targets.length / 2 } };
  const vertices = source.vertexCountIsEstimate
    ? await probe(source.slotCount, (slots) => oracle.names(slots, true), earlier?.vertices)
    : { value: source.vertexCount };
  if (source.edgeCount !== null) return { vertices, edges: { value: source.edgeCount } };
  const slots = await oracle.edgeSlots();
  if (!slots?.slotCount) return { vertices, edges: null };
  const edges = await probe(slots.slotCount, (some) => oracle.edgesAt(slots, some), earlier?.edges);
  return { vertices, edges: edges.value > 0 ? { ...edges, stored: slots.storedCount } : null };
}

async function probe(
  slotCount: number,
  read: (slots: readonly number[]) => Promise<readonly unknown[]>,
  earlier: Count | null | undefined,
): Promise<Count> {
  const tryEvery = async (stride: number): Promise<Count> => {
    const slots = Array.from({ length: Math.ceil(slotCount / stride) }, (_, at) =>
      Math.floor(stride * (at + (scramble(at + 1) >>> 0) / 2 ** 32)),
    ).filter((slot) => slot < slotCount);
    const found = (await read(slots)).map((one) => Number(one !== null));
    const value = stride * sumOf(found);
    return stride === 1 ? { value } : { value, probes: { stride, hits: found.join('') } };
  };
  const kept = earlier?.probes?.stride;
  if (kept && slotCount / kept <= 2 * MOST_PROBES && slotCount / kept >= FIRST_PROBES / 2)
    return tryEvery(kept);
  const stride = Math.max(1, slotCount / FIRST_PROBES);
  const first = await tryEvery(stride);
  if (stride === 1 || first.value / stride >= 0.75 * ENOUGH_HITS) return first;
  return tryEvery(Math.max(1, slotCount / MOST_PROBES, first.value / ENOUGH_HITS));
}

/** The later count over the earlier one. */
export function growthOf(then: Count, now: Count): Mean {
  const value = now.value / then.value;
  const error = errorOfDifference(then, now) / then.value;
  if (!then.stored || !now.stored) return { value, error };
  // After a reload the tried slots are no longer the same, but the store's count is exact.
  const stored = now.stored / then.stored;
  const telling = stored === 1 || then.value >= NEARLY_ALL * then.stored;
  return telling && Math.abs(stored - value) <= AGREEMENT * error
    ? { value: stored, error: 0 }
    : { value, error };
}

function errorOfDifference({ probes: then }: Count, { probes: now }: Count): number {
  if (!then || then.stride !== now?.stride) return Math.hypot(errorOf(then), errorOf(now));
  const [shorter, longer] = [then.hits, now.hits].sort((a, b) => a.length - b.length) as [
    string,
    string,
  ];
  const flips = [...shorter].filter((hit, at) => hit !== longer[at]).length;
  return Math.hypot(
    then.stride * Math.sqrt(flips),
    errorOf({ ...then, hits: longer.slice(shorter.length) }),
  );
}

/** The 1 allows for a kind of slot so rare that none was tried. */
function errorOf(probes: Count['probes']): number {
  if (!probes) return 0;
  const { stride, hits } = probes;
  const held = hits.replaceAll('0', '').length;
  return stride * Math.sqrt(1 + held * (1 - held / (hits.length || 1)));
}

export function meanDegreeIn(edges: Count, vertices: Count): Mean {
  const value = (2 * edges.value) / vertices.value;
  return {
    value,
    error:
      value *
      Math.hypot(errorOf(edges.probes) / edges.value, errorOf(vertices.probes) / vertices.value),
  };
}
