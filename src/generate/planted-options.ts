import { MAX_EDGES } from '../oracle/edge-collector.js';
import { MAX_NAMED_VERTICES } from '../adapters/memory/names.js';
import { checkChoice, checkKeys, checkNumber, invalidOption } from '../oracle/validate.js';

export interface PlantedOptions {
  /** Default 100,000. */
  readonly vertices?: number;
  /** Default 4, or the length of `sizes`. */
  readonly clusters?: number;
  /** The clusters' relative sizes, such as [50, 25, 15, 10]. Equal by default. */
  readonly sizes?: readonly number[];
  /** The mean degree. Default 16. */
  readonly degree?: number;
  /** The share of each cluster's edges that lead to other clusters. Default 0.02. */
  readonly leak?: number;
  /** Draw degrees from a power law with exponent 2.5. Otherwise all are equal. */
  readonly heavyTails?: boolean;
  /** Who leaks to whom: "clique" (default), each to all others, or "line", each to its two neighbours. */
  readonly layout?: 'clique' | 'line';
  /** Then replace each vertex by a triangle and each edge by nine. `degree` is that before. */
  readonly triangles?: boolean;
  /** With `triangles`: random links from each vertex of cluster 0 into 1, of 2 into 3, and so on. */
  readonly crossLinks?: number;
  /** Gives signs: positive inside clusters and negative between them, then this share flipped. */
  readonly flip?: number;
  /** Default "1": the same options always give the same graph. */
  readonly seed?: string | number;
}

export interface PlantedPlan {
  readonly vertices: number;
  /** Vertices in each cluster. Clusters take consecutive vertex numbers, in this order. */
  readonly sizes: readonly number[];
  readonly degree: number;
  readonly leak: number;
  readonly heavyTails: boolean;
  readonly layout: 'clique' | 'line';
  readonly triangles: boolean;
  readonly crossLinks: number;
  readonly flip: number | null;
  readonly seed: string;
}

const KEYS = [
  'vertices',
  'clusters',
  'sizes',
  'degree',
  'leak',
  'heavyTails',
  'layout',
  'triangles',
  'crossLinks',
  'flip',
  'seed',
];

export function planPlanted(options: PlantedOptions): PlantedPlan {
  checkKeys('plantedGraph', options, KEYS);
  const vertices = checkNumber('vertices', options.vertices ?? 100_000, {
    min: 2,
    max: MAX_NAMED_VERTICES,
    whole: true,
  });
  const clusters = checkNumber('clusters', options.clusters ?? options.sizes?.length ?? 4, {
    min: 1,
    max: vertices,
    whole: true,
  });
  const degree = checkNumber('degree', options.degree ?? 16, {
    min: 1,
    max: Math.floor((2 * MAX_EDGES) / vertices),
  });
  const triangles = options.triangles ?? false;
  const corners = triangles ? 3 : 1;
  if (vertices % corners !== 0)
    throw invalidOption('With triangles, vertices must be a multiple of 3.');
  const crossLinks = checkNumber('crossLinks', options.crossLinks ?? 0, {
    min: 0,
    max: triangles ? 100 : 0,
    whole: true,
  });
  const layout = checkChoice('layout', options.layout ?? 'clique', ['clique', 'line']);
  const sizes = splitVertices(
    vertices / corners,
    options.sizes ?? Array<number>(clusters).fill(1),
  ).map((size) => corners * size);
  if (sizes.length !== clusters) {
    throw invalidOption(
      `sizes has ${sizes.length} entries for ${clusters} clusters. Give one each.`,
    );
  }
  const tooSmall = sizes.find((size) => size <= corners * degree);
  if (tooSmall !== undefined) {
    throw invalidOption(
      `A cluster of ${tooSmall} vertices cannot have degree ${degree}. Ask for more vertices, fewer clusters or a lower degree.`,
    );
  }
  const leak = checkNumber('leak', options.leak ?? 0.02, { min: 0, max: 1 });
  const heavyTails = options.heavyTails ?? false;
  const flip =
    options.flip === undefined ? null : checkNumber('flip', options.flip, { min: 0, max: 1 });
  return {
    vertices,
    sizes,
    degree,
    leak,
    heavyTails,
    layout,
    triangles,
    crossLinks,
    flip,
    seed: String(options.seed ?? 1),
  };
}

function splitVertices(vertices: number, weights: readonly number[]): number[] {
  for (const weight of weights) checkNumber('Each of sizes', weight, { above: 0, below: Infinity });
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  let covered = 0;
  let assigned = 0;
  return weights.map((weight) => {
    covered += weight;
    const size = Math.round((vertices * covered) / total) - assigned;
    assigned += size;
    return size;
  });
}
