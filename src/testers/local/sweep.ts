import type { Region } from './page-rank.js';

/** Sums of weights leave a conductance this far from 0. */
const ROUNDING = 1e-12;

/** A set of a region's vertices, with its edges counted, or their weights added, as it changes. */
export class Cut {
  size = 0;
  /** The sum of the members' degrees. */
  volume = 0;
  /** The members' edge ends that lead to other members. */
  inside = 0;
  /** For each of the region's vertices, its neighbours in the set. */
  readonly links: Float64Array;
  private readonly member: Uint8Array;

  constructor(
    readonly region: Region,
    members: Iterable<number> = [],
  ) {
    this.member = new Uint8Array(region.vertices.length);
    this.links = new Float64Array(region.vertices.length);
    for (const at of members) this.toggle(at);
  }

  /** The share of the members' edge ends that leave the set. */
  get conductance(): number {
    const share = 1 - this.inside / this.volume;
    return share > ROUNDING ? share : 0;
  }

  has(at: number): boolean {
    return this.member[at] === 1;
  }

  toggle(at: number): void {
    const { offsets, targets, weights, degrees } = this.region;
    const change = this.has(at) ? -1 : 1;
    this.member[at]! ^= 1;
    this.size += change;
    this.volume += change * degrees[at]!;
    for (let arc = offsets[at]!; arc < offsets[at + 1]!; arc++)
      this.links[targets[arc]!]! += weights ? change * weights[arc]! : change;
    this.inside += 2 * change * this.links[at]!;
  }

  /** Positions in the region, those with the most neighbours in the set first. */
  members(): number[] {
    const { links } = this;
    return [...links.keys()].filter((at) => this.has(at)).sort((a, b) => links[b]! - links[a]!);
  }
}

/** A sweep (Andersen, Chung and Lang, 2006): what `measure` gives for each prefix of `order`: entry i is for the first i + 1 vertices. */
export function sweep(
  region: Region,
  order: Uint32Array,
  measure: (cut: Cut) => number,
): Float64Array {
  const cut = new Cut(region);
  const values = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) {
    cut.toggle(order[at]!);
    values[at] = measure(cut);
  }
  return values;
}

const MOST_PASSES = 8;

/**
 * Moves single vertices of `order` in or out while that raises the set's part in modularity. The first
 * one stays. `volume` is the graph's, and the set never grows past half of it.
 */
export function polish(cut: Cut, order: Uint32Array, volume: number): Cut {
  for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
    moved = false;
    for (let next = 1; next < order.length; next++) {
      const at = order[next]!;
      const degree = cut.region.degrees[at]!;
      const belongs = 2 * cut.links[at]! > degree * (1 - cut.conductance + cut.volume / volume);
      if (belongs === cut.has(at) || (belongs && cut.volume + degree > volume / 2)) continue;
      cut.toggle(at);
      moved = true;
    }
  }
  return cut;
}
