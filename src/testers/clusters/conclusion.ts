import { continued, counted, percent } from '../../core/words.js';
import type { Conclusion } from '../run.js';
import type { Findings } from '../walks/findings.js';
import type { Thresholds } from '../walks/question.js';
import { jumpsAt, NO_NATURAL_COUNT } from './natural-count.js';

/** Whether the gaps jump cleanly at the count. Null if the run ended before it could tell. */
export function hasNaturalCount({
  outcome,
  clusters,
  countIsFloor,
  gaps,
}: Findings): boolean | null {
  if (clusters === null) return outcome === 'outliers' ? false : null;
  return !countIsFloor && jumpsAt(gaps, clusters);
}

/** Where the count is not a natural one, says that first, and what to run instead. */
export function withAdvice(
  conclusion: Conclusion,
  findings: Findings,
  { k, gap }: Thresholds,
): Conclusion {
  if (hasNaturalCount(findings) !== false) return conclusion;
  const { verdict, reason } = conclusion;
  const rest =
    verdict === 'accept'
      ? `at a gap of ${gap} the graph has ${findings.clusters}, which is within the ${k} allowed.`
      : continued(reason);
  return { verdict, reason: `${NO_NATURAL_COUNT}, so run communities, which needs none; ${rest}` };
}

export function concludeClusters(findings: Findings, { k, gap }: Thresholds): Conclusion {
  const { outcome, clusters, outlierShare, truncatedShare } = findings;
  const allowed = counted(k, 'cluster');
  if (truncatedShare > gap / 2) {
    return {
      verdict: 'inconclusive',
      reason: `${percent(truncatedShare)} of a walk's steps meet a vertex whose neighbours were cut short, which is enough to change the answer; raise the per-vertex cap or filter the hubs out.`,
    };
  }
  switch (outcome) {
    case 'fits':
      return {
        verdict: 'accept',
        reason:
          clusters === 1
            ? `The graph is one well-knit whole${k > 1 ? `, which is within the ${allowed} allowed` : ''}.`
            : `The graph splits into ${clusters} well-knit clusters, which is within the ${k} allowed.`,
      };
    case 'too-many':
      return {
        verdict: 'reject',
        reason: `The graph has more than ${allowed}: ${findings.countIsFloor ? 'at least' : 'about'} ${clusters} were found.`,
      };
    case 'outliers':
      return {
        verdict: 'reject',
        reason: `The graph does not split into at most ${counted(k, 'well-knit cluster')}: ${outlierShare.low === outlierShare.value && outlierShare.high === 1 ? 'at least' : 'about'} ${percent(outlierShare.value)} of its vertices sit in small pockets or mesh-like regions that walks are slow to leave.`,
      };
    case 'unsettled':
      return {
        verdict: 'inconclusive',
        reason: `The sample does not show whether the graph has more than ${allowed}, as it lies close to the threshold; try another gap, or exhaustive mode.`,
      };
  }
}

/** What a reader should know before trusting the figures. */
export function warningsOn(findings: Findings, { gap, epsilon }: Omit<Thresholds, 'k'>): string[] {
  const { clusters, gaps, isolatedShare, vanished } = findings;
  const warnings: string[] = [];
  const inGreyZone = gaps.filter((value) => value > gap / 2 && value < gap).length;
  if (clusters !== null && !jumpsAt(gaps, clusters)) {
    warnings.push(
      `The gaps have no clean jump at ${clusters} clusters, so the count depends on the gap threshold, and a sampled one on the seed.`,
    );
  } else if (inGreyZone > 0) {
    warnings.push(
      `${counted(inGreyZone, 'gap lies', 'gaps lie')} close to the threshold of ${gap}: such a split is weak, and may or may not be counted.`,
    );
  }
  if (isolatedShare.low > epsilon) {
    warnings.push(
      `${percent(isolatedShare.value)} of the vertices have no edge. The verdict is about the others.`,
    );
  }
  if (findings.cutShort) {
    warnings.push(
      'The solver stopped once the verdict was sure, as an exact count would take long.',
    );
  }
  if (vanished > 0) {
    warnings.push(
      `${counted(vanished, 'vertex was', 'vertices were')} deleted during the run. Walks that reached them were left out.`,
    );
  }
  return warnings;
}

export function estimatesOf({
  clusters,
  gaps,
  outlierShare,
  isolatedShare,
}: Findings): Pick<Findings, 'clusters' | 'gaps' | 'outlierShare' | 'isolatedShare'> {
  return {
    clusters,
    gaps: gaps.map((gap) => Number(gap.toFixed(4))),
    outlierShare: { ...outlierShare },
    isolatedShare: { ...isolatedShare },
  };
}
