import { quickselect } from 'simple-statistics';
import { scramble } from '../../core/random.js';
import { sumOf } from '../../core/statistics.js';
import type { Neighborhood, Slot } from '../../oracle/types.js';
import { strongNeighbors } from '../../oracle/weights.js';
import { SlotIndex } from '../slot-index.js';

type Fetch = (slots: readonly Slot[]) => Promise<(Neighborhood | null)[]>;

const NO_NEIGHBORS = new Uint32Array(0);

/**
 * The part of a graph that has been read, and the vertices that it leads to. They are numbered 0, 1,
 * 2, … as they come, so that searches can keep their state in typed arrays.
 */
export class SeenGraph {
  /** Vertices whose lists have been read. Unlike a run's cost, it does not depend on the cache. */
  readCount = 0;
  /** The neighbours in those lists. */
  entryCount = 0;
  /** Vertices whose lists were cut short, or that were deleted. No set that holds one can be recounted. */
  readonly incomplete = new Set<number>();
  private index = new SlotIndex(2048);
  private readonly lists: (Uint32Array | undefined)[] = [];
  private readonly weights = new Map<number, ArrayLike<number>>();
  private marks = new Int32Array(0);
  private scores = new Float64Array(0);

  constructor(private readonly fetch: Fetch) {}

  get size(): number {
    return this.index.size;
  }

  vertexOf(slot: Slot): number {
    this.index = this.index.withRoomFor(1);
    const vertex = this.index.numberOf(slot);
    if (vertex === this.lists.length) this.lists.push(undefined);
    return vertex;
  }

  slotOf(vertex: number): Slot {
    return this.index.slots[vertex]!;
  }

  isRead(vertex: number): boolean {
    return this.lists[vertex] !== undefined;
  }

  /** Empty for a vertex that has not been read. */
  neighborsOf(vertex: number): Uint32Array {
    return this.lists[vertex] ?? NO_NEIGHBORS;
  }

  /** Set once a list with weights has been read. */
  get weighted(): boolean {
    return this.weights.size > 0;
  }

  /** In the order of `neighborsOf`. Undefined without weights. */
  weightsOf(vertex: number): ArrayLike<number> | undefined {
    return this.weighted ? this.weights.get(vertex) : undefined;
  }

  strengthOf(vertex: number): number {
    const weights = this.weightsOf(vertex);
    return weights ? sumOf(weights) : this.neighborsOf(vertex).length;
  }

  /** Without those on edges too light to say where the vertex belongs. */
  strongNeighborsOf(vertex: number): Uint32Array {
    const [neighbors, weights] = [this.neighborsOf(vertex), this.weightsOf(vertex)];
    return weights ? Uint32Array.from(strongNeighbors({ neighbors, weights })) : neighbors;
  }

  /** Reads those of the vertices that are unread, in one round of lookups. */
  async read(vertices: Iterable<number>): Promise<void> {
    const unread = [...new Set(vertices)].filter((vertex) => !this.isRead(vertex));
    if (unread.length === 0) return;
    const found = await this.fetch(unread.map((vertex) => this.slotOf(vertex)));
    const entries = found.reduce((sum, list) => sum + (list?.neighbors.length ?? 0), 0);
    const all = new Uint32Array(entries);
    const index = (this.index = this.index.withRoomFor(entries));
    let end = 0;
    found.forEach((list, at) => {
      const start = end;
      const neighbors = list?.neighbors ?? NO_NEIGHBORS;
      for (let on = 0; on < neighbors.length; on++) all[end++] = index.numberOf(neighbors[on]!);
      this.lists[unread[at]!] = all.subarray(start, end);
      if (list?.weights) this.weights.set(unread[at]!, list.weights);
      if (!list || list.truncated) this.incomplete.add(unread[at]!);
    });
    while (this.lists.length < index.size) this.lists.push(undefined);
    this.readCount += unread.length;
    this.entryCount += entries;
  }

  /** For each vertex, how many of the lists that have been read name it. */
  linksFromRead(): Uint32Array {
    const links = new Uint32Array(this.size);
    for (const neighbors of this.lists) {
      for (let at = 0; neighbors && at < neighbors.length; at++) links[neighbors[at]!]!++;
    }
    return links;
  }

  /** A mark and a score for each vertex, all zero. They are shared: leave them zero, and do not await meanwhile. */
  scratch(): { marks: Int32Array; scores: Float64Array } {
    if (this.marks.length < this.size) {
      this.marks = new Int32Array(this.index.slots.length);
      this.scores = new Float64Array(this.index.slots.length);
    }
    return { marks: this.marks, scores: this.scores };
  }

  /** The `count` vertices of highest score. Ties fall by a hash, so that the order of storage does not decide. */
  highest(
    vertices: readonly number[],
    scoreOf: (vertex: number) => number,
    count: number,
  ): number[] {
    if (vertices.length <= count) return [...vertices];
    if (count <= 0) return [];
    const keys = new Float64Array(vertices.length);
    for (let at = 0; at < keys.length; at++) {
      const vertex = vertices[at]!;
      keys[at] = scoreOf(vertex) * (1 + scramble(this.slotOf(vertex)) / 2 ** 50);
    }
    const least = kthLargest(keys.slice(), count);
    const chosen: number[] = [];
    for (let at = 0; at < keys.length && chosen.length < count; at++)
      if (keys[at]! >= least) chosen.push(vertices[at]!);
    return chosen;
  }
}

function kthLargest(values: Float64Array, k: number): number {
  quickselect(values as unknown as number[], values.length - k);
  return values[values.length - k]!;
}
