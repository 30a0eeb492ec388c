import { resolveOptions } from '../../core/options.js';
import type { Estimate } from '../../core/statistics.js';
import { counted, grouped } from '../../core/words.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import { classify } from './classify.js';
import { failureIn, withCaution } from './conclusion.js';
import {
  modelFor,
  resolveLearning,
  WHICH_OPTIONS,
  type LearnParameters,
  type WhichOptions,
} from './options.js';

export interface WhichEstimates {
  /** Clusters are numbered from 0, largest first; null is an outlier. Empty unless the verdict is accept. */
  readonly assignments: readonly {
    readonly vertex: string;
    readonly cluster: number | null;
    /** With `labels`, whose sorted names the clusters are then numbered by. */
    readonly label?: string | null;
  }[];
  /** The part of `cost.lookups` that went into learning or loading. */
  readonly learningLookups: number;
  /** With `labels`: the share of those held back that the others gave rightly, if any were. */
  readonly labelAccuracy?: Estimate | null;
}

export type WhichResult = Result<'which', LearnParameters, WhichEstimates>;

/**
 * Which of k clusters is each of these vertices in? Rejects if there are no k clusters to learn.
 *
 * Source: Peng, "Robust Clustering Oracle and Local Reconstructor" (2020). Its error is measured, not
 * proved. Cost: learning grows with the root of n; a query then takes about 12 lookups at degree 16.
 */
export async function which(source: NeighborOracle, options: WhichOptions): Promise<WhichResult> {
  const names = resolveOptions('which', WHICH_OPTIONS, options).vertices.map(String);
  let parameters = resolveLearning(options);
  const run = new Run(source, options);
  async function* place(): Stage<Conclusion, WhichEstimates> {
    const slots = await run.oracle.slots(names);
    const model = yield* modelFor(run, parameters, options);
    const learningLookups = run.oracle.meter.cost.lookups;
    const { k, given } = model;
    parameters = { ...parameters, k };
    yield { found: { learningLookups, ...(given && { labelAccuracy: given.accuracy }) } };
    const failure = failureIn(model);
    if (failure) return failure;
    yield { likelyQueries: learningLookups + 3 * (model.querying?.walkers ?? 0) * slots.length };
    const clusters = (await classify(run.oracle, model, slots)).map(({ cluster }) => cluster);
    const assignments = names.map((vertex, index) => ({
      vertex,
      cluster: clusters[index]!,
      ...(given && { label: given.names[clusters[index] ?? -1] ?? null }),
    }));
    yield { found: { assignments } };
    const outliers = clusters.filter((cluster) => cluster === null).length;
    const placed = `${grouped(names.length - outliers)} of ${counted(names.length, 'vertex', 'vertices')}`;
    return {
      verdict: 'accept',
      reason: withCaution(
        `Placed ${placed} among ${counted(k, 'cluster')}${outliers > 0 ? `; ${counted(outliers, 'is an outlier', 'are outliers')}` : ''}.`,
        model,
      ),
    };
  }
  const nothing: WhichEstimates = { assignments: [], learningLookups: 0 };
  const { conclusion, found } = await run.conclude(nothing, place());
  return run.result('which', conclusion, parameters, found);
}
