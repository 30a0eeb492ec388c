import { median } from 'simple-statistics';
import { degreeOf } from '../../oracle/adjacency.js';
import type { Metered } from '../../oracle/metered.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { Slot } from '../../oracle/types.js';
import type { EdgeEnds } from '../communities/edge-ends.js';
import { CATEGORY_HUBS } from '../tuning.js';

/** Vertices that may be categories, such as a country or a tag, rather than members of the graph. */
export interface Suspects {
  /** Those that are known, the largest first. */
  readonly slots: readonly Slot[];
  /** The share of all edges that end at one. */
  readonly edgeShare: number;
  /** What tells them from the other vertices. */
  readonly rule: { readonly label: string } | { readonly above: number };
}

/** A vertex, and how many edge ends it stands for. */
interface End {
  readonly slot: Slot;
  readonly degree: number;
  readonly weight: number;
}

/** Vertices that a sample has only seen named, and that are tested against the rule. */
const MOST_TESTED = 5000;

/** `sample` is null for a graph that has been read whole. */
export async function findSuspects(
  oracle: Metered,
  sample: EdgeEnds | null,
): Promise<Suspects | undefined> {
  const ends = (sample ? sampledEnds(sample) : allEnds(oracle.whole!)).sort(
    (a, b) => b.degree - a.degree || a.slot - b.slot,
  );
  const least = CATEGORY_HUBS.degreeFactor * meanDegreeOf(ends);
  const total = totalOf(ends);
  const shareOf = (some: readonly End[]): number => (2 * totalOf(some)) / total;
  if (shareOf(ends.filter(({ degree }) => degree >= least)) < CATEGORY_HUBS.leastEdgeShare)
    return undefined;
  const found = [...(await byLabel(oracle, ends, least)), ...byJump(ends, least)].find(
    ({ hubs }) =>
      shareOf(hubs) >= CATEGORY_HUBS.leastEdgeShare && shareOf(hubs) <= CATEGORY_HUBS.mostEdgeShare,
  );
  if (!found) return undefined;
  const { hubs, rule } = found;
  const more = sample ? await namedOften(oracle, sample, rule) : [];
  return {
    slots: [...new Set([...hubs.map(({ slot }) => slot), ...more])],
    edgeShare: shareOf(hubs),
    rule,
  };
}

interface Group {
  readonly hubs: readonly End[];
  readonly rule: Suspects['rule'];
}

/** The labels whose vertices are hubs on average, those of highest degree first. */
async function byLabel(oracle: Metered, ends: readonly End[], least: number): Promise<Group[]> {
  if (!oracle.source.propertiesOf) return [];
  const groups = new Map<string, End[]>();
  (
    await oracle.properties(
      ends.map(({ slot }) => slot),
      [],
    )
  ).forEach((values, at) => {
    for (const [, label] of values) {
      if (!groups.has(label)) groups.set(label, []);
      groups.get(label)!.push(ends[at]!);
    }
  });
  return [...groups]
    .filter(([, hubs]) => meanDegreeOf(hubs) >= least)
    .sort(([, a], [, b]) => meanDegreeOf(b) - meanDegreeOf(a))
    .map(([label, hubs]) => ({ hubs, rule: { label } }));
}

/** The hubs above each jump in the degrees, the lowest jump first. */
function byJump(ends: readonly End[], least: number): Group[] {
  const groups: Group[] = [];
  for (let at = 1; at < ends.length && ends[at - 1]!.degree >= least; at++) {
    const [high, low] = [ends[at - 1]!.degree, ends[at]!.degree];
    if (high >= CATEGORY_HUBS.jump * low)
      groups.unshift({
        hubs: ends.slice(0, at),
        rule: { above: Math.floor(Number(Math.sqrt(high * low).toPrecision(2))) },
      });
  }
  return groups;
}

/** A hub that no sampled edge ends at is still named by many of the sampled lists. */
async function namedOften(
  oracle: Metered,
  { edges }: EdgeEnds,
  rule: Suspects['rule'],
): Promise<Slot[]> {
  const mentions = new Map<Slot, number>();
  const lists = new Map(
    edges.flatMap(({ ends, lists: both }) =>
      ends.map((slot, side) => [slot, both[side]!.neighbors] as const),
    ),
  );
  const usual = median([...lists.values()].map(({ length }) => length));
  for (const neighbors of lists.values()) {
    if (neighbors.length > CATEGORY_HUBS.degreeFactor * usual) continue;
    for (const slot of Array.from(neighbors)) mentions.set(slot, (mentions.get(slot) ?? 0) + 1);
  }
  const slots = [...mentions]
    .filter(([, count]) => count > 1)
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_TESTED)
    .map(([slot]) => slot);
  if ('label' in rule) {
    const labels = await oracle.properties(slots, []);
    return slots.filter((_, at) => labels[at]!.some(([, label]) => label === rule.label));
  }
  const degrees = oracle.source.degreeBounds ? await oracle.degreeBounds(slots) : [];
  return slots.filter((_, at) => degrees[at]! > rule.above);
}

function sampledEnds({ edges }: EdgeEnds): End[] {
  return edges.flatMap(({ ends, lists, weight }) =>
    ends.map((slot, side) => ({ slot, degree: lists[side]!.neighbors.length, weight })),
  );
}

function allEnds(whole: WholeGraph): End[] {
  return Array.from(whole.slots, (slot, vertex) => {
    const degree = degreeOf(whole, vertex);
    return { slot, degree, weight: degree };
  }).filter(({ degree }) => degree > 0);
}

function totalOf(ends: readonly End[]): number {
  return ends.reduce((sum, { weight }) => sum + weight, 0);
}

function meanDegreeOf(ends: readonly End[]): number {
  return totalOf(ends) / ends.reduce((sum, { degree, weight }) => sum + weight / degree, 0);
}
