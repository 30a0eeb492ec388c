import { firstAtLeast } from '../../oracle/adjacency.js';
import { randomBelow, type Random } from '../../oracle/random.js';
import { regionOf, type LocalPageRank } from '../local/page-rank.js';
import type { SeenGraph } from '../local/seen-graph.js';
import { weightedMean } from '../statistics.js';
import { MOST_DRAWN, type Candidate, type Community } from './candidate.js';
import type { EdgeEnds } from './edge-ends.js';

/** Edge ends drawn from a search's read vertices, and as many vertices from those next to them. */
const DRAWS = 40;
/** The most lookups for one search. */
export const CLOSURE_LOOKUPS = 3 * DRAWS;

/**
 * Communities that are larger than what was read. A search has seen many more vertices than it has
 * read, and those of them whose neighbours it has mostly seen too are a set. Its size and conductance
 * are estimated from a sample.
 */
export async function closureCandidate(
  searches: readonly LocalPageRank[],
  { seeds, volume }: EdgeEnds,
  random: Random,
): Promise<Candidate> {
  const { graph } = searches[0]!;
  const closures = searches.map((search) => new Closure(graph, search.region.vertices, random));
  await graph.read(closures.flatMap(({ rim }) => rim));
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
  readonly rim: number[];
  private readonly seen: Set<number>;
  /** How many vertices each one of `rim` stands for. */
  private readonly rimWeight: number;

  constructor(
    private readonly graph: SeenGraph,
    private readonly read: readonly number[],
    private readonly random: Random,
  ) {
    this.seen = new Set(read);
    for (const vertex of read) for (const other of graph.neighborsOf(vertex)) this.seen.add(other);
    const unread = [...this.seen].slice(read.length);
    this.rimWeight = unread.length / DRAWS;
    this.rim = unread.length === 0 ? [] : Array.from({ length: DRAWS }, () => this.pick(unread));
  }

  /** The vertex must have been read. */
  holds(vertex: number): boolean {
    return this.seen.has(vertex) && 2 * this.linksOf(vertex) > this.degreeOf(vertex);
  }

  drawArcs(): Arc[] {
    let volume = 0;
    const ends = this.read.map((vertex) => (volume += this.degreeOf(vertex)));
    const from = (vertex: number, weight: number): Arc => ({
      target: this.pick(this.graph.neighborsOf(vertex)),
      weight,
    });
    const inner = Array.from({ length: volume === 0 ? 0 : DRAWS }, () =>
      from(
        this.read[firstAtLeast(ends, 1 + randomBelow(this.random, volume), 0, ends.length)]!,
        volume / DRAWS,
      ),
    );
    return [
      ...inner,
      ...this.rimMembers().map((vertex) => from(vertex, this.rimWeight * this.degreeOf(vertex))),
    ];
  }

  /** The arcs' targets must have been read. */
  measure(arcs: readonly Arc[]): Community & { volume: number } {
    const { graph, read, rimWeight } = this;
    const weightOf = (some: readonly Arc[]): number =>
      some.reduce((sum, { weight }) => sum + weight, 0);
    const volume = weightOf(arcs);
    const rim = this.rimMembers();
    const size = Math.round(read.length + rimWeight * rim.length);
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
            ...rim.map((vertex) => [graph.slotOf(vertex), rimWeight] as const),
          ],
          edges: regionOf(graph, leaders.slice(0, MOST_DRAWN)),
        };
      },
    };
  }

  private rimMembers(): number[] {
    return this.rim.filter((vertex) => this.holds(vertex));
  }

  private linksOf(vertex: number): number {
    return this.graph
      .neighborsOf(vertex)
      .reduce((sum, other) => sum + Number(this.seen.has(other)), 0);
  }

  private degreeOf(vertex: number): number {
    return this.graph.neighborsOf(vertex).length;
  }

  private pick(values: ArrayLike<number>): number {
    return values[randomBelow(this.random, values.length)]!;
  }
}
