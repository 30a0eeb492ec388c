import { resolveOptions } from '../../core/options.js';
import type { Estimate } from '../../core/statistics.js';
import { counted, percent } from '../../core/words.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { answered, type Answered, type Result } from '../result.js';
import { Run, type Conclusion } from '../run.js';
import type { Stage } from '../stage.js';
import {
  modelFor,
  resolveLearning,
  WHICH_OPTIONS,
  type LearnParameters,
  type WhichOptions,
} from './options.js';
import { Reconstructor } from './reconstructor.js';

export type RepairOptions = WhichOptions;

export interface RepairEstimates {
  /** `neighbors` includes `added`. */
  readonly neighborhoods: readonly {
    readonly vertex: string;
    readonly neighbors: readonly string[];
    readonly added: readonly string[];
  }[];
  /** Over the whole graph. */
  readonly addedEdges: Estimate | null;
  readonly outlierShare: Estimate | null;
}

export type RepairResult = Answered<
  Result<'repair', LearnParameters, RepairEstimates>,
  'addedEdges' | 'outlierShare'
>;

/**
 * The neighbours of these vertices in a repaired graph, in which outliers are tied into the rest.
 * Nothing is written anywhere.
 *
 * Source: Peng's local reconstructor (2020). Guarantee: the graph is symmetric, keeps every edge, and adds
 * at most 16 at a vertex. Cost: 17 cluster queries for each vertex.
 */
export async function repair(
  source: NeighborOracle,
  options: RepairOptions,
): Promise<RepairResult> {
  const names = resolveOptions('repair', WHICH_OPTIONS, options).vertices.map(String);
  const parameters = resolveLearning(options);
  const run = new Run(source, options);
  run.refuseWeights('repair');
  async function* reconstruct(): Stage<Conclusion, RepairEstimates> {
    const slots = await run.oracle.slots(names);
    const model = yield* modelFor(run, parameters, options);
    if (model.failure)
      yield {
        warning: `${model.failure} So every vertex is an outlier, and gets all of its added edges.`,
      };
    const reconstructor = new Reconstructor(run.oracle, model);
    const { addedEdges, outlierShare } = await reconstructor.estimate(run.risk);
    yield { found: { addedEdges, outlierShare } };
    const lists = await reconstructor.neighborhoods(slots);
    const mentioned = [...new Set(lists.flatMap((list) => list?.neighbors ?? []))];
    const known = await run.oracle.names(mentioned);
    const nameOf = new Map(mentioned.map((slot, index) => [slot, known[index]]));
    const named = (list: readonly number[] = []): string[] =>
      list.flatMap((slot) => nameOf.get(slot) ?? []);
    const neighborhoods = names.map((vertex, index) => ({
      vertex,
      neighbors: named(lists[index]?.neighbors),
      added: named(lists[index]?.added),
    }));
    yield { found: { neighborhoods } };
    return {
      verdict: 'accept',
      reason: `The repair adds about ${counted(addedEdges.value, 'edge')} to the graph, at the ${percent(outlierShare.value)} of its vertices that are outliers.`,
    };
  }
  const nothing: RepairEstimates = { neighborhoods: [], addedEdges: null, outlierShare: null };
  const { conclusion, found } = await run.conclude(nothing, reconstruct());
  return answered(
    run.result('repair', conclusion, parameters, found),
    ['accept'],
    ['addedEdges', 'outlierShare'],
  );
}
