import { resolveOptions, type OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { counted, grouped, percent } from '../../core/words.js';
import { neighborhoodIn, positionOf } from '../../oracle/adjacency.js';
import type { Neighborhood, NeighborOracle, Slot } from '../../oracle/types.js';
import { volumeOf } from '../../oracle/weights.js';
import { growthSteps, growTogether, LocalPageRank } from '../local/page-rank.js';
import { SeenGraph } from '../local/seen-graph.js';
import { surroundingSet, WEAK_CONDUCTANCE } from '../local/surrounding.js';
import type { Cut } from '../local/sweep.js';
import { CHECK_OPTIONS } from '../options.js';
import type { Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import { PAGE_RANK } from '../tuning.js';
import { VERTEX_OPTIONS } from '../vertex-names.js';

export const AROUND_OPTIONS = { ...VERTEX_OPTIONS, ...CHECK_OPTIONS };

export interface AroundOptions extends OptionsOf<typeof AROUND_OPTIONS> {}

export interface Surrounding {
  readonly vertex: string;
  /** All of them, those with the most neighbours in the community first. The vertex is one. */
  readonly members: readonly string[];
  /** The share of the members' edge ends that lead out of the community. It is exact. */
  readonly conductance: number;
  /** False where no boundary was found, so that the members are only the vertex's surroundings. */
  readonly distinct: boolean;
}

export interface AroundEstimates {
  readonly communities: readonly Surrounding[];
}

export type AroundResult = Result<'around', object, AroundEstimates>;

/** The most vertices read around one vertex, and in exhaustive mode, where reading costs nothing. */
const MOST_READ = 1950;
const MOST_EXPLORED = 20_000;
/** A set that fills this much of what was read may go on beyond it. */
const FILLED = 0.9;
/** Searches whose state is held at once. */
const SEARCHES_PER_ROUND = 100;

/**
 * Which community surrounds each of these vertices? It needs no k, learns nothing first, and uses no
 * randomness.
 *
 * Source: Andersen, Chung and Lang, "Local Graph Partitioning using PageRank Vectors" (2006). The
 * conductance is exact; that the set is the one a person would draw is measured, not proved. Cost: at
 * most 1,950 lookups for a vertex, whatever the graph's size.
 */
export async function around(
  source: NeighborOracle,
  options: AroundOptions,
): Promise<AroundResult> {
  const names = resolveOptions('around', AROUND_OPTIONS, options).vertices.map(String);
  if (names.length === 0) throw invalidOption('Name at least one vertex.', 'vertices');
  const run = new Run(source, options);
  run.refuseSketch();
  async function* grow(): Stage<Conclusion, AroundEstimates> {
    const communities: Surrounding[] = [];
    const slots = await run.oracle.slots(names);
    const view = await viewOf(run);
    run.oracle.meter.phase = 'growing communities';
    yield { likelyQueries: Math.min(source.vertexCount, MOST_READ * slots.length) };
    for (let from = 0; from < slots.length; from += SEARCHES_PER_ROUND) {
      const found = await search(view, slots.slice(from, from + SEARCHES_PER_ROUND));
      const mentioned = [...new Set(found.flatMap(({ members }) => members))];
      const known = await run.oracle.displayNames(mentioned);
      const nameOf = new Map(mentioned.map((slot, at) => [slot, known[at]!]));
      found.forEach(({ members, ...rest }, at) =>
        communities.push({
          vertex: names[from + at]!,
          members: members.map((slot) => nameOf.get(slot)!),
          ...rest,
        }),
      );
      yield { found: { communities } };
    }
    return { verdict: 'accept', reason: reasonFor(communities) };
  }
  const { conclusion, found } = await run.conclude<AroundEstimates>({ communities: [] }, grow());
  return run.result('around', conclusion, {}, found, warningsOnSets(found));
}

function warningsOnSets({ communities }: AroundEstimates): string[] {
  const vague = communities.filter(({ distinct }) => !distinct).length;
  if (vague === 0 || communities.length === 1) return [];
  return [
    `${grouped(vague)} of the ${communities.length} sets have no clear boundary, and are only a vertex's surroundings.`,
  ];
}

/** The graph as searches read it. */
interface View {
  readonly fetch: ConstructorParameters<typeof SeenGraph>[0];
  readonly mostRead: number;
  readonly vertexCount: number;
  /** Null where the source does not know its edges. */
  readonly volume: number | null;
}

async function viewOf(run: Run<NeighborOracle>): Promise<View> {
  const { oracle } = run;
  const { vertexCount, edgeCount, weights } = oracle.source;
  if (!run.prefersWhole(MOST_READ)) {
    const total = weights ? (weights.total ?? null) : edgeCount;
    const volume = total === null ? null : 2 * total;
    return { fetch: (slots) => oracle.neighbors(slots), mostRead: MOST_READ, vertexCount, volume };
  }
  const whole = await run.readWhole();
  const listOf = (slot: Slot): Neighborhood | null => {
    const vertex = positionOf(whole.slots, slot);
    if (vertex < 0) return null;
    const list = neighborhoodIn(whole, vertex);
    return { ...list, neighbors: Array.from(list.neighbors, (other) => whole.slots[other]!) };
  };
  const fetch: View['fetch'] = async (slots) => {
    await oracle.meter.yieldToEvents();
    return slots.map(listOf);
  };
  return { fetch, mostRead: MOST_EXPLORED, vertexCount, volume: volumeOf(whole) };
}

async function search(
  view: View,
  slots: readonly Slot[],
): Promise<(Pick<Surrounding, 'conductance' | 'distinct'> & { members: Slot[] })[]> {
  const graph = new SeenGraph(view.fetch);
  const searches = slots.map((slot) => new LocalPageRank(graph, graph.vertexOf(slot)));
  const setOf = (one: LocalPageRank): Cut => {
    const { degrees } = one.region;
    const meanDegree = degrees.reduce((sum, degree) => sum + degree, 0) / degrees.length;
    return surroundingSet(one, view.volume ?? view.vertexCount * meanDegree);
  };
  const isClear = (one: LocalPageRank): boolean => {
    const { conductance, size } = setOf(one);
    return conductance <= PAGE_RANK.clearConductance && PAGE_RANK.clearFactor * size <= one.size;
  };
  let active = searches;
  for (const size of growthSteps(0, view.mostRead, 1.5)) {
    await growTogether(active, [size]);
    if (size >= PAGE_RANK.fewestRead)
      active = active.filter((one) => !one.exhausted && !isClear(one));
  }
  return searches.map((one) => {
    const cut = setOf(one);
    const bounded = cut.conductance === 0 || cut.size < FILLED * view.mostRead;
    return {
      members: cut.members().map((at) => graph.slotOf(one.region.vertices[at]!)),
      conductance: cut.conductance,
      distinct: bounded && cut.conductance < WEAK_CONDUCTANCE && !graph.incomplete.has(one.seed),
    };
  });
}

function reasonFor(communities: readonly Surrounding[]): string {
  const distinct = communities.filter((one) => one.distinct).length;
  if (communities.length > 1)
    return `${grouped(distinct)} of the ${grouped(communities.length)} vertices lie in a distinct community.`;
  const { vertex, members, conductance } = communities[0]!;
  if (members.length === 1 && conductance === 0) return `${vertex} has no edges.`;
  const size = counted(members.length, 'vertex', 'vertices');
  const leak = `${percent(conductance)} of their edge ends lead outside`;
  return distinct
    ? `${vertex} lies in a community of ${size}; ${leak}.`
    : `No distinct community surrounds ${vertex}, or it is larger than what was read: the best set has ${size}, and ${leak}.`;
}
