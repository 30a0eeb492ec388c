import type { ClustersResult } from '../testers/clusters/clusters.js';
import type { InfoResult } from '../testers/info.js';
import type { BalanceResult } from '../testers/signed/balance.js';
import type { FactionsResult } from '../testers/signed/factions.js';
import { counted, grouped, percent } from '../testers/words.js';
import { abridged, duration, page, share, type Row } from './layout.js';
import { signedRows } from './signed.js';

export type AnyResult = ClustersResult | BalanceResult | FactionsResult | InfoResult;

const ANSWERS = { accept: 'Yes.', reject: 'No.', inconclusive: 'Cannot tell.' };

/** A result as the command line prints it, without its warnings. The wording may change. */
export function formatResult(result: AnyResult): string {
  if (result.check === 'info') return page(result.reason, infoRows(result));
  const { verdict, reason, parameters, mode, seed } = result;
  const proved = result.witness !== null && 'tolerance' in parameters && parameters.tolerance === 0;
  const sure =
    mode === 'sampled' && verdict !== 'inconclusive' && !proved
      ? ` at ${percent(parameters.confidence)} confidence`
      : '';
  return page(`${ANSWERS[verdict]} ${reason}`, [
    ['Verdict', `${verdict}${sure}`],
    ...(result.check === 'clusters' ? clustersRows(result) : signedRows(result)),
    ['Read', costOf(result)],
    ['Seed', seed],
  ]);
}

function clustersRows({ estimates, parameters }: ClustersResult): Row[] {
  const { clusters, gaps, outlierShare, isolatedShare } = estimates;
  const listed = abridged(
    gaps.map((gap) => gap.toFixed(3)),
    ' ',
  );
  const meaning = `each one below ${parameters.gap} is a place where the graph splits`;
  const measured = outlierShare.high - outlierShare.low < 1;
  return [
    ['Clusters', clusters === null ? null : String(clusters)],
    ['Gaps', gaps.length === 0 ? null : `${listed} (${meaning})`],
    ['Outliers', measured ? share(outlierShare) : null],
    ['No edges', isolatedShare.value > 0 ? share(isolatedShare) : null],
  ];
}

function costOf({ cost, graph, mode }: AnyResult): string {
  if (graph.sketch) {
    return `a sketch with ${percent(graph.sketch.share)} of the ${graph.sketch.kind}, in ${duration(cost.elapsedMs)}`;
  }
  const vertices = counted(graph.vertices, 'vertex', 'vertices');
  const read =
    mode === 'exhaustive' && cost.lookups >= graph.vertices
      ? `the whole graph (${vertices})`
      : `${grouped(cost.lookups)} of ${vertices} (${percent(cost.lookups / graph.vertices)})`;
  const pairs = counted(cost.pairQueries, 'pair');
  const all = cost.pairQueries === 0 ? read : cost.lookups === 0 ? pairs : `${read} and ${pairs}`;
  return `${all}, in ${counted(cost.roundTrips, 'round trip')} and ${duration(cost.elapsedMs)}`;
}

function infoRows({ source }: InfoResult): Row[] {
  const details = Object.entries(source.details).map(([key, value]): Row => {
    const label =
      key[0]!.toUpperCase() +
      key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return [label, value ? 'yes' : 'no'];
    return [label, typeof value === 'number' ? grouped(value) : value];
  });
  return [['Source', source.kind], ...details, ['Sampling', source.sampling]];
}
