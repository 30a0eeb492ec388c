import type { Random } from '../../../core/random.js';
import { drawVertices } from '../../../oracle/sampler.js';
import type { SignedMatrixOracle, Slot, SlotPair } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import { TripleCensus } from '../census.js';
import { cycleWitness, type SlotWitness } from '../findings.js';

/** Vertices drawn ahead, so that finding them takes few round trips where slots can be empty. */
const DRAWN_AHEAD = 256;

/** The graph as a complete one, in which a pair is friendly only if it has a positive edge. */
export class CompleteGraph {
  readonly census: TripleCensus;
  private readonly random: Random;
  private ahead: Slot[] = [];

  constructor(readonly run: Run<SignedMatrixOracle>) {
    this.random = run.streams('vertices');
    this.census = new TripleCensus(run.risk);
  }

  /** A vertex is its own friend. */
  async friendly(pairs: readonly SlotPair[]): Promise<boolean[]> {
    const signs = await this.run.oracle.signs(pairs.filter(([a, b]) => a !== b));
    let next = 0;
    return pairs.map(([a, b]) => a === b || signs[next++]! > 0);
  }

  /** `count` independent, uniform sets of `size` different vertices. */
  async drawSets(count: number, size: number): Promise<Slot[][]> {
    const sets: Slot[][] = [];
    while (sets.length < count) {
      const set = new Set<Slot>();
      while (set.size < size) {
        if (this.ahead.length === 0)
          this.ahead = await drawVertices(
            this.run.oracle,
            DRAWN_AHEAD + (count - sets.length) * size,
            this.random,
          );
        set.add(this.ahead.pop()!);
      }
      sets.push([...set]);
    }
    return sets;
  }

  async drawPairs(count: number): Promise<SlotPair[]> {
    return (await this.drawSets(count, 2)).map(([a, b]) => [a!, b!]);
  }

  /** Adds triples to the census, and gives the first forbidden one. */
  async sampleTriples(
    count: number,
    forbidden: readonly number[],
  ): Promise<SlotWitness | undefined> {
    let witness: SlotWitness | undefined;
    const triples = await this.drawSets(count, 3);
    const friendly = await this.friendly(triples.flatMap(pairsAround));
    triples.forEach((triple, index) => {
      const signs = friendly.slice(3 * index, 3 * index + 3).map((friend) => (friend ? 1 : -1));
      const type = signs.filter((sign) => sign < 0).length;
      this.census.add(type);
      if (forbidden.includes(type)) witness ??= cycleWitness(triple, signs);
    });
    return witness;
  }
}

function pairsAround(vertices: readonly Slot[]): SlotPair[] {
  return vertices.map((vertex, index) => [vertex, vertices[(index + 1) % vertices.length]!]);
}

export function pairsAmong(vertices: readonly Slot[]): SlotPair[] {
  return vertices.flatMap((vertex, index) =>
    vertices.slice(0, index).map((other): SlotPair => [other, vertex]),
  );
}

/** Vertices that are all hostile to each other need a camp each. */
export function hostileWitness(vertices: readonly Slot[]): SlotWitness {
  return { kind: 'edges', edges: pairsAmong(vertices).map(([a, b]) => [a, b, -1]) };
}

/** `middle` is friendly with both of the others, which are hostile to each other. */
export function wedgeWitness(first: Slot, middle: Slot, last: Slot): SlotWitness {
  return cycleWitness([first, middle, last], [1, 1, -1]);
}
