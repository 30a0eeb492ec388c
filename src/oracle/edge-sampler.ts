import { randomBelow, type Random, type Streams } from '../core/random.js';
import { firstAtLeast } from './adjacency.js';
import type { Metered } from './metered.js';
import { drawVertices } from './sampler.js';
import type { EdgeSlots, Neighborhood, SlotPair } from './types.js';

/** An edge with both of its ends' lists. Weighted sums over such edges are unbiased. */
export interface SampledEdge {
  readonly ends: SlotPair;
  readonly lists: readonly [Neighborhood, Neighborhood];
  readonly weight: number;
}

/** Edge slots are given up when fewer than this share of a first draw holds an edge. */
const LEAST_HIT_RATE = 0.01;
const FIRST_DRAW = 512;
/** `drawEven` picks each edge from this many weighted ones. More would leave less bias. */
const POOL = 8;
const LARGEST_DRAW = 50_000;

/**
 * Draws edges with replacement: uniformly where the oracle has edge slots, and otherwise through a
 * uniform vertex and one of its neighbours, with a weight that makes up for the bias.
 */
export class EdgeSampler {
  private readonly random: Random;
  private slots: EdgeSlots | undefined;
  private readonly spare: SlotPair[] = [];
  private opened = false;
  private drawn = 0;
  private hits = 0;
  private attempts = 0;
  private totalWeight = 0;

  constructor(
    private readonly oracle: Metered,
    streams: Streams,
  ) {
    this.random = streams('edges');
  }

  /** The graph's edges: exact where the source knows them, and otherwise from the draws so far. */
  get edgeCount(): number {
    const { edgeCount, vertexCount } = this.oracle.source;
    if (edgeCount !== null) return edgeCount;
    return this.slots
      ? Math.min(this.slots.storedCount, (this.slots.slotCount * this.hits) / this.drawn)
      : (vertexCount * this.totalWeight) / Math.max(1, this.attempts);
  }

  /** Makes `count` attempts, of at most two lookups each. One fails where it meets no edge. */
  async draw(count: number): Promise<SampledEdge[]> {
    await this.fill(count);
    if (!this.slots) return this.throughVertices(count);
    const pairs = this.spare.splice(0, count);
    const lists = await this.oracle.neighbors(pairs.flat());
    return pairs.flatMap((ends, index) => {
      const [a, b] = [lists[2 * index], lists[2 * index + 1]];
      return a && b ? [{ ends, lists: [a, b] as const, weight: 1 }] : [];
    });
  }

  /** Like `draw`, but all edges weigh the same: weighted ones are thinned from a larger pool. */
  async drawEven(count: number): Promise<SampledEdge[]> {
    await this.fill(count);
    if (this.slots) return this.draw(count);
    const pool = await this.throughVertices(POOL * count);
    let total = 0;
    const ends = pool.map(({ weight }) => (total += weight));
    const pick = (): SampledEdge => ({
      ...pool[firstAtLeast(ends, this.random() * total, 0, ends.length)]!,
      weight: 1,
    });
    return Array.from({ length: pool.length > 0 ? count : 0 }, pick);
  }

  private async fill(count: number): Promise<void> {
    if (!this.opened) {
      const slots = await this.oracle.edgeSlots();
      [this.opened, this.slots] = [true, slots?.slotCount ? slots : undefined];
    }
    while (this.slots && this.spare.length < count) {
      const { slots } = this;
      const needed = (1.1 * (count - this.spare.length) * this.drawn) / this.hits;
      const length = this.drawn === 0 ? FIRST_DRAW : Math.min(LARGEST_DRAW, Math.ceil(needed));
      const draws = Array.from({ length }, () => randomBelow(this.random, slots.slotCount));
      const pairs = (await this.oracle.edgesAt(slots, draws)).filter((pair) => pair !== null);
      this.drawn += length;
      this.hits += pairs.length;
      this.spare.push(...pairs);
      if (this.drawn === FIRST_DRAW && this.hits < LEAST_HIT_RATE * FIRST_DRAW)
        this.slots = undefined;
      // The edges may all have been deleted since.
      if (pairs.length === 0 && length === LARGEST_DRAW) return;
    }
  }

  private async throughVertices(count: number): Promise<SampledEdge[]> {
    const { oracle, random } = this;
    oracle.drewEdgesIndirectly =
      oracle.source.edgeSlots !== undefined && oracle.source.edgeCount !== 0;
    const slots = await drawVertices(oracle, count, random);
    const found = await oracle.neighbors(slots);
    const starts = slots.flatMap((slot, index) => {
      const list = found[index];
      const other = list?.neighbors[randomBelow(random, list.neighbors.length)];
      return list && other !== undefined ? [{ slot, list, other }] : [];
    });
    const others = await oracle.neighbors(starts.map(({ other }) => other));
    this.attempts += count;
    return starts.flatMap(({ slot, list, other }, index) => {
      const far = others[index];
      if (!far) return [];
      const weight = 1 / (1 / list.neighbors.length + 1 / far.neighbors.length);
      this.totalWeight += weight;
      return [{ ends: [slot, other] as const, lists: [list, far] as const, weight }];
    });
  }
}
