import type { Random } from '../../../core/random.js';
import { exactly, type Estimate } from '../../../core/statistics.js';
import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import type { SlotWitness } from '../findings.js';
import { bestTwoCamps } from './annealing.js';
import { colourComponents } from './colouring.js';
import { improveCamps } from './many-camps.js';
import { packCycles } from './packing.js';
import {
  edgesWhere,
  findContradiction,
  forcedPartition,
  frustratedEdges,
  satisfiedBy,
  type Partition,
} from './partition.js';

interface Camps {
  readonly partition: Partition;
  /** The upper bound is what `partition` frustrates. */
  readonly frustration: Estimate;
  /** Present if no partition is flawless; absent also where that could not be decided. */
  readonly witness?: SlotWitness | undefined;
}

/** The best partition that can be found, and how far from the best possible it may be. With less work left, it searches less. */
export async function findCamps(
  graph: SignedAdjacency,
  mostCamps: number,
  random: Random,
  yieldToEvents: () => Promise<void>,
  workLeft: number,
): Promise<Camps> {
  let witness = findContradiction(graph, mostCamps);
  const forced = forcedPartition(graph, mostCamps);
  if (mostCamps === 1) {
    return {
      partition: forced,
      frustration: exactly([...frustratedEdges(graph, forced)].length),
      witness,
    };
  }
  if (!witness) {
    const coloured =
      mostCamps === 2 || mostCamps === Infinity
        ? forced
        : colourComponents(graph, forced, mostCamps);
    if (coloured instanceof Uint32Array) return { partition: coloured, frustration: exactly(0) };
    witness = coloured ?? undefined;
  }

  const two = await bestTwoCamps(graph, random, yieldToEvents, workLeft);
  const limit = Math.min(mostCamps, forced.length);
  const starts = [
    two,
    forced.map((component) => component % limit),
    forced.map((_, vertex) => vertex % limit),
  ];
  const candidates =
    mostCamps === 2 ? [two] : starts.map((start) => improveCamps(graph, start, mostCamps));
  const { partition, frustrated } = candidates
    .map((candidate) => ({
      partition: candidate,
      frustrated: [...frustratedEdges(graph, candidate)],
    }))
    .reduce((best, other) => (other.frustrated.length < best.frustrated.length ? other : best));

  const positive = (_: number, arc: number): boolean => graph.signs[arc]! > 0;
  const packed =
    mostCamps === 2
      ? await packCycles(graph, frustrated, satisfiedBy(graph, partition), yieldToEvents)
      : await packCycles(
          graph,
          [...edgesWhere(graph, (vertex, arc) => !positive(vertex, arc))],
          positive,
          yieldToEvents,
        );
  const high = frustrated.length;
  return {
    partition,
    frustration: { value: high, low: Math.max(packed, witness ? 1 : 0), high },
    witness,
  };
}

/** The members of each camp, largest camp first. Vertices without an edge are in none. */
export function membersOf(
  { offsets }: SignedAdjacency,
  partition: Partition,
  slots: ArrayLike<number>,
): number[][] {
  const camps = new Map<number, number[]>();
  partition.forEach((camp, vertex) => {
    if (offsets[vertex] === offsets[vertex + 1]) return;
    if (!camps.has(camp)) camps.set(camp, []);
    camps.get(camp)!.push(slots[vertex]!);
  });
  return [...camps.values()].sort((a, b) => b.length - a.length);
}
