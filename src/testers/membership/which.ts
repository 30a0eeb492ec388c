import type { NeighborOracle } from '../../oracle/types.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import { counted, grouped } from '../words.js';
import { classify } from './classify.js';
import { withCaution } from './cores.js';
import {
  modelFor,
  namesIn,
  resolveLearning,
  type LearnOptions,
  type LearnParameters,
  type VertexName,
} from './options.js';

export interface WhichOptions extends LearnOptions {
  readonly vertices: readonly VertexName[];
}

export type WhichResult = Result<
  'which',
  LearnParameters,
  {
    /** Clusters are numbered from 0, largest first; null is an outlier. Empty unless the verdict is accept. */
    readonly assignments: readonly { readonly vertex: string; readonly cluster: number | null }[];
    /** The part of `cost.lookups` that went into learning or loading. */
    readonly learningLookups: number;
  }
>;

export const resolveWhich = (options: WhichOptions): LearnParameters =>
  resolveLearning('which', options, ['vertices']);

/**
 * Which of k clusters is each of these vertices in? Rejects if there are no k clusters to learn.
 *
 * Source: Peng, "Robust Clustering Oracle and Local Reconstructor". Its error is measured, not
 * proved. Cost: learning grows with the root of n; a query then takes about 12 lookups at degree 16.
 */
export async function which(source: NeighborOracle, options: WhichOptions): Promise<WhichResult> {
  const parameters = resolveWhich(options);
  const names = namesIn(options.vertices);
  const run = new Run(source, options);
  let assignments: WhichResult['estimates']['assignments'] = [];
  let learningLookups = 0;
  const conclusion = await run.conclude(async () => {
    const slots = await run.oracle.slots(names);
    const model = await modelFor(run, parameters, options);
    learningLookups = run.oracle.meter.cost.lookups;
    if (model.failure) return { verdict: 'reject', reason: model.failure };
    run.likelyQueries = learningLookups + 3 * (model.querying?.walkers ?? 0) * slots.length;
    const clusters = (await classify(run.oracle, model, slots)).map(({ cluster }) => cluster);
    assignments = names.map((vertex, index) => ({ vertex, cluster: clusters[index]! }));
    const outliers = clusters.filter((cluster) => cluster === null).length;
    const placed = `${grouped(names.length - outliers)} of ${counted(names.length, 'vertex', 'vertices')}`;
    return {
      verdict: 'accept',
      reason: withCaution(
        `Placed ${placed} among ${counted(model.k, 'cluster')}${outliers > 0 ? `; ${counted(outliers, 'is an outlier', 'are outliers')}` : ''}.`,
        model,
      ),
    };
  });
  return run.result('which', conclusion, parameters, { assignments, learningLookups });
}
