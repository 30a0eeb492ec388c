import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import { EdgeCollector } from '../../../oracle/edge-collector.js';
import type { SampledEdge } from '../../../oracle/edge-sampler.js';
import type { Metered } from '../../../oracle/metered.js';
import { randomBelow, type Random } from '../../../oracle/random.js';
import type { Neighborhood, Slot } from '../../../oracle/types.js';
import type { Proof } from '../findings.js';
import { findContradiction, renamed } from '../whole/division.js';
import { signTo } from './edge-census.js';

/** A ball stops at this many edges times the root of n: by then it closes about eight long cycles. */
const REACH = 4;
/** A hub counts for no more than this, and leads on to no more, so that it cannot fill a ball alone. */
const WIDEST = 32;
/** On a path a ball gains two vertices a round trip; this bounds the wait. */
const MOST_ROUNDS = 60;

/** About how many lookups a fruitless search takes. */
export function searchLookups(seeds: number, vertices: number, degree: number): number {
  return (seeds * REACH * Math.sqrt(vertices)) / Math.min(degree, WIDEST);
}

/**
 * Looks for a cycle that contradicts the question, of any length, by growing balls around sampled
 * edges. For two camps they grow along all edges. For more, they grow along positive edges from both
 * ends of a negative one, and a witness appears where the two sides meet.
 */
export async function searchCycles(
  oracle: Metered,
  seeds: readonly SampledEdge[],
  mostCamps: number,
  random: Random,
): Promise<Proof | undefined> {
  const followed = (sign: number): boolean => mostCamps <= 2 || sign > 0;
  const origins = seeds.flatMap(({ ends, lists }) =>
    mostCamps <= 2 ? [ends[0]] : signTo(lists[0], ends[1]) < 0 ? ends : [],
  );
  const reach = REACH * Math.sqrt(oracle.source.vertexCount) + WIDEST;
  const explored = new Explored();
  const queued = new Set(origins);
  let balls = [...queued].map((origin) => ({ queue: [origin], visited: 0, edges: 0 }));
  let checkedAt = 0;
  for (let round = 0; balls.length > 0; round++) {
    const fronts = balls.map(({ queue, visited, edges }) =>
      queue.splice(0, Math.ceil(((reach - edges) * (visited + 1)) / (edges + 2))),
    );
    const lists = await oracle.neighbors(fronts.flat());
    let next = 0;
    balls.forEach((ball, index) => {
      for (const slot of fronts[index]!) {
        const list = lists[next++];
        if (!list) continue;
        explored.add(slot, list);
        const onward = Array.from(list.neighbors).filter((_, at) => followed(list.signs![at]!));
        ball.visited++;
        ball.edges += Math.min(onward.length, WIDEST);
        const hub = onward.length > WIDEST;
        for (const other of hub
          ? Array.from({ length: WIDEST }, () => onward[randomBelow(random, onward.length)]!)
          : onward) {
          if (!queued.has(other)) ball.queue.push(other);
          queued.add(other);
        }
      }
    });
    balls = balls.filter(
      ({ queue, edges }) => queue.length > 0 && edges < reach && round < MOST_ROUNDS,
    );
    if (balls.length > 0 && explored.size < 1.5 * checkedAt) continue;
    checkedAt = explored.size;
    const proof = explored.contradiction(mostCamps);
    if (proof) return proof;
  }
  return undefined;
}

/** The part of the graph that has been read. */
class Explored {
  private readonly numbers = new Map<Slot, number>();
  private readonly edges = new EdgeCollector('agree');

  get size(): number {
    return this.numbers.size;
  }

  add(slot: Slot, { neighbors, signs }: Neighborhood): void {
    const own = this.numberOf(slot);
    for (let at = 0; at < neighbors.length; at++)
      this.edges.add(own, this.numberOf(neighbors[at]!), signs![at]);
  }

  contradiction(mostCamps: number): Proof | undefined {
    const proof = findContradiction(this.edges.build(this.size) as SignedAdjacency, mostCamps);
    return proof && renamed(proof, [...this.numbers.keys()]);
  }

  private numberOf(slot: Slot): number {
    if (!this.numbers.has(slot)) this.numbers.set(slot, this.size);
    return this.numbers.get(slot)!;
  }
}
