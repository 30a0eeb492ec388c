import { resolveOptions } from '../../core/options.js';
import type { Cost } from '../../oracle/meter.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { Run } from '../run.js';
import type { VertexName } from '../vertex-names.js';
import { classify } from './classify.js';
import { LEARN_OPTIONS, modelFor, resolveLearning, type LearnOptions } from './options.js';
import { Reconstructor } from './reconstructor.js';
import { saveModel, type SavedClusters } from './saved.js';

export type Pair = readonly [VertexName, VertexName];

/**
 * Learnt clusters, ready for queries. Answers depend only on the seed and the graph. Each call has
 * the budget and timeout to itself, and throws `BUDGET_SPENT` beyond them.
 */
export interface ClusterOracle {
  /** Null if k clusters were found. Otherwise it says why not, and every vertex is an outlier. */
  readonly failure: string | null;
  readonly seed: string;
  /** With `labels`: the label of each cluster, by its number. */
  readonly labelNames: readonly string[] | null;
  /** Of learning or loading. */
  readonly cost: Cost;
  readonly warnings: readonly string[];
  /** From 0, largest first or in the order of `labelNames`; null for an outlier. */
  whichCluster(vertex: VertexName): Promise<number | null>;
  whichCluster(vertices: readonly VertexName[]): Promise<(number | null)[]>;
  isOutlier(vertex: VertexName): Promise<boolean>;
  isOutlier(vertices: readonly VertexName[]): Promise<boolean[]>;
  /** False if either is an outlier. */
  sameCluster(a: VertexName, b: VertexName): Promise<boolean>;
  sameCluster(pairs: readonly Pair[]): Promise<boolean[]>;
  /** Plain data for `JSON.stringify`, and later for the `saved` option. */
  save(): Promise<SavedClusters>;
  /**
   * The repaired graph, for any check. One lookup in it takes up to 17 queries of the graph below,
   * which a check's budget does not see: `budget` bounds those, over the oracle's whole life.
   */
  repaired(options?: { readonly budget?: number }): NeighborOracle;
}

/** Learns k clusters once, or loads them, for any number of queries. See `which`. */
export async function learnClusters(
  source: NeighborOracle,
  options: LearnOptions,
): Promise<ClusterOracle> {
  resolveOptions('learnClusters', LEARN_OPTIONS, options);
  const parameters = resolveLearning(options ?? {});
  const learning = new Run(source, options);
  const model = await learning.orThrow(() =>
    learning.complete(modelFor(learning, parameters, options)),
  );
  const call = <T>(work: (run: Run<NeighborOracle>) => Promise<T>): Promise<T> => {
    const run = new Run(source, options);
    return run.orThrow(() => work(run));
  };
  const clustersOf = (vertices: readonly VertexName[]): Promise<(number | null)[]> =>
    call(async ({ oracle }) => {
      const slots = await oracle.slots(vertices.map(String));
      return (await classify(oracle, model, slots)).map(({ cluster }) => cluster);
    });
  const each =
    <T>(read: (cluster: number | null) => T) =>
    async (asked: VertexName | readonly VertexName[]): Promise<T | T[]> =>
      typeof asked === 'object'
        ? (await clustersOf(asked)).map(read)
        : read((await clustersOf([asked]))[0]!);
  const same = async (pairs: readonly Pair[]): Promise<boolean[]> => {
    const clusters = await clustersOf(pairs.flat());
    return pairs.map(
      (_, index) => clusters[2 * index] !== null && clusters[2 * index] === clusters[2 * index + 1],
    );
  };

  return {
    failure: model.failure,
    seed: model.seed,
    labelNames: model.given?.names ?? null,
    cost: learning.oracle.meter.cost,
    warnings: learning.warnings,
    whichCluster: each((cluster) => cluster) as ClusterOracle['whichCluster'],
    isOutlier: each((cluster) => cluster === null) as ClusterOracle['isOutlier'],
    sameCluster: (async (a: VertexName | readonly Pair[], b: VertexName) =>
      typeof a === 'object' ? same(a) : (await same([[a, b]]))[0]) as ClusterOracle['sameCluster'],
    save: () => call(({ oracle }) => saveModel(oracle, model)),
    repaired: ({ budget = Infinity } = {}) => {
      const run = new Run(source, { ...options, budget, timeoutMs: undefined });
      run.refuseWeights('repaired');
      const reconstructor = new Reconstructor(run.oracle, model);
      return {
        slotCount: source.slotCount,
        vertexCount: source.vertexCount,
        ...(source.vertexCountIsEstimate && { vertexCountIsEstimate: true }),
        edgeCount: null,
        neighbors: (slots) =>
          run.orThrow(async () =>
            (await reconstructor.neighborhoods(slots)).map(
              (list) => list && { neighbors: list.neighbors },
            ),
          ),
        namesOf: (slots, context) => source.namesOf(slots, context),
        slotsOf: (names, context) => source.slotsOf(names, context),
      };
    },
  };
}
