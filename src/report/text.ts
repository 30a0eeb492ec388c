import { counted, durationText, grouped, percent } from '../core/words.js';
import { CHECKS, withAudit, type AnyResult } from '../runner/checks.js';
import { named } from '../runner/registry.js';
import type { CheckDefinition, CheckResult } from '../testers/definition.js';
import { page } from './layout.js';

const ANSWERS = { accept: 'Yes.', reject: 'No.', inconclusive: 'Cannot tell.' };

/** A result as the command line prints it, without its warnings. The wording may change. */
export function formatResult(result: AnyResult): string {
  return textReport(named(withAudit(CHECKS), result.check), result);
}

export function textReport(check: CheckDefinition, result: CheckResult): string {
  const { verdict, reason, parameters, mode, seed } = result;
  if (check.free) return page(reason, check.rows(result));
  const sampled = mode === 'sampled' && verdict !== 'inconclusive' && !check.proved?.(result);
  const sure = sampled ? ` at ${percent(parameters.confidence)} confidence` : '';
  const answers = check.yesOrNo && !check.hedged?.(result);
  return page(answers ? `${ANSWERS[verdict]} ${reason}` : reason, [
    ['Verdict', check.yesOrNo ? `${verdict}${sure}` : null],
    ...check.rows(result),
    ['Weights', weightsOf(check, result)],
    ['Read', costOf(result)],
    ['Seed', seed],
  ]);
}

function weightsOf({ usesWeights }: CheckDefinition, { graph }: CheckResult): string | null {
  if (graph.weight === undefined || !usesWeights) return null;
  return `${graph.weight}; clusters, modularity and shares of edge ends go by weight, and counts do not`;
}

export function costOf({ cost, graph, mode }: CheckResult): string {
  if (graph.sketch) {
    return `a sketch with ${percent(graph.sketch.share)} of the ${graph.sketch.kind}, in ${durationText(cost.elapsedMs)}`;
  }
  const vertices = `${graph.verticesEstimated ? 'about ' : ''}${counted(graph.vertices, 'vertex', 'vertices')}`;
  const read =
    mode === 'exhaustive' && cost.lookups >= graph.vertices
      ? `the whole graph (${vertices})`
      : `${grouped(cost.lookups)} of ${vertices} (${percent(cost.lookups / graph.vertices)})`;
  const pairs = counted(cost.pairQueries, 'pair');
  const lists = `${read} with ${counted(cost.edgesRead, 'edge end')}`;
  const all =
    cost.pairQueries === 0 ? lists : cost.lookups === 0 ? pairs : `${lists}, and ${pairs}`;
  return `${all}, in ${counted(cost.roundTrips, 'round trip')} and ${durationText(cost.elapsedMs)}`;
}
