import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import type { Random } from '../../../oracle/random.js';
import { exactly, type Estimate } from '../../statistics.js';
import type { Proof } from '../findings.js';
import { bestTwoCamps } from './annealing.js';
import { colourPieces } from './colouring.js';
import {
  edgesWhere,
  findContradiction,
  forcedDivision,
  frustratedEdges,
  satisfiedBy,
  type Division,
} from './division.js';
import { improveCamps } from './many-camps.js';
import { packCycles } from './packing.js';

interface Camps {
  readonly division: Division;
  /** The upper bound is what `division` frustrates. */
  readonly frustration: Estimate;
  /** Present if no division is flawless; absent also where that could not be decided. */
  readonly proof?: Proof | undefined;
}

/** The best division that can be found, and how far from the best possible it may be. With less work left, it searches less. */
export async function findCamps(
  graph: SignedAdjacency,
  mostCamps: number,
  random: Random,
  breathe: () => Promise<void>,
  workLeft: number,
): Promise<Camps> {
  let proof = findContradiction(graph, mostCamps);
  const forced = forcedDivision(graph, mostCamps);
  if (mostCamps === 1) {
    return {
      division: forced,
      frustration: exactly([...frustratedEdges(graph, forced)].length),
      proof,
    };
  }
  if (!proof) {
    const coloured =
      mostCamps === 2 || mostCamps === Infinity ? forced : colourPieces(graph, forced, mostCamps);
    if (coloured instanceof Uint32Array) return { division: coloured, frustration: exactly(0) };
    proof = coloured ?? undefined;
  }

  const two = await bestTwoCamps(graph, random, breathe, workLeft);
  const limit = Math.min(mostCamps, forced.length);
  const starts = [
    two,
    forced.map((piece) => piece % limit),
    forced.map((_, vertex) => vertex % limit),
  ];
  const candidates =
    mostCamps === 2 ? [two] : starts.map((start) => improveCamps(graph, start, mostCamps));
  const { division, frustrated } = candidates
    .map((candidate) => ({
      division: candidate,
      frustrated: [...frustratedEdges(graph, candidate)],
    }))
    .reduce((best, other) => (other.frustrated.length < best.frustrated.length ? other : best));

  const positive = (_: number, arc: number): boolean => graph.signs[arc]! > 0;
  const packed =
    mostCamps === 2
      ? await packCycles(graph, frustrated, satisfiedBy(graph, division), breathe)
      : await packCycles(
          graph,
          [...edgesWhere(graph, (vertex, arc) => !positive(vertex, arc))],
          positive,
          breathe,
        );
  const high = frustrated.length;
  return {
    division,
    frustration: { value: high, low: Math.max(packed, proof ? 1 : 0), high },
    proof,
  };
}

/** The members of each camp, largest camp first. Vertices without an edge are in none. */
export function membersOf(
  { offsets }: SignedAdjacency,
  division: Division,
  slots: ArrayLike<number>,
): number[][] {
  const camps = new Map<number, number[]>();
  division.forEach((camp, vertex) => {
    if (offsets[vertex] === offsets[vertex + 1]) return;
    if (!camps.has(camp)) camps.set(camp, []);
    camps.get(camp)!.push(slots[vertex]!);
  });
  return [...camps.values()].sort((a, b) => b.length - a.length);
}
