import { GraphsondeError } from '../core/errors.js';
import { GrowingArray, type Adjacency } from './adjacency.js';
import { mergeSigns, type MergeRule } from './signs.js';

/** Keeps every offset within 32 bits and the build within a few gigabytes. */
export const MAX_EDGES = 250_000_000;

export interface SimpleGraph extends Adjacency {
  /** 1 or -1 for each entry of `targets`, if the edges had values. */
  readonly signs?: Int8Array;
  /** One for each entry of `targets`, if the edges had weights. */
  readonly weights?: Float64Array;
  readonly loops: number;
  /** Edges that repeated a pair, in either direction. */
  readonly merged: number;
  /** Pairs that the merge rule left without a sign, and so without an edge. */
  readonly cancelled: number;
}

/** How the values of parallel edges combine: to a sign, or to a weight that is their total or their largest. */
export type Combination = MergeRule | 'total' | 'largest';

/** Turns a list of edges between numbered vertices into a simple, undirected graph. */
export class EdgeCollector {
  private readonly ends = new GrowingArray(Uint32Array);
  private readonly values = new GrowingArray(Float64Array);
  private loops = 0;

  /** With a rule, each edge has a value and the graph gets signs or weights. */
  constructor(private readonly rule?: Combination) {}

  add(source: number, target: number, value: number = 1): void {
    if (source === target) {
      this.loops++;
      return;
    }
    if (this.ends.length === 2 * MAX_EDGES) {
      throw new GraphsondeError(
        'LIMIT_EXCEEDED',
        `A graph in memory holds at most ${MAX_EDGES} edges. Load it into Neo4j and check it there.`,
      );
    }
    this.ends.push(source);
    this.ends.push(target);
    if (this.rule) this.values.push(value);
  }

  build(vertexCount: number): SimpleGraph {
    const ends = this.ends.view();
    const offsets = new Uint32Array(vertexCount + 1);
    for (let end = 0; end < ends.length; end++) offsets[ends[end]! + 1]!++;
    for (let vertex = 0; vertex < vertexCount; vertex++) offsets[vertex + 1]! += offsets[vertex]!;
    const rows = new Uint32Array(ends.length);
    const next = offsets.slice(0, vertexCount);
    // Without values a row can hold the neighbours themselves; with them, it must say which end.
    for (let end = 0; end < ends.length; end++)
      rows[next[ends[end]!]!++] = this.rule ? end : ends[end ^ 1]!;
    const graph = this.rule
      ? this.mergeValues(offsets, rows, this.rule)
      : dropRepeats(offsets, rows);
    const merged = (ends.length - graph.targets.length) / 2 - graph.cancelled;
    return { ...graph, loops: this.loops, merged };
  }

  private mergeValues(offsets: Uint32Array, rows: Uint32Array, rule: Combination): Rows {
    const ends = this.ends.view();
    const given = this.values.view();
    const targets = new Uint32Array(ends.length);
    const values = new Float64Array(ends.length);
    const next = offsets.slice(0, -1);
    // Going through the rows in order and writing each edge into its other row sorts them all.
    for (let at = 0; at < rows.length; at++) {
      const end = rows[at]!;
      const cell = next[ends[end ^ 1]!]!++;
      targets[cell] = ends[end]!;
      values[cell] = given[end >>> 1]!;
    }
    const weighted = rule === 'total' || rule === 'largest';
    const merged = weighted ? values : new Int8Array(ends.length);
    let kept = 0;
    let cancelled = 0;
    next.forEach((rowEnd, vertex) => {
      let from = offsets[vertex]!;
      offsets[vertex] = kept;
      for (let to = from; from < rowEnd; from = to) {
        while (to < rowEnd && targets[to] === targets[from]) to++;
        merged[kept] = weighted
          ? mergeWeights(values, from, to, rule)
          : mergeSigns(values, from, to, rule);
        if (merged[kept] === 0) cancelled++;
        else targets[kept++] = targets[from]!;
      }
    });
    offsets[next.length] = kept;
    return {
      offsets,
      targets: targets.subarray(0, kept),
      ...(merged instanceof Int8Array
        ? { signs: merged.subarray(0, kept) }
        : { weights: merged.subarray(0, kept) }),
      cancelled: cancelled / 2,
    };
  }
}

type Rows = Omit<SimpleGraph, 'loops' | 'merged'>;

function mergeWeights(
  values: Float64Array,
  from: number,
  to: number,
  rule: 'total' | 'largest',
): number {
  let weight = 0;
  for (let at = from; at < to; at++)
    weight = rule === 'total' ? weight + values[at]! : Math.max(weight, values[at]!);
  return weight;
}

function dropRepeats(offsets: Uint32Array, targets: Uint32Array): Rows {
  let kept = 0;
  for (let vertex = 0; vertex + 1 < offsets.length; vertex++) {
    const row = targets.subarray(offsets[vertex], offsets[vertex + 1]).sort();
    offsets[vertex] = kept;
    let previous = -1;
    for (let index = 0; index < row.length; index++) {
      if (row[index] !== previous) targets[kept++] = previous = row[index]!;
    }
  }
  offsets[offsets.length - 1] = kept;
  return { offsets, targets: targets.subarray(0, kept), cancelled: 0 };
}
