import type { NeighborOracle } from '../../oracle/types.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';
import type { Estimate } from '../statistics.js';
import { counted, percent } from '../words.js';
import { modelFor, namesIn, resolveLearning, type LearnParameters } from './options.js';
import { Reconstructor } from './reconstructor.js';
import type { WhichOptions } from './which.js';

export type RepairOptions = WhichOptions;

interface Estimates {
  /** `neighbors` includes `added`. */
  neighborhoods: readonly {
    readonly vertex: string;
    readonly neighbors: readonly string[];
    readonly added: readonly string[];
  }[];
  /** Over the whole graph. */
  addedEdges: Estimate | null;
  outlierShare: Estimate | null;
}

export type RepairResult = Result<'repair', LearnParameters, Readonly<Estimates>>;

export const resolveRepair = (options: RepairOptions): LearnParameters =>
  resolveLearning('repair', options, ['vertices']);

/**
 * The neighbours of these vertices in a repaired graph, in which outliers are tied into the rest.
 * Nothing is written anywhere.
 *
 * Source: Peng's local reconstructor. Guarantee: the graph is symmetric, keeps every edge, and adds
 * at most 16 at a vertex. Cost: 17 cluster queries for each vertex.
 */
export async function repair(
  source: NeighborOracle,
  options: RepairOptions,
): Promise<RepairResult> {
  const parameters = resolveRepair(options);
  const names = namesIn(options.vertices);
  const run = new Run(source, options);
  const estimates: Estimates = { neighborhoods: [], addedEdges: null, outlierShare: null };
  const conclusion = await run.conclude(async () => {
    const slots = await run.oracle.slots(names);
    const model = await modelFor(run, parameters, options);
    if (model.failure)
      run.warnings.push(
        `${model.failure} So every vertex is an outlier, and gets all of its added edges.`,
      );
    const reconstructor = new Reconstructor(run.oracle, model);
    const { addedEdges, outlierShare } = Object.assign(
      estimates,
      await reconstructor.estimate(run.risk),
    );
    const lists = await reconstructor.neighborhoods(slots);
    const mentioned = [...new Set(lists.flatMap((list) => list?.neighbors ?? []))];
    const known = await run.oracle.names(mentioned);
    const nameOf = new Map(mentioned.map((slot, index) => [slot, known[index]]));
    const named = (list: readonly number[] = []): string[] =>
      list.flatMap((slot) => nameOf.get(slot) ?? []);
    estimates.neighborhoods = names.map((vertex, index) => ({
      vertex,
      neighbors: named(lists[index]?.neighbors),
      added: named(lists[index]?.added),
    }));
    return {
      verdict: 'accept',
      reason: `The repair adds about ${counted(addedEdges.value, 'edge')} to the graph, at the ${percent(outlierShare.value)} of its vertices that are outliers.`,
    };
  });
  return run.result('repair', conclusion, parameters, estimates);
}
