// Follows the panel's communities and hubs into the graph as it is now.
import type { Slot } from '../../oracle/types.js';
import { readHubSuspects } from '../profile/hub-suspects.js';
import { PANEL } from '../tuning.js';
import type { KeptPanel, KeptSet } from './baseline.js';
import { NO_TERM, type Term } from './differences.js';
import { present, type PanelReader, type SetReading } from './readings.js';
import { setTerm } from './terms.js';

/** A sampled vertex whose community has changed. */
export interface Moved {
  readonly vertex: string;
  readonly deleted: boolean;
  /** Of its community in the baseline. */
  readonly size: number;
  /** The share of that community's edge ends that led out of it, and that do now. */
  readonly conductanceBefore: number;
  readonly conductanceNow: number | null;
  /** The share of those members that are in the community around the vertex now. */
  readonly keptShare: number;
}

export interface NewHub {
  readonly vertex: string;
  readonly degree: number;
  /** Null where the baseline did not see it, so that it was far smaller or not there. */
  readonly degreeBefore: number | null;
}

export type SlotOf = (name: string) => Slot | null;

export const MOST_NAMED = 10;
/** A hub has this many times the mean degree, and a new one has grown by this factor. */
const HUB_FACTOR = 10;
const HUB_GROWTH = 2;
/** A sample misses a vertex that it would be expected to meet this often once in a thousand times. */
const SURELY_MET = 7;

/**
 * Each community is first measured with the members that it had. Only one that has changed is grown
 * again, since growing depends a little on how the vertices are numbered.
 */
export async function followSets(
  reader: PanelReader,
  kept: readonly KeptSet[],
  slotOf: SlotOf,
  volume: number,
): Promise<{ terms: Term[]; moved: Moved[] }> {
  const alive = kept
    .filter(({ seed }) => slotOf(seed) !== null)
    .map((set) => ({ set, seed: slotOf(set.seed)!, members: present(set.members.map(slotOf)) }));
  const same = await reader.sets(alive, volume);
  const followed = alive.map((one, at) => ({
    ...one,
    same: same[at]!,
    shift: Math.abs(same[at]!.modularity - one.set.modularity),
  }));
  const changed = followed
    .filter(({ shift }) => shift >= PANEL.steady)
    .sort((a, b) => b.shift - a.shift);
  const grown = await reader.grow(
    changed.map(({ seed }) => seed),
    volume,
  );
  const now = new Map<KeptSet, SetReading>([
    ...followed.map((one) => [one.set, one.same] as const),
    ...changed.map((one, at) => [one.set, grown[at]!] as const),
  ]);
  const before = ({
    seed,
    members,
    conductance,
  }: KeptSet): Pick<Moved, 'vertex' | 'size' | 'conductanceBefore'> => ({
    vertex: seed,
    size: members.length,
    conductanceBefore: conductance,
  });
  const moved: Moved[] = [
    ...kept
      .filter((set) => !now.has(set))
      .map((set) => ({ ...before(set), deleted: true, conductanceNow: null, keptShare: 0 }))
      .slice(0, changed.length > 0 ? MOST_NAMED / 2 : MOST_NAMED),
    ...changed.map((one, at) => ({
      ...before(one.set),
      deleted: false,
      conductanceNow: one.same.conductance,
      keptShare:
        one.members.filter((slot) => grown[at]!.members.includes(slot)).length /
        one.set.members.length,
    })),
  ];
  return {
    // A seed stands for its edge ends, of which it may now have more or fewer.
    terms: kept.map((set) => {
      const reading = now.get(set);
      return reading ? setTerm(reading, (set.weight * reading.strength) / set.strength) : NO_TERM;
    }),
    moved: [...new Map(moved.map((one) => [one.vertex, one])).values()].slice(0, MOST_NAMED),
  };
}

/** To be called last, as it judges by all that has been read. */
export async function findNewHubs(
  reader: PanelReader,
  panel: KeptPanel,
  meanDegree: number,
): Promise<NewHub[]> {
  const { edges, vertices, hubs, size, complete } = panel;
  const known = new Map<string, number>([
    ...edges.flatMap(([a, b, , degreeA, degreeB]) => [
      [a, degreeA] as const,
      [b, degreeB] as const,
    ]),
    ...vertices.map(([name, degree]) => [name, degree] as const),
    ...hubs,
  ]);
  const surelySeen = complete.vertices
    ? 0
    : Math.min(
        HUB_GROWTH * (hubs[0]?.[1] ?? 0),
        (SURELY_MET * meanDegree * size.vertices.value) / (2 * edges.length),
      );
  const large = (await readHubSuspects(reader.seen)).filter(
    ({ degree }) => degree >= HUB_FACTOR * meanDegree,
  );
  const names = await reader.oracle.displayNames(large.map(({ slot }) => slot));
  return large
    .map(({ degree }, at) => ({
      vertex: names[at]!,
      degree,
      degreeBefore: known.get(names[at]!) ?? null,
    }))
    .filter(
      ({ degree, degreeBefore }) =>
        degree >= (degreeBefore === null ? surelySeen : HUB_GROWTH * degreeBefore),
    )
    .sort((a, b) => b.degree - a.degree)
    .slice(0, MOST_NAMED);
}
