import { GrowingArray, positionOf } from './adjacency.js';
import { EdgeCollector, type SimpleGraph } from './edge-collector.js';
import type { Metered } from './metered.js';

export interface WholeGraph extends SimpleGraph {
  /** The slot of each vertex, ascending. Vertices are numbered without the empty slots. */
  readonly slots: Float64Array;
  /** The share of all listed neighbours that came from lists which were cut short. */
  readonly truncatedShare: number;
}

const SLOTS_PER_ROUND = 20_000;

/**
 * Reads every vertex. An edge that only one of its ends lists, because the other's list was cut
 * short or changed meanwhile, is kept, so the result is symmetric. One whose ends give different signs is dropped.
 */
export async function readWhole(oracle: Metered): Promise<WholeGraph> {
  const { meter, source } = oracle;
  meter.phase = 'reading the whole graph';
  const slots = new GrowingArray(Float64Array);
  const degrees = new GrowingArray(Uint32Array);
  const named = new GrowingArray(Float64Array);
  const signs = new GrowingArray(Int8Array);
  const weights = new GrowingArray(Float64Array);
  let truncated = 0;
  for (let next = 0; next < source.slotCount;) {
    const room = Math.max(1, meter.remaining('lookups'));
    const length = Math.min(SLOTS_PER_ROUND, room, source.slotCount - next);
    const batch = Array.from({ length }, () => next++);
    (await oracle.neighbors(batch)).forEach((list, index) => {
      if (!list) return;
      slots.push(batch[index]!);
      if (list.truncated) truncated += list.neighbors.length;
      if (list.signs) for (let at = 0; at < list.signs.length; at++) signs.push(list.signs[at]!);
      if (list.weights)
        for (let at = 0; at < list.weights.length; at++) weights.push(list.weights[at]!);
      degrees.push(list.neighbors.length);
      for (let at = 0; at < list.neighbors.length; at++) named.push(list.neighbors[at]!);
    });
    // Only holes can be left, unless the graph has grown; a budget of exactly n must do.
    const complete = slots.length >= source.vertexCount && !source.vertexCountIsEstimate;
    if (complete && meter.remaining('lookups') === 0) break;
  }
  return {
    slots: slots.view(),
    truncatedShare: truncated / Math.max(1, named.length),
    ...symmetrize(
      slots.view(),
      degrees.view(),
      named.view(),
      source.weights ? weights.view() : signs.view(),
    ),
  };
}

function symmetrize(
  slots: Float64Array,
  degrees: Uint32Array,
  named: Float64Array,
  values: Int8Array | Float64Array,
): SimpleGraph {
  const edges = new EdgeCollector(
    values instanceof Float64Array ? 'largest' : values.length > 0 ? 'agree' : undefined,
  );
  const gapless = slots.at(-1) === slots.length - 1;
  let at = 0;
  degrees.forEach((degree, vertex) => {
    for (const end = at + degree; at < end; at++) {
      const other = gapless ? named[at]! : positionOf(slots, named[at]!);
      if (other >= 0 && other < slots.length) edges.add(vertex, other, values[at]);
    }
  });
  return edges.build(slots.length);
}
