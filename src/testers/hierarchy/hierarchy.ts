import { sampleStandardDeviation } from 'simple-statistics';
import type { NeighborOracle } from '../../oracle/types.js';
import { invalidOption } from '../../oracle/validate.js';
import {
  checkDescribable,
  describeAll,
  resolveDescribe,
  type DescribeOptions,
  type Description,
} from '../describe.js';
import { withCaution } from '../membership/cores.js';
import type { Model } from '../membership/model.js';
import {
  modelFor,
  resolveLearning,
  type LearnOptions,
  type LearnParameters,
} from '../membership/options.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import { exactly, zScore, type Estimate } from '../statistics.js';
import { counted, percent } from '../words.js';
import { Contraction, RankedEdges } from './contraction.js';
import { membershipsOf } from './members.js';
import { observeSample, observeWhole, placerOf, type Observation, type Placer } from './observe.js';
import { arranged, bestTree, toNewick, type Tree } from './tree.js';

export interface HierarchyOptions extends LearnOptions, DescribeOptions {
  /** Each vertex's cluster, by name. Then nothing is learnt, and a vertex without one is an outlier. */
  readonly labels?: ReadonlyMap<string, string>;
}

export interface HierarchyEstimates {
  /** The clusters' labels, or their numbers as text. The other fields go by position in this. */
  readonly names: readonly string[];
  readonly sizes: readonly number[];
  /** Each cluster's best-connected members, and what sets it apart. */
  readonly descriptions: readonly Description[];
  /** Edges between each two clusters; on the diagonal, inside one. */
  readonly links: readonly (readonly number[])[];
  /** Nested pairs of positions, in an order that keeps linked clusters together. */
  readonly tree: Tree<number> | null;
  readonly newick: string | null;
  /** Of that tree, with each cluster's degree-ordered tree below it and the outliers beside its root. */
  readonly dasguptaCost: Estimate | null;
  /** For k = 1: the paper's estimate from degree classes, which is right up to a factor. */
  readonly degreeClassCost: number | null;
  readonly outliers: number;
}

export type HierarchyResult = Result<'hierarchy', LearnParameters, HierarchyEstimates>;

const MOST_EDGES = 12_000;
const FEWEST_EDGES = 3000;
/** Parts of the sample that the jackknife leaves out in turn. */
const FOLDS = 16;

const NOTHING: HierarchyEstimates = {
  names: [],
  sizes: [],
  descriptions: [],
  links: [],
  tree: null,
  newick: null,
  dasguptaCost: null,
  degreeClassCost: null,
  outliers: 0,
};

export function resolveHierarchy(options: HierarchyOptions): LearnParameters {
  resolveDescribe(options);
  const k = options.labels && new Set(options.labels.values()).size;
  if (k !== undefined && (options.k ?? k) !== k)
    throw invalidOption(
      `The labels name ${counted(k, 'cluster')}, but k is ${options.k}. Leave k out.`,
    );
  return resolveLearning('hierarchy', { ...options, k: k ?? options.k }, ['labels', 'describe']);
}

/**
 * How do the k clusters hang together, and what does the best tree over them cost?
 *
 * Source: "Approximating Dasgupta Cost in Sublinear Time". The bounds cover the errors of sampling
 * and of placing vertices; that the tree is near the best one is the paper's result, for well-knit clusters.
 */
export async function hierarchy(
  source: NeighborOracle,
  options: HierarchyOptions,
): Promise<HierarchyResult> {
  const parameters = resolveHierarchy(options ?? {});
  const run = new Run(source, options);
  run.refuseSketch();
  await checkDescribable(source, resolveDescribe(options));
  return hierarchyIn(run, parameters, options);
}

/** `learnt` spares it the learning. */
export async function hierarchyIn(
  run: Run<NeighborOracle>,
  parameters: LearnParameters,
  options: HierarchyOptions,
  learnt?: Model,
): Promise<HierarchyResult> {
  const { k } = parameters;
  const { labels } = options;
  const { source } = run.oracle;
  const names = labels
    ? [...new Set(labels.values())].sort()
    : Array.from({ length: k }, (_, cluster) => String(cluster));
  let estimates = NOTHING;
  const conclusion = await run.conclude(async () => {
    const count = Math.max(FEWEST_EDGES, Math.min(MOST_EDGES, Math.round(source.vertexCount / 50)));
    let place: Placer = async (slots) => slots.map(() => ({ cluster: 0, clear: true }));
    let model: Model | undefined;
    if (labels) {
      place = async (slots) =>
        (await run.oracle.names(slots)).map((name) => ({
          cluster: labels.has(name!) ? names.indexOf(labels.get(name!)!) : null,
          clear: true,
        }));
    } else if (k > 1) {
      model = learnt ?? (await modelFor(run, parameters, options));
      if (model.failure) return { verdict: 'reject', reason: model.failure };
      place = placerOf(run.oracle, model);
    }
    run.likelyQueries = run.oracle.meter.cost.lookups + 5 * count;
    const whole = run.mode === 'exhaustive' || run.prefersWhole(2 * count);
    const observation = whole
      ? await observeWhole(run, place, k, await run.readWhole())
      : await observeSample(run, place, k, count);
    estimates = summarize(observation, names, whole ? null : run.risk);
    if (estimates.sizes.every((size) => size === 0))
      throw invalidOption(
        'No labelled vertex is in the graph. The labels must name vertices as the source does.',
      );
    const memberships = membershipsOf(observation, estimates.sizes, whole, run.streams('members'));
    estimates = {
      ...estimates,
      descriptions: await describeAll(run, memberships, resolveDescribe(options)),
    };
    const reason = reasonFor(estimates);
    return { verdict: 'accept', reason: model ? withCaution(reason, model) : reason };
  });
  return run.result('hierarchy', conclusion, parameters, estimates);
}

/** `risk` is null where every edge was observed. */
function summarize(
  { edges, vertices }: Observation,
  names: readonly string[],
  risk: number | null,
): HierarchyEstimates {
  const k = names.length;
  const ranked = new RankedEdges(edges, k + 1, vertices);
  const graph = new Contraction(ranked);
  const tree = arranged(graph, bestTree(graph, [...names.keys()]));
  const value = Math.round(graph.costOf([tree, k]));
  let dasguptaCost = exactly(value);
  if (risk !== null) {
    const without = Array.from({ length: FOLDS }, (_, fold) =>
      new Contraction(ranked, (edge) => edge % FOLDS === fold).costOf([tree, k]),
    );
    // A tenth more than the normal quantile stands in for Student's at this few folds.
    const radius =
      (1.1 * zScore(risk / 2) * sampleStandardDeviation(without) * (FOLDS - 1)) / Math.sqrt(FOLDS);
    // Ranks and sizes from few ends for each cluster bias the cost low: by 6 % at 300 on heavy tails.
    const bias = value / Math.sqrt((2 * edges.length) / k);
    // One misplaced end makes an edge cross, which costs far more than staying inside.
    const undoubted = new Contraction(ranked, (edge) => edges[edge]!.doubtful === true).costOf([
      tree,
      k,
    ]);
    dasguptaCost = {
      value,
      low: Math.round(Math.max(0, Math.min(value, undoubted || value) - radius)),
      high: Math.round(value + radius + bias),
    };
  }
  const rounded = (row: readonly number[]): number[] => row.slice(0, k).map(Math.round);
  const degreeClassCost = k === 1 ? Math.round(graph.degreeClassCost()) : null;
  return {
    names,
    sizes: rounded(graph.sizes),
    descriptions: [],
    links: graph.links.slice(0, k).map(rounded),
    tree,
    newick: toNewick(tree, names),
    dasguptaCost,
    degreeClassCost,
    outliers: Math.round(graph.sizes[k]!),
  };
}

function reasonFor({ links }: HierarchyEstimates): string {
  if (links.length === 1) return 'Taken as one cluster, the graph is ordered by degree.';
  const between = links.flatMap((row, cluster) => row.slice(0, cluster));
  const crossing = between.reduce((sum, count) => sum + count, 0);
  const all = links.reduce((sum, row, cluster) => sum + row[cluster]!, crossing);
  return `${percent(crossing / all)} of the edges run between the ${links.length} clusters, and they link ${between.filter(Boolean).length} of the ${counted(between.length, 'pair')}.`;
}
