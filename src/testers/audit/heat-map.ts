import { shuffle, type Random } from '../../core/random.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import { volumeOf } from '../../oracle/weights.js';
import { groupByEigenvectors } from '../membership/cores.js';
import type { Labels } from '../membership/model.js';
import { dots } from '../spectral/vectors.js';
import type { Spectrum } from '../walks/spectrum.js';
import { subgraph, WalkOperator } from '../walks/walk-operator.js';

const SIDE = 40;
/** Walks are compared after this many steps and one more, which covers both sides of a bipartite graph. */
const STEPS = 2;

/** How often walks from bands of starts meet, relative to the average. Starts are ordered by cluster. */
export async function sampledHeatMap(
  { collisions, eigenpairs }: Spectrum,
  clusters: number,
  random: Random,
): Promise<number[][]> {
  const groups = await groupByEigenvectors(
    eigenpairs,
    Math.min(clusters, eigenpairs.length),
    () => true,
    random,
  );
  const order = [...groups.keys()].sort((a, b) => groups[a]! - groups[b]!);
  const bands = bandsOf(order);
  const image = new Float64Array(order.length);
  return bands.map((rows) => {
    const member = new Float64Array(order.length);
    for (const start of rows) member[start] = 1;
    collisions.apply(member, image);
    return bands.map((columns) => {
      const mass = columns.reduce((sum, start) => sum + image[start]!, 0);
      return rounded((mass * order.length) / rows.length / columns.length);
    });
  });
}

/** The same for a graph that was read whole, with every vertex as a start. Without `labels` it is one cluster. */
export function wholeHeatMap(
  whole: WholeGraph,
  labels: Labels | undefined,
  random: Random,
): number[][] {
  const graph = subgraph(whole);
  const walk = new WalkOperator(graph);
  const clusterOf = (vertex: number): number =>
    labels?.clusterOf(whole.slots[graph.origins[vertex]!]!) ?? 0;
  const order = Uint32Array.from(graph.origins.keys());
  shuffle(order, random);
  const placed = [...order].filter((vertex) => clusterOf(vertex) >= 0);
  const total = volumeOf(graph);
  // The visit distribution of each band, scaled by degree as the symmetric operator takes it.
  const spreads = bandsOf(placed.sort((a, b) => clusterOf(a) - clusterOf(b))).map((band) => {
    const volume = band.reduce((sum, vertex) => sum + walk.degrees[vertex]!, 0);
    let [now, before] = [new Float64Array(walk.size), new Float64Array(walk.size)];
    for (const vertex of band) now[vertex] = Math.sqrt(walk.degrees[vertex]! * total) / volume;
    for (let step = 0; step <= STEPS; step++) {
      walk.apply(now, before);
      [now, before] = [before, now];
    }
    return now.map((mass, vertex) => (mass + before[vertex]!) / 2);
  });
  return spreads.map((spread) => dots(spread, spreads, spreads.length).map(rounded));
}

function bandsOf(order: readonly number[]): number[][] {
  const side = Math.min(SIDE, order.length);
  const edge = (band: number): number => Math.ceil((band * order.length) / side);
  return Array.from({ length: side }, (_, band) => order.slice(edge(band), edge(band + 1)));
}

function rounded(value: number): number {
  return Number(value.toFixed(2));
}
