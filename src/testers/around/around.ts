import { neighborhoodIn, positionOf } from '../../oracle/adjacency.js';
import type { NeighborOracle, Slot } from '../../oracle/types.js';
import { checkKeys, invalidOption } from '../../oracle/validate.js';
import { growthSteps, growTogether, LocalPageRank } from '../local/page-rank.js';
import { SeenGraph } from '../local/seen-graph.js';
import { surroundingSet } from '../local/surrounding.js';
import type { Cut } from '../local/sweep.js';
import { namesIn, type VertexName } from '../membership/options.js';
import { CHECK_KEYS, type CheckOptions } from '../options.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import { counted, grouped, percent } from '../words.js';

export interface AroundOptions extends CheckOptions {
  readonly vertices: readonly VertexName[];
}

export interface Surrounding {
  readonly vertex: string;
  /** All of them, those with the most neighbours in the community first. The vertex is one. */
  readonly members: readonly string[];
  /** The share of the members' edge ends that lead out of the community. It is exact. */
  readonly conductance: number;
  /** False where no boundary was found, so that the members are only the vertex's surroundings. */
  readonly distinct: boolean;
}

export type AroundResult = Result<
  'around',
  object,
  { readonly communities: readonly Surrounding[] }
>;

/** The most vertices read around one vertex, and in exhaustive mode, where reading costs nothing. */
const MOST_READ = 1950;
const MOST_EXPLORED = 20_000;
/** A search stops early at a set that leaks this little, once it has read this far beyond it. */
const CLEAR_CONDUCTANCE = 0.25;
const CLEAR_FACTOR = 4;
const FEWEST_READ = 300;
/** A set that most of its edge ends leave is no community. */
const WEAK_CONDUCTANCE = 0.5;
/** A set that fills this much of what was read may go on beyond it. */
const FILLED = 0.9;
/** Searches whose state is held at once. */
const SEARCHES_PER_ROUND = 100;

export function resolveAround(options: AroundOptions): string[] {
  checkKeys('around', options, ['vertices', ...CHECK_KEYS]);
  const names = namesIn(options.vertices);
  if (names.length === 0) throw invalidOption('Name at least one vertex.');
  return names;
}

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
  const names = resolveAround(options ?? {});
  const run = new Run(source, options);
  run.refuseSketch();
  const communities: Surrounding[] = [];
  const conclusion = await run.conclude(async () => {
    const slots = await run.oracle.slots(names);
    const view = await viewOf(run);
    run.oracle.meter.phase = 'growing communities';
    run.likelyQueries = Math.min(source.vertexCount, MOST_READ * slots.length);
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
    }
    return { verdict: 'accept', reason: reasonFor(communities) };
  });
  const vague = communities.filter(({ distinct }) => !distinct).length;
  if (vague > 0 && communities.length > 1) {
    run.warnings.push(
      `${grouped(vague)} of the ${communities.length} sets have no clear boundary, and are only a vertex's surroundings.`,
    );
  }
  return run.result('around', conclusion, {}, { communities });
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
  const { vertexCount, edgeCount } = oracle.source;
  if (!run.prefersWhole(MOST_READ)) {
    const volume = edgeCount === null ? null : 2 * edgeCount;
    return { fetch: (slots) => oracle.neighbors(slots), mostRead: MOST_READ, vertexCount, volume };
  }
  const whole = await run.readWhole();
  const listOf = (slot: Slot): { neighbors: Slot[] } | null => {
    const vertex = positionOf(whole.slots, slot);
    if (vertex < 0) return null;
    return {
      neighbors: Array.from(
        neighborhoodIn(whole, vertex).neighbors,
        (other) => whole.slots[other]!,
      ),
    };
  };
  const fetch: View['fetch'] = async (slots) => {
    await oracle.meter.breathe();
    return slots.map(listOf);
  };
  return { fetch, mostRead: MOST_EXPLORED, vertexCount, volume: whole.targets.length };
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
    return conductance <= CLEAR_CONDUCTANCE && CLEAR_FACTOR * size <= one.size;
  };
  let active = searches;
  for (const size of growthSteps(0, view.mostRead, 1.5)) {
    await growTogether(active, [size]);
    if (size >= FEWEST_READ) active = active.filter((one) => !one.exhausted && !isClear(one));
  }
  return searches.map((one) => {
    const cut = setOf(one);
    const bounded = cut.conductance === 0 || cut.size < FILLED * view.mostRead;
    return {
      members: cut.members().map((at) => graph.slotOf(one.region.vertices[at]!)),
      conductance: cut.conductance,
      distinct: bounded && cut.conductance < WEAK_CONDUCTANCE && !graph.unsound.has(one.seed),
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
