import type { Row } from '../../core/sections.js';
import { abridged, share } from '../../core/words.js';
import type { ClustersEstimates } from './clusters.js';

export function gapsText({ gaps }: Pick<ClustersEstimates, 'gaps'>): string {
  return abridged(
    gaps.map((gap) => gap.toFixed(3)),
    ' ',
  );
}

export function clustersRows({
  estimates,
  parameters,
}: {
  estimates: ClustersEstimates;
  parameters: { gap: number };
}): Row[] {
  const { clusters, gaps, outlierShare, isolatedShare } = estimates;
  const meaning = `each one below ${parameters.gap} is a place where the graph splits`;
  const measured = outlierShare.high - outlierShare.low < 1;
  return [
    ['Clusters', clusters === null ? null : String(clusters)],
    ['Gaps', gaps.length === 0 ? null : `${gapsText(estimates)} (${meaning})`],
    ['Outliers', measured ? share(outlierShare) : null],
    ['No edges', isolatedShare.value > 0 ? share(isolatedShare) : null],
  ];
}
