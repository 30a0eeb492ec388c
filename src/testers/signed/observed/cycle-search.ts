import { randomBelow, type Random } from '../../../core/random.js';
import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import { EdgeCollector } from '../../../oracle/edge-collector.js';
import type { SampledEdge } from '../../../oracle/edge-sampler.js';
import type { Metered } from '../../../oracle/metered.js';
import type { Neighborhood, Slot } from '../../../oracle/types.js';
import { CYCLE_SEARCH } from '../../tuning.js';
import type { SlotWitness } from '../findings.js';
import { findContradiction, renamed } from '../whole/partition.js';
import { signTo } from './edge-census.js';

/** On a path a ball gains two vertices a round trip; this bounds the wait. */
const MOST_ROUNDS = 60;

/** About how many lookups a fruitless search takes. */
export function searchLookups(seeds: number, vertices: number, degree: number): number {
  return (seeds * CYCLE_SEARCH.reach * Math.sqrt(vertices)) / Math.min(degree, CYCLE_SEARCH.widest);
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
): Promise<SlotWitness | undefined> {
  const followed = (sign: number): boolean => mostCamps <= 2 || sign > 0;
  const origins = seeds.flatMap(({ ends, lists }) =>
    mostCamps <= 2 ? [ends[0]] : signTo(lists[0], ends[1]) < 0 ? ends : [],
  );
  const reach = CYCLE_SEARCH.reach * Math.sqrt(oracle.source.vertexCount) + CYCLE_SEARCH.widest;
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
        ball.edges += Math.min(onward.length, CYCLE_SEARCH.widest);
        const hub = onward.length > CYCLE_SEARCH.widest;
        for (const other of hub
          ? Array.from(
              { length: CYCLE_SEARCH.widest },
              () => onward[randomBelow(random, onward.length)]!,
            )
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
    const witness = explored.contradiction(mostCamps);
    if (witness) return witness;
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

  contradiction(mostCamps: number): SlotWitness | undefined {
    const witness = findContradiction(this.edges.build(this.size) as SignedAdjacency, mostCamps);
    return witness && renamed(witness, [...this.numbers.keys()]);
  }

  private numberOf(slot: Slot): number {
    if (!this.numbers.has(slot)) this.numbers.set(slot, this.size);
    return this.numbers.get(slot)!;
  }
}
