import { sampleStandardDeviation } from 'simple-statistics';
import { resolveOptions, type OptionsOf } from '../../core/options.js';
import type { Tree } from '../../core/sections.js';
import { exactly, sumOf, zScore, type Estimate } from '../../core/statistics.js';
import { counted, percent } from '../../core/words.js';
import type { NeighborOracle } from '../../oracle/types.js';
import {
  checkDescribable,
  DESCRIBE_OPTIONS,
  describeAll,
  resolveDescribe,
  type Description,
} from '../describe.js';
import { failureIn, withCaution } from '../membership/conclusion.js';
import { noLabelledVertex } from '../membership/labelled/seeds.js';
import type { Model } from '../membership/model.js';
import {
  LEARN_OPTIONS,
  modelFor,
  resolveLearning,
  type LearnParameters,
} from '../membership/options.js';
import { answered, type Answered, type Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import { HIERARCHY } from '../tuning.js';
import { Contraction, RankedEdges } from './contraction.js';
import { membershipsOf } from './members.js';
import { observeSample, observeWhole, placerOf, type Observation, type Placer } from './observe.js';
import { arranged, bestTree, toNewick } from './tree.js';

export const HIERARCHY_OPTIONS = {
  ...LEARN_OPTIONS,
  ...DESCRIBE_OPTIONS,
};

export interface HierarchyOptions extends OptionsOf<typeof HIERARCHY_OPTIONS> {}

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
  /** With `labels`: the share of those held back that the others gave rightly, if any were. */
  readonly labelAccuracy?: Estimate | null;
}

export type HierarchyResult = Answered<
  Result<'hierarchy', LearnParameters, HierarchyEstimates>,
  'tree' | 'newick' | 'dasguptaCost'
>;

/** Parts of the sample that the jackknife leaves out in turn. */
const FOLDS = 16;
const NOTABLE_OUTLIERS = 0.05;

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

/**
 * How do the k clusters hang together, and what does the best tree over them cost?
 *
 * Source: Kapralov, Kumar, Lattanzi, Mousavifar and Wrzos-Kaminska, "Approximating Dasgupta Cost in
 * Sublinear Time from a Few Random Seeds" (2025). The bounds cover the errors of sampling
 * and of placing vertices; that the tree is near the best one is the paper's result, for up to 12 well-knit clusters.
 */
export async function hierarchy(
  source: NeighborOracle,
  options: HierarchyOptions,
): Promise<HierarchyResult> {
  resolveOptions('hierarchy', HIERARCHY_OPTIONS, options ?? {});
  const parameters = resolveLearning(options ?? {});
  const run = new Run(source, options);
  run.refuseSketch();
  run.refuseWeights('hierarchy');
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
  let { k } = parameters;
  const { source } = run.oracle;

  async function* arrange(): Stage<Conclusion, HierarchyEstimates> {
    const count = Math.max(
      HIERARCHY.fewestEdges,
      Math.min(HIERARCHY.mostEdges, Math.round(source.vertexCount / 50)),
    );
    let place: Placer = async (slots) => slots.map(() => ({ cluster: 0, clear: true }));
    let model: Model | undefined;
    if (k > 1 || options.labels) {
      model = learnt ?? (yield* modelFor(run, parameters, options));
      const failure = failureIn(model);
      if (failure) return failure;
      [k, place] = [model.k, placerOf(run.oracle, model)];
    }
    const names = model?.given?.names ?? Array.from({ length: k }, (_, cluster) => String(cluster));
    yield { likelyQueries: run.oracle.meter.cost.lookups + 5 * count };
    const whole = run.mode === 'exhaustive' || run.prefersWhole(2 * count);
    const observation = whole
      ? await observeWhole(run, place, k, await run.readWhole())
      : await observeSample(run, place, k, count);
    const estimates = summarize(observation, names, whole ? null : run.risk);
    if (estimates.sizes.every((size) => size === 0)) throw noLabelledVertex();
    yield { found: { ...estimates, ...(model?.given && { labelAccuracy: model.given.accuracy }) } };
    const memberships = membershipsOf(observation, estimates.sizes, whole, run.streams('members'));
    yield {
      found: { descriptions: await describeAll(run, memberships, resolveDescribe(options)) },
    };
    const reason = reasonFor(estimates);
    return { verdict: 'accept', reason: model ? withCaution(reason, model) : reason };
  }
  const { conclusion, found } = await run.conclude(NOTHING, arrange());
  return answered(
    run.result('hierarchy', conclusion, { ...parameters, k }, found),
    ['accept'],
    ['tree', 'newick', 'dasguptaCost'],
  );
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
    // With 16 folds, Student's quantile is about a tenth above the normal one.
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

function reasonFor({ links, sizes, outliers }: HierarchyEstimates): string {
  if (links.length === 1) return 'Taken as one cluster, the graph is ordered by degree.';
  const between = links.flatMap((row, cluster) => row.slice(0, cluster));
  const crossing = between.reduce((sum, count) => sum + count, 0);
  const all = links.reduce((sum, row, cluster) => sum + row[cluster]!, crossing);
  const unplaced = outliers / (outliers + sumOf(sizes));
  const left =
    unplaced > NOTABLE_OUTLIERS
      ? ` That leaves out the ${percent(unplaced)} of the vertices that are in none.`
      : '';
  return `${percent(crossing / all)} of the edges run between the ${links.length} clusters, and they link ${between.filter(Boolean).length} of the ${counted(between.length, 'pair')}.${left}`;
}
