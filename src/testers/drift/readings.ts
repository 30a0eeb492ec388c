// What is measured at a panel's edges, vertices and communities. No reading depends on how the vertices
// are numbered, except the growing of a community, so a reload of the same data gives the same ones.
import { hashText } from '../../core/random.js';
import { positionOf } from '../../oracle/adjacency.js';
import type { Metered } from '../../oracle/metered.js';
import type { Neighborhood, Slot } from '../../oracle/types.js';
import { growthSteps, growTogether, LocalPageRank, regionOf } from '../local/page-rank.js';
import { SeenGraph } from '../local/seen-graph.js';
import { modularityOf, modularSet } from '../local/surrounding.js';
import { Cut } from '../local/sweep.js';
import { inSmallComponents } from '../profile/components.js';
import { linkedShare } from '../profile/linked-share.js';
import { signTo } from '../signed/observed/edge-census.js';
import { PANEL } from '../tuning.js';

/** Null stands for a vertex that the graph no longer has. */
export type Ends = readonly [Slot | null, Slot | null];

export interface EdgeReading {
  readonly present: boolean;
  readonly degrees: readonly [number, number];
  /** 0 without a sign. Then no triangles are counted either. */
  readonly sign: number;
  readonly triangles: number;
  readonly unbalanced: number;
}

export interface VertexReading {
  readonly degree: number;
  /** An unbiased stand-in for its clustering coefficient. */
  readonly clustering: number;
  /** Whether its component is small, if that was explored. */
  readonly small: boolean | undefined;
}

export interface SetReading {
  /** The seed's degree, or with weights their sum. */
  readonly strength: number;
  readonly conductance: number;
  /** What the set adds to modularity, for each of its edge ends. */
  readonly modularity: number;
}

export interface GrownSet extends SetReading {
  readonly members: readonly Slot[];
}

const NO_LIST: Neighborhood = { neighbors: [] };

/** Takes the readings of one graph, and keeps what it has read for the search for hubs. */
export class PanelReader {
  readonly seen: SeenGraph;

  constructor(
    readonly oracle: Metered,
    /** The view with the signs, if there is one. It may be `oracle` itself. */
    private readonly signed: Metered | undefined,
  ) {
    this.seen = new SeenGraph((slots) => oracle.neighbors(slots));
  }

  async edges(ends: readonly Ends[]): Promise<EdgeReading[]> {
    const { oracle, signed, seen } = this;
    oracle.meter.phase = 'reading edges';
    const readings = await readEdges(oracle, ends);
    await seen.read(present(ends.flat()).map((slot) => seen.vertexOf(slot)));
    if (!signed || signed === oracle) return readings;
    const slots = [...new Set(present(ends.flat()))];
    const found = await signed.findSlots(await oracle.displayNames(slots));
    const inSigned = new Map<Slot | null, Slot | null>(slots.map((slot, at) => [slot, found[at]!]));
    const signs = await readEdges(
      signed,
      ends.map(([a, b]) => [inSigned.get(a) ?? null, inSigned.get(b) ?? null]),
    );
    return readings.map(({ present: held, degrees }, at) => ({
      ...signs[at]!,
      present: held,
      degrees,
    }));
  }

  /** The components of the first `explored` are looked at, and count as small up to `smallComponent` vertices. */
  async vertices(
    slots: readonly (Slot | null)[],
    explored: number,
    smallComponent: number,
  ): Promise<(VertexReading | null)[]> {
    const { seen } = this;
    this.oracle.meter.phase = 'reading vertices';
    const vertices = slots.map((slot) => (slot === null ? null : seen.vertexOf(slot)));
    await seen.read(present(vertices));
    const clustering = await this.clusteringOf(present(vertices));
    const starts = present(vertices.slice(0, explored));
    const small = await inSmallComponents(seen, starts, smallComponent);
    let next = 0;
    return vertices.map((vertex) =>
      vertex === null
        ? null
        : {
            degree: seen.neighborsOf(vertex).length,
            clustering: clustering[next]!,
            small: small[next++],
          },
    );
  }

  /** The community around each seed. `volume` is the graph's. */
  async grow(seeds: readonly Slot[], volume: number): Promise<GrownSet[]> {
    const { seen } = this;
    this.oracle.meter.phase = 'growing communities';
    const searches = seeds.map((slot) => new LocalPageRank(seen, seen.vertexOf(slot)));
    await growTogether(searches, growthSteps(0, PANEL.depth, 2));
    const sets = searches.map((search) =>
      modularSet(search, volume, false)
        .members()
        .map((at) => seen.slotOf(search.region.vertices[at]!)),
    );
    const readings = await this.sets(
      seeds.map((seed, at) => ({ seed, members: sets[at]! })),
      volume,
    );
    return readings.map((reading, at) => ({ ...reading, members: sets[at]! }));
  }

  /** Measures given sets. */
  async sets(
    sets: readonly { readonly seed: Slot; readonly members: readonly Slot[] }[],
    volume: number,
  ): Promise<SetReading[]> {
    const { seen } = this;
    const vertices = sets.map(({ members }) => members.map((slot) => seen.vertexOf(slot)));
    await seen.read(vertices.flat());
    return sets.map(({ seed }, at) => {
      const cut = new Cut(regionOf(seen, vertices[at]!), vertices[at]!.keys());
      return {
        strength: seen.strengthOf(seen.vertexOf(seed)),
        conductance: cut.conductance,
        modularity: modularityOf(cut, volume),
      };
    });
  }

  /** As in `profile`, one neighbour stands for all. It is the one whose name hashes lowest, and so stays the same. */
  private async clusteringOf(vertices: readonly number[]): Promise<number[]> {
    const { seen } = this;
    const lists = vertices.map((vertex) => [...seen.neighborsOf(vertex)]);
    const neighbors = [...new Set(lists.filter(({ length }) => length > 1).flat())];
    const names = await this.oracle.displayNames(neighbors.map((vertex) => seen.slotOf(vertex)));
    const nameOf = new Map(neighbors.map((vertex, at) => [vertex, names[at]!]));
    const own = await this.oracle.displayNames(vertices.map((vertex) => seen.slotOf(vertex)));
    const chosen = lists.map((list, at) => {
      if (list.length < 2) return null;
      const key = hashText(own[at]!, 0);
      const hashes = list.map((vertex) => hashText(nameOf.get(vertex)!, key));
      return list[hashes.reduce((least, hash, on) => (hash < hashes[least]! ? on : least), 0)]!;
    });
    await seen.read(present(chosen));
    return lists.map((list, at) =>
      chosen[at] === null ? 0 : linkedShare(seen, list, chosen[at]!),
    );
  }
}

export function present<Value>(values: readonly (Value | null)[]): Value[] {
  return values.filter((value) => value !== null);
}

async function readEdges(oracle: Metered, ends: readonly Ends[]): Promise<EdgeReading[]> {
  const slots = [...new Set(present(ends.flat()))];
  const found = await oracle.neighbors(slots);
  const lists = new Map<Slot | null, Neighborhood | null>(
    slots.map((slot, at) => [slot, found[at]!]),
  );
  return ends.map(([a, b]) => {
    const [near, far] = [lists.get(a) ?? NO_LIST, lists.get(b) ?? NO_LIST];
    const [there, back] = [positionOf(near.neighbors, b ?? -1), positionOf(far.neighbors, a ?? -1)];
    const sign = near.signs?.[there] ?? far.signs?.[back] ?? 0;
    let [triangles, unbalanced] = [0, 0];
    const [short, long] = near.neighbors.length < far.neighbors.length ? [near, far] : [far, near];
    for (let at = 0; sign !== 0 && at < short.neighbors.length; at++) {
      const product = sign * short.signs![at]! * signTo(long, short.neighbors[at]!);
      triangles += Math.abs(product);
      if (product < 0) unbalanced++;
    }
    return {
      // Between two hubs whose lists were both cut short, an edge cannot be shown to be gone.
      present: there >= 0 || back >= 0 || !!(near.truncated && far.truncated),
      degrees: [near.neighbors.length, far.neighbors.length],
      sign,
      triangles,
      unbalanced,
    };
  });
}
