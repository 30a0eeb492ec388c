import { GraphsondeError } from '../../core/errors.js';
import { randomBelow, type Random } from '../../core/random.js';
import type { Mean, Weighted } from '../../core/statistics.js';
import {
  degreeOf,
  neighborhoodIn,
  rowOf,
  sourceOfArc,
  type Adjacency,
} from '../../oracle/adjacency.js';
import { EdgeCollector } from '../../oracle/edge-collector.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { volumeOf, withUnitMean } from '../../oracle/weights.js';
import { sampleOf } from '../describe.js';
import { SeenGraph } from '../local/seen-graph.js';
import { leiden } from '../network-analysis.js';
import type { Run } from '../run.js';
import { CHANCE } from '../tuning.js';
import { MOST_DRAWN, type Community } from './candidate.js';
import { chanceOfDegrees, chanceOfEnds } from './chance.js';
import type { Findings } from './findings.js';
import { meshDimension } from './mesh.js';
import { tally } from './partition.js';

/** Leiden's lists take some 200 bytes for each edge, and Node's heap holds a few gigabytes. */
export const MOST_LEIDEN_EDGES = 12_000_000;
const MESH_ENDS = 1500;

/** Runs Leiden on a graph that has been read whole. */
export async function searchWhole(run: Run<NeighborOracle>, whole: WholeGraph): Promise<Findings> {
  const { meter } = run.oracle;
  const { slots, targets } = whole;
  if (targets.length === 0) throw run.noEdges();
  if (targets.length > 2 * MOST_LEIDEN_EDGES) {
    throw new GraphsondeError(
      'LIMIT_EXCEEDED',
      `Leiden takes at most ${MOST_LEIDEN_EDGES} edges here. Use sampled mode, or label the graph with a tool such as GDS.`,
    );
  }
  const yieldToEvents = (): Promise<void> => meter.yieldToEvents();
  meter.phase = 'running Leiden';
  const communityOf = await leiden(withUnitMean(whole), run.streams('leiden'), yieldToEvents);
  const { sizes, volumes, insides, links, modularity } = tally(whole, communityOf);
  const bySize = [...sizes.keys()].sort(
    (a, b) => sizes[b]! - sizes[a]! || volumes[b]! - volumes[a]!,
  );
  const ranks = new Uint32Array(bySize.length);
  bySize.forEach((community, rank) => (ranks[community] = rank));
  const communities = bySize
    .filter((community) => volumes[community]! > 0)
    .map((community): Community => ({
      size: sizes[community]!,
      conductance: Math.max(0, 1 - insides[community]! / volumes[community]!),
      exact: true,
      details: () => {
        const members = [...communityOf.keys()]
          .filter((vertex) => communityOf[vertex] === community)
          .sort((a, b) => links[b]! - links[a]!);
        const leaders = members.map((vertex) => slots[vertex]!);
        return {
          size: members.length,
          leaders,
          sample: sampleOf(leaders, run.streams('members', community)),
          edges: edgesAmong(whole, members.slice(0, MOST_DRAWN)),
        };
      },
    }));
  meter.phase = 'comparing with chance';
  return {
    best: {
      method: 'leiden',
      modularity: { value: modularity, error: 0 },
      sizes: communities.map(({ size }) => [size, size]),
      communities,
    },
    chance: await chanceOf(whole, run.streams('chance'), yieldToEvents),
    dimension: await dimensionOf(whole, run.streams('mesh')),
    doubt: null,
    count: communities.length,
    assignments: communityOf.map((community, vertex) => [slots[vertex]!, ranks[community]!]),
  };
}

function chanceOf(
  graph: WholeGraph,
  random: Random,
  yieldToEvents: () => Promise<void>,
): Promise<Mean> {
  const degrees = Array.from(graph.slots, (_, vertex) => ({
    degree: degreeOf(graph, vertex),
    weights: graph.weights && neighborhoodIn(graph, vertex).weights,
  })).filter(({ degree }) => degree > 0);
  const volume = graph.targets.length;
  return volume <= CHANCE.modelVolume
    ? chanceOfDegrees(degrees, random, yieldToEvents)
    : chanceOfEnds(
        degrees.map((stubs) => [stubs, stubs.degree]),
        volume,
        random,
        yieldToEvents,
        true,
      );
}

function dimensionOf(graph: WholeGraph, random: Random): Promise<number | null> {
  const { offsets, targets, slots } = graph;
  const ends = Array.from({ length: MESH_ENDS }, () =>
    sourceOfArc(offsets, randomBelow(random, targets.length)),
  );
  return meshDimension(
    new SeenGraph(async (vertices) => vertices.map((vertex) => neighborhoodIn(graph, vertex))),
    {
      seeds: ends,
      endDegrees: ends.map((vertex): Weighted => [degreeOf(graph, vertex), 1]),
      volume: volumeOf(graph),
      vertexCount: slots.filter((_, vertex) => degreeOf(graph, vertex) > 0).length,
    },
  );
}

function edgesAmong(graph: Adjacency, vertices: readonly number[]): Adjacency {
  const numbers = new Map(vertices.map((vertex, at) => [vertex, at]));
  const edges = new EdgeCollector();
  vertices.forEach((vertex, at) => {
    for (const other of rowOf(graph, vertex))
      if (numbers.has(other)) edges.add(at, numbers.get(other)!);
  });
  return edges.build(vertices.length);
}
