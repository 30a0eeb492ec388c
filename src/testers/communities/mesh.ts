import { median } from 'simple-statistics';
import { weightedQuantile, type Weighted } from '../../core/statistics.js';
import type { Slot } from '../../oracle/types.js';
import { growthSteps, growTogether, LocalPageRank } from '../local/page-rank.js';
import type { SeenGraph } from '../local/seen-graph.js';
import { sweep } from '../local/sweep.js';
import { MESH } from '../tuning.js';

const MOST_READ = 900;
const MOST_RADIUS = 20;

interface MeshSample {
  /** Uniform edge ends, and the degrees of some. */
  readonly seeds: readonly Slot[];
  readonly endDegrees: readonly Weighted[];
  readonly volume: number;
  readonly vertexCount: number;
}

/** The vertices within some steps of a seed. */
interface Ball {
  readonly members: Set<number>;
  frontier: number[];
  /** For each radius from 0, the vertices within it. */
  readonly sizes: number[];
  polynomial?: boolean;
}

/**
 * The graph's dimension if it is like a grid or a road map, and otherwise null. A mesh has no hubs, balls in it grow like a small power
 * of their radius, and no set has a sharp boundary. Slow walks alone would not show it, as
 * communities slow them too.
 */
export async function meshDimension(graph: SeenGraph, sample: MeshSample): Promise<number | null> {
  const degrees = sample.endDegrees;
  if (weightedQuantile(degrees, 0.99) > MESH.hubFactor * weightedQuantile(degrees, 0.5))
    return null;
  const seeds = sample.seeds.slice(0, MESH.balls).map((slot) => graph.vertexOf(slot));
  const dimension = await dimensionOfBalls(graph, seeds, sample.vertexCount);
  if (dimension === null) return null;
  const searches = seeds.map((seed) => new LocalPageRank(graph, seed));
  await growTogether(searches, growthSteps(0, MESH.boundarySearch, 1.5));
  return median(searches.map((search) => sharpness(search, sample.volume))) < MESH.sharp
    ? dimension
    : null;
}

/** Null unless most balls grow polynomially. */
async function dimensionOfBalls(
  graph: SeenGraph,
  seeds: readonly number[],
  vertexCount: number,
): Promise<number | null> {
  const balls = seeds.map((seed): Ball => ({
    members: new Set([seed]),
    frontier: [seed],
    sizes: [1],
  }));
  const most = (polynomial: boolean): boolean =>
    2 * balls.filter((ball) => ball.polynomial === polynomial).length >= balls.length;
  while (!most(true) && !most(false)) {
    const growing = balls.filter((ball) => ball.polynomial === undefined);
    await graph.read(growing.flatMap(({ frontier }) => frontier));
    for (const ball of growing) {
      const { members, frontier, sizes } = ball;
      ball.frontier = [];
      for (const vertex of frontier) {
        for (const other of graph.neighborsOf(vertex))
          if (members.size < members.add(other).size) ball.frontier.push(other);
      }
      sizes.push(members.size);
      ball.polynomial = judge(sizes, vertexCount);
    }
  }
  if (most(false)) return null;
  return median(balls.filter((ball) => ball.polynomial).map(({ sizes }) => dimensionOf(sizes)));
}

/** Undefined while the ball should grow on. */
function judge(sizes: readonly number[], vertexCount: number): boolean | undefined {
  const radius = sizes.length - 1;
  const size = sizes[radius]!;
  if (size === sizes[radius - 1]) return false;
  if (radius < MESH.leastRadius && size >= vertexCount / 2) return false;
  if (radius === 2 && size > MESH.mostSecondStep * sizes[1]!) return false;
  const large = size > MOST_READ || (size > MESH.usualSize && radius >= MESH.usualRadius);
  if (!large && size < vertexCount / 2 && radius < MOST_RADIUS) return undefined;
  // Only a dense graph gets here in three steps. A plane's balls then grow by a power of 2.5.
  return radius > 2 && dimensionOf(sizes) <= (radius < MESH.leastRadius ? 3 : MESH.mostDimension);
}

/** The power of the radius by which a ball has grown since it had half of it. */
function dimensionOf(sizes: readonly number[]): number {
  const radius = sizes.length - 1;
  const half = radius >> 1;
  return Math.log(sizes[radius]! / sizes[half]!) / Math.log((radius + 0.5) / (half + 0.5));
}

/** The sharpest boundary in a sweep: the least conductance at a quarter to a half of a set's size, over its own. */
function sharpness(search: LocalPageRank, volume: number): number {
  const meanWeight =
    search.graph.strengthOf(search.seed) / search.graph.neighborsOf(search.seed).length;
  const leaks = sweep(search.region, search.order(), (cut) =>
    cut.volume > volume / 2 ? 1 : Math.max(cut.conductance, meanWeight / cut.volume),
  );
  return leaks.reduce((most, leak, at) => {
    const halves = leaks.subarray(at >> 2, (at >> 1) + 1);
    return Math.max(most, Math.min(...halves) / leak);
  }, 0);
}
