import { pairNoise, shuffle, streamsOf, type Random } from '../core/random.js';
import { GrowingArray } from '../oracle/adjacency.js';
import { EdgeCollector, type SimpleGraph } from '../oracle/edge-collector.js';
import { inBatches, type EdgeList } from '../oracle/edge-list.js';
import { memoryOracle } from '../oracle/memory/memory-oracle.js';
import { numberedNames } from '../oracle/memory/names.js';
import type { Oracle } from '../oracle/types.js';
import { planPlanted, type PlantedOptions, type PlantedPlan } from './planted-options.js';
import { blowUp } from './triangle-clusters.js';

const TAIL_EXPONENT = 2.5;

/** A seeded random graph with known clusters, in memory. Vertices are named "0", "1", … */
export function plantedGraph(options: PlantedOptions = {}): Oracle {
  const plan = planPlanted(options);
  return memoryOracle(plant(plan), numberedNames(plan.vertices), { kind: 'planted' });
}

export function plant(plan: PlantedPlan): SimpleGraph {
  const base = plan.triangles
    ? { ...plan, vertices: plan.vertices / 3, sizes: plan.sizes.map((size) => size / 3) }
    : plan;
  const graph = plan.triangles ? blowUp(pairEnds(base), plan) : pairEnds(plan);
  return plan.flip === null ? graph : { ...graph, signs: signsOf(graph, plan, plan.flip) };
}

/**
 * The configuration model: each vertex gets edge ends, and ends are paired at random, inside the
 * cluster or, for the leaking share, across clusters. The few loops and repeats are dropped.
 */
function pairEnds(plan: PlantedPlan): SimpleGraph {
  const random = streamsOf(plan.seed)('planted');
  const edges = new EdgeCollector();
  const leaking = new GrowingArray(Uint32Array);
  const leak = plan.sizes.length > 1 ? plan.leak : 0;
  let vertex = 0;
  for (const size of plan.sizes) {
    const staying = new GrowingArray(Uint32Array);
    for (const last = vertex + size; vertex < last; vertex++) {
      const degree = plan.heavyTails ? powerLawDegree(plan.degree, size, random) : plan.degree;
      for (let end = Math.floor(degree + random()); end > 0; end--) {
        (random() < leak ? leaking : staying).push(vertex);
      }
    }
    shuffle(staying.view(), random);
    pairUp(staying.view(), edges);
  }
  shuffle(leaking.view(), random);
  if (plan.layout === 'line') {
    pairInLine(leaking.view(), clusterNumbers(plan), edges);
  } else {
    separate(leaking.view(), clusterNumbers(plan));
    pairUp(leaking.view(), edges);
  }
  return edges.build(plan.vertices);
}

/** Each cluster gives half of its leaking ends to each neighbour, as far as that one has ends too. */
function pairInLine(ends: Uint32Array, clusterOf: Uint32Array, edges: EdgeCollector): void {
  const halves = Array.from({ length: 2 * clusterOf.at(-1)! + 2 }, (): number[] => []);
  ends.forEach((vertex, at) => halves[2 * clusterOf[vertex]! + (at % 2)]!.push(vertex));
  for (let upper = 1; upper + 1 < halves.length; upper += 2) {
    halves[upper]!.slice(0, halves[upper + 1]!.length).forEach((vertex, at) =>
      edges.add(vertex, halves[upper + 1]![at]!),
    );
  }
}

function signsOf({ offsets, targets }: SimpleGraph, plan: PlantedPlan, flip: number): Int8Array {
  const clusterOf = clusterNumbers(plan);
  const noise = pairNoise(streamsOf(plan.seed)('flips'));
  const signs = new Int8Array(targets.length);
  clusterOf.forEach((cluster, vertex) => {
    for (let at = offsets[vertex]!; at < offsets[vertex + 1]!; at++) {
      const together = cluster === clusterOf[targets[at]!];
      signs[at] = together === noise(vertex, targets[at]!) >= flip ? 1 : -1;
    }
  });
  return signs;
}

function powerLawDegree(mean: number, clusterSize: number, random: Random): number {
  const shape = TAIL_EXPONENT - 1;
  const least = (mean * (shape - 1)) / shape;
  return Math.min(least * (1 - random()) ** (-1 / shape), clusterSize / 2);
}

function pairUp(ends: Uint32Array, edges: EdgeCollector): void {
  for (let end = 0; end + 1 < ends.length; end += 2) edges.add(ends[end]!, ends[end + 1]!);
}

/** Swaps partners until pairs cross. A cluster with over half of all ends keeps its surplus. */
function separate(ends: Uint32Array, clusterOf: Uint32Array): void {
  const clusterAt = (end: number): number => clusterOf[ends[end]!]!;
  const stays = (end: number): boolean => clusterAt(end) === clusterAt(end + 1);
  const pairs = Array.from({ length: ends.length >> 1 }, (_, pair) => 2 * pair);
  const swap = (end: number, other: number): void => {
    [ends[end], ends[other]] = [ends[other]!, ends[end]!];
  };
  // Two stuck pairs of different clusters free each other. Those left over share one cluster.
  const stuck: number[] = [];
  for (const end of pairs.filter(stays)) {
    if (stuck.length > 0 && clusterAt(stuck[0]!) !== clusterAt(end)) swap(end, stuck.pop()!);
    else stuck.push(end);
  }
  for (const end of pairs) {
    if (stuck.length === 0) break;
    const home = clusterAt(stuck[0]!);
    if (clusterAt(end) !== home && clusterAt(end + 1) !== home) swap(end, stuck.pop()!);
  }
}

export function plantedEdges(plan: PlantedPlan): EdgeList {
  const { offsets, targets, signs } = plant(plan);
  const clusterOf = clusterNumbers(plan);
  return {
    vertexCount: plan.vertices,
    edgeCount: targets.length / 2,
    signed: signs !== undefined,
    clusterOf: (vertex) => clusterOf[vertex]!,
    batches: (size) =>
      inBatches(plan.vertices, size, (vertex, add) => {
        for (let at = offsets[vertex]!; at < offsets[vertex + 1]!; at++) {
          if (vertex < targets[at]!) add(targets[at]!, signs?.[at]);
        }
      }),
  };
}

function clusterNumbers({ vertices, sizes }: PlantedPlan): Uint32Array {
  const numbers = new Uint32Array(vertices);
  let first = 0;
  sizes.forEach((size, cluster) => numbers.fill(cluster, first, (first += size)));
  return numbers;
}
