import type { ClustersResult } from '../testers/clusters/clusters.js';
import type { InfoResult } from '../testers/info.js';
import { counted, grouped, percent } from '../testers/words.js';
import { duration, page, share, type Row } from './layout.js';

export type AnyResult = ClustersResult | InfoResult;

const ANSWERS = { accept: 'Yes.', reject: 'No.', inconclusive: 'Cannot tell.' };
const MOST_GAPS = 12;

/** A result as the command line prints it, without its warnings. The wording may change. */
export function formatResult(result: AnyResult): string {
  if (result.check === 'info') return page(result.reason, infoRows(result));
  const { verdict, reason, parameters, mode, seed } = result;
  const sure =
    mode === 'sampled' && verdict !== 'inconclusive'
      ? ` at ${percent(parameters.confidence)} confidence`
      : '';
  return page(`${ANSWERS[verdict]} ${reason}`, [
    ['Verdict', `${verdict}${sure}`],
    ...clustersRows(result),
    ['Read', costOf(result)],
    ['Seed', seed],
  ]);
}

function clustersRows({ estimates, parameters }: ClustersResult): Row[] {
  const { clusters, gaps, outlierShare, isolatedShare } = estimates;
  const listed = gaps.slice(0, MOST_GAPS).map((gap) => gap.toFixed(3));
  if (gaps.length > MOST_GAPS) listed.push('…');
  const meaning = `each one below ${parameters.gap} is a place where the graph splits`;
  const measured = outlierShare.high - outlierShare.low < 1;
  return [
    ['Clusters', clusters === null ? null : String(clusters)],
    ['Gaps', gaps.length === 0 ? null : `${listed.join(' ')} (${meaning})`],
    ['Outliers', measured ? share(outlierShare) : null],
    ['No edges', isolatedShare.value > 0 ? share(isolatedShare) : null],
  ];
}

function costOf({ cost, graph, mode }: AnyResult): string {
  const vertices = counted(graph.vertices, 'vertex', 'vertices');
  const read =
    mode === 'exhaustive' && cost.lookups >= graph.vertices
      ? `the whole graph (${vertices})`
      : `${grouped(cost.lookups)} of ${vertices} (${percent(cost.lookups / graph.vertices)})`;
  return `${read}, in ${counted(cost.roundTrips, 'round trip')} and ${duration(cost.elapsedMs)}`;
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
