import { boolean, choice, custom, number, readNumber, seed } from '../core/option-types.js';
import { resolveOptions, withDefault, type OptionsOf } from '../core/options.js';
import { checkNumber, invalidOption } from '../core/validate.js';
import { MAX_EDGES } from '../oracle/edge-collector.js';
import { MAX_NAMED_VERTICES } from '../oracle/memory/names.js';

export const PLANTED_OPTIONS = {
  /** Default 100,000. */
  vertices: number(
    { min: 2, whole: true },
    { flag: '--vertices <n>', help: 'how many vertices (100000; 1000 if complete)' },
  ),
  /** Default 4, or the length of `sizes`. */
  clusters: number(
    { min: 1, whole: true },
    { flag: '--clusters <n>', help: 'how many clusters (4; 5 if complete)' },
  ),
  /** The clusters' relative sizes, such as [50, 25, 15, 10]. Equal by default. */
  sizes: custom<readonly number[]>(Array.isArray, 'an array of numbers', {
    flag: '--sizes <list>',
    help: 'the relative sizes of the clusters, such as 50,25,15,10 (equal)',
    read: (written) => String(written).split(/[,/]/).map(readNumber),
  }),
  /** The mean degree. Default 16. */
  degree: withDefault(16, number({ min: 1 }, { flag: '--degree <n>', help: 'the mean degree' })),
  /** The share of each cluster's edges that lead to other clusters. Default 0.02. */
  leak: withDefault(
    0.02,
    number(
      { min: 0, max: 1 },
      { flag: '--leak <share>', help: "the share of a cluster's edges that leave it" },
    ),
  ),
  /** Who leaks to whom: "clique" (default), each to all others, or "line", each to its two neighbours. */
  layout: withDefault(
    'clique',
    choice(['clique', 'line'], {
      flag: '--layout <layout>',
      help: 'which clusters are linked: clique (all) or line (each to the next)',
    }),
  ),
  /** Then replace each vertex by a triangle and each edge by nine. `degree` is that before. */
  triangles: boolean({
    flag: '--triangles',
    help: 'replace each vertex by a triangle and each edge by nine',
  }),
  /** With `triangles`: random links from each vertex of cluster 0 into 1, of 2 into 3, and so on. */
  crossLinks: number(
    { min: 0, max: 100, whole: true },
    {
      flag: '--cross-links <n>',
      help: 'with --triangles, edges in no triangle from each vertex to a partner cluster',
    },
  ),
  /** Draw degrees from a power law with exponent 2.5. Otherwise all are equal. */
  heavyTails: boolean({ flag: '--heavy-tails', help: 'draw degrees from a power law' }),
  /** Gives signs: positive inside clusters and negative between them, then this share flipped. */
  flip: number(
    { min: 0, max: 1 },
    {
      flag: '--flip <share>',
      help: 'add signs, + inside clusters and - between, and flip this share',
    },
  ),
  /** Default "1": the same options always give the same graph. */
  seed: withDefault(1, seed({ flag: '--seed <seed>', help: 'the same seed gives the same graph' })),
};

export interface PlantedOptions extends OptionsOf<typeof PLANTED_OPTIONS> {}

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

export function planPlanted(given: PlantedOptions): PlantedPlan {
  const options = resolveOptions('plantedGraph', PLANTED_OPTIONS, given);
  const {
    degree,
    leak,
    layout,
    triangles = false,
    crossLinks = 0,
    heavyTails = false,
    flip = null,
  } = options;
  const { vertices = 100_000, clusters = options.sizes?.length ?? 4 } = options;
  checkNumber('vertices', vertices, { max: MAX_NAMED_VERTICES });
  checkNumber('clusters', clusters, { min: 1, max: vertices });
  checkNumber('degree', degree, { max: Math.floor((2 * MAX_EDGES) / vertices) });
  if (crossLinks > 0 && !triangles) throw invalidOption('crossLinks only goes with triangles.');
  const corners = triangles ? 3 : 1;
  if (vertices % corners !== 0)
    throw invalidOption('With triangles, vertices must be a multiple of 3.');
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
    seed: String(options.seed),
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
