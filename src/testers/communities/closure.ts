import { drawByWeight, randomBelow, type Random } from '../../core/random.js';
import { weightedMean } from '../../core/statistics.js';
import { firstAtLeast } from '../../oracle/adjacency.js';
import { regionOf, type LocalPageRank } from '../local/page-rank.js';
import type { SeenGraph } from '../local/seen-graph.js';
import { MODULARITY } from '../tuning.js';
import { MOST_DRAWN, type Candidate, type Community } from './candidate.js';
import type { EdgeEnds } from './edge-ends.js';

/** The most lookups for one search. */
export const CLOSURE_LOOKUPS = 3 * MODULARITY.closureDraws;

/**
 * Communities that are larger than what was read. A search has seen the names of many more vertices
 * than it has read. The closure is those whose neighbours it has mostly seen too. Its size and
 * conductance are estimated from a sample.
 */
export async function closureCandidate(
  searches: readonly LocalPageRank[],
  { seeds, volume }: EdgeEnds,
  random: Random,
): Promise<Candidate> {
  const { graph } = searches[0]!;
  const closures = searches.map((search) => new Closure(graph, search.region.vertices, random));
  await graph.read(closures.flatMap(({ frontier }) => frontier));
  const arcs = closures.map((closure) => closure.drawArcs());
  await graph.read(arcs.flat().map(({ target }) => target));
  const found = closures.map((closure, at) => closure.measure(arcs[at]!));
  return {
    method: 'local',
    modularity: weightedMean(
      found.map((one, at) => [1 - one.conductance - one.volume / volume, seeds[at]!.weight]),
    ),
    sizes: found.map(({ size }, at) => [size, seeds[at]!.weight]),
    communities: found
      .filter((_, at) => !closures.slice(0, at).some((other) => other.holds(searches[at]!.seed)))
      .sort((a, b) => a.conductance - b.conductance),
  };
}

/** An edge end of a member, and how many it stands for. */
interface Arc {
  readonly target: number;
  readonly weight: number;
}

class Closure {
  /** A uniform sample of the vertices that were seen but not read. */
  readonly frontier: number[];
  private readonly seen: Set<number>;
  /** How many vertices each one of `frontier` stands for. */
  private readonly frontierWeight: number;

  constructor(
    private readonly graph: SeenGraph,
    private readonly read: readonly number[],
    private readonly random: Random,
  ) {
    this.seen = new Set(read);
    for (const vertex of read)
      for (const other of graph.strongNeighborsOf(vertex)) this.seen.add(other);
    const unread = [...this.seen].slice(read.length);
    this.frontierWeight = unread.length / MODULARITY.closureDraws;
    this.frontier =
      unread.length === 0
        ? []
        : Array.from({ length: MODULARITY.closureDraws }, () => this.pick(unread));
  }

  /** The vertex must have been read. */
  holds(vertex: number): boolean {
    return this.seen.has(vertex) && 2 * this.linksOf(vertex) > this.graph.strengthOf(vertex);
  }

  drawArcs(): Arc[] {
    let volume = 0;
    const ends = this.read.map((vertex) => (volume += this.graph.strengthOf(vertex)));
    const from = (vertex: number, weight: number): Arc => ({
      target: this.step(vertex),
      weight,
    });
    const inner = Array.from({ length: volume === 0 ? 0 : MODULARITY.closureDraws }, () =>
      from(
        this.read[firstAtLeast(ends, this.random() * volume, 0, ends.length)]!,
        volume / MODULARITY.closureDraws,
      ),
    );
    return [
      ...inner,
      ...this.frontierMembers().map((vertex) =>
        from(vertex, this.frontierWeight * this.graph.strengthOf(vertex)),
      ),
    ];
  }

  /** The arcs' targets must have been read. */
  measure(arcs: readonly Arc[]): Community & { volume: number } {
    const { graph, read, frontierWeight } = this;
    const weightOf = (some: readonly Arc[]): number =>
      some.reduce((sum, { weight }) => sum + weight, 0);
    const volume = weightOf(arcs);
    const frontier = this.frontierMembers();
    const size = Math.round(read.length + frontierWeight * frontier.length);
    return {
      size,
      volume,
      conductance: 1 - weightOf(arcs.filter(({ target }) => this.holds(target))) / (volume || 1),
      exact: false,
      details: () => {
        const { offsets } = regionOf(graph, read);
        const links = (at: number): number => offsets[at + 1]! - offsets[at]!;
        const leaders = [...read.keys()].sort((a, b) => links(b) - links(a)).map((at) => read[at]!);
        return {
          size,
          leaders: leaders.map((vertex) => graph.slotOf(vertex)),
          sample: [
            ...read.map((vertex) => [graph.slotOf(vertex), 1] as const),
            ...frontier.map((vertex) => [graph.slotOf(vertex), frontierWeight] as const),
          ],
          edges: regionOf(graph, leaders.slice(0, MOST_DRAWN)),
        };
      },
    };
  }

  private frontierMembers(): number[] {
    return this.frontier.filter((vertex) => this.holds(vertex));
  }

  private linksOf(vertex: number): number {
    const weights = this.graph.weightsOf(vertex);
    return this.graph
      .neighborsOf(vertex)
      .reduce((sum, other, at) => sum + (this.seen.has(other) ? (weights?.[at] ?? 1) : 0), 0);
  }

  private step(vertex: number): number {
    const [neighbors, weights] = [this.graph.neighborsOf(vertex), this.graph.weightsOf(vertex)];
    return weights ? neighbors[drawByWeight(weights, 1, this.random)[0]!]! : this.pick(neighbors);
  }

  private pick(values: ArrayLike<number>): number {
    return values[randomBelow(this.random, values.length)]!;
  }
}
