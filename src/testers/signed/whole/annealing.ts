import { randomBelow, type Random } from '../../../core/random.js';
import type { SignedAdjacency } from '../../../oracle/adjacency.js';
import { forcedPartition, satisfiedBy, type Partition } from './partition.js';
import { componentsOf } from './paths.js';

/** Arcs that all sweeps together may look at: about a second. */
const WORK = 100_000_000;
/** Looking at an arc takes as long as this many of the steps in which a run's work is counted. */
const STEPS_PER_ARC = 12;
const MOST_RUNS = 40;
const MOST_SWEEPS = 120;
const FEWEST_SWEEPS = 12;
const COLDEST = 0.15;

/**
 * Two camps with few frustrated edges, by simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)
 * from several starts. The problem is
 * NP-hard, so this is an upper bound.
 */
export async function bestTwoCamps(
  graph: SignedAdjacency,
  random: Random,
  yieldToEvents: () => Promise<void>,
  workLeft: number,
): Promise<Partition> {
  const work = Math.min(WORK, workLeft / STEPS_PER_ARC);
  const best = forcedPartition(graph, 2);
  const size = graph.targets.length + 4 * best.length;
  const sweeps = Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, Math.floor(work / size / 3)));
  const runs = Math.max(2, Math.min(MOST_RUNS, Math.floor(work / size / sweeps)));
  // Below a temperature of about the root of the degree, vertices with random signs stop moving.
  const hottest = Math.sqrt(graph.targets.length / best.length + 1);
  for (let run = 0; run < runs; run++) {
    const camps = run % 2 === 0 ? best.slice() : best.map(() => randomBelow(random, 2));
    const pull = pullsOf(graph, camps);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      sweepOnce(
        graph,
        camps,
        pull,
        hottest * (COLDEST / hottest) ** (sweep / (sweeps - 1)),
        random,
      );
      if (size > 1_000_000 || sweep === 0) await yieldToEvents();
    }
    while (sweepOnce(graph, camps, pull, 0, random));
    adoptImprovements(graph, best, camps);
  }
  return best;
}

/** For each vertex, how many more of its edges are satisfied in camp 0 than in camp 1. */
function pullsOf({ offsets, targets, signs }: SignedAdjacency, camps: Partition): Int32Array {
  const pull = new Int32Array(camps.length);
  for (let vertex = 0; vertex < camps.length; vertex++) {
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
      pull[vertex]! += signs[arc]! * (1 - 2 * camps[targets[arc]!]!);
    }
  }
  return pull;
}

/** Gives every vertex one chance to change sides, and tells whether any did. */
function sweepOnce(
  { offsets, targets, signs }: SignedAdjacency,
  camps: Partition,
  pull: Int32Array,
  temperature: number,
  random: Random,
): boolean {
  let moved = false;
  for (let vertex = 0; vertex < camps.length; vertex++) {
    const side = 1 - 2 * camps[vertex]!;
    const loss = side * pull[vertex]!;
    const frozen = loss >= 6 * temperature;
    if (loss >= 0 && (frozen || random() * (1 + Math.exp((2 * loss) / temperature)) > 1)) continue;
    camps[vertex]! ^= 1;
    moved = true;
    for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++)
      pull[targets[arc]!]! -= 2 * side * signs[arc]!;
  }
  return moved;
}

/** Two partitions differ on connected regions. Each region of `best` changes sides if that frustrates fewer edges. */
function adoptImprovements(graph: SignedAdjacency, best: Partition, other: Partition): void {
  const { offsets, targets } = graph;
  const differs = (vertex: number): boolean => best[vertex] !== other[vertex];
  for (const which of [true, false]) {
    const inside = Uint8Array.from(best, (_, vertex) => Number(differs(vertex) === which));
    const regions = componentsOf(graph, (vertex, arc) => inside[vertex] === inside[targets[arc]!]);
    const satisfied = satisfiedBy(graph, best);
    const gains = new Int32Array(best.length);
    inside.forEach((isInside, vertex) => {
      if (!isInside) return;
      for (let arc = offsets[vertex]!; arc < offsets[vertex + 1]!; arc++) {
        if (!inside[targets[arc]!]) gains[regions[vertex]!]! += satisfied(vertex, arc) ? -1 : 1;
      }
    });
    regions.forEach((region, vertex) => {
      if (gains[region]! > 0) best[vertex]! ^= 1;
    });
  }
}
