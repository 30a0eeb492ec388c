import { BudgetSpent } from '../../oracle/meter.js';
import type { NeighborOracle } from '../../oracle/types.js';
import { clustersIn, samplingFor, type ClustersEstimates } from '../clusters/clusters.js';
import { estimatesOf, hasNaturalCount, warningsOn } from '../clusters/conclusion.js';
import { jumpsAt } from '../clusters/natural-count.js';
import { learn } from '../membership/learn.js';
import type { Model } from '../membership/model.js';
import type { Run } from '../run.js';
import { testExhaustively } from '../walks/exhaustive.js';
import type { Findings } from '../walks/findings.js';
import type { Thresholds } from '../walks/question.js';

/** Sets the smallest cluster that counts by itself: about epsilon over this. */
export const RESOLUTION = 8;
/** Beyond this many, clusters are called many. */
const FEW = 32;
/** The steps of computing that the count may take, and more for each edge of a graph that is read whole. */
const COUNTING_WORK = 1.5e9;
const COUNTING_WORK_PER_EDGE = 5000;

/** What the walks say of large clusters. */
export interface Count {
  /** Null if counting was cut short. */
  readonly estimates: ClustersEstimates | null;
  /** Whether the gaps jump cleanly at the count. */
  readonly natural: boolean;
  readonly warnings: readonly string[];
  readonly spectrum?: Findings['spectrum'];
  /** Set where there are a few, and `clusters`, `which` and `hierarchy` all agree. `run` has learnt them. */
  readonly few?: { readonly model: Model; readonly run: Run<NeighborOracle> };
}

/** Counts the large clusters. A natural count of a few is then put to the checks that a user would run next. */
export async function countClusters(
  run: Run<NeighborOracle>,
  thresholds: Omit<Thresholds, 'k'>,
): Promise<Count> {
  const findings = await countWithin(run.part(), thresholds);
  if (!findings) {
    const warning =
      'The search for a few large clusters was cut short, as it would take long. Run clusters to see it through.';
    return { estimates: null, natural: false, warnings: [warning] };
  }
  const { clusters: k, spectrum } = findings;
  const count = {
    estimates: estimatesOf(findings),
    natural: hasNaturalCount(findings) === true,
    warnings: [],
    spectrum,
  };
  if (!count.natural || k === null || k < 2 || k > FEW) return count;

  // Each of these chooses its mode as it would by itself, so that it gives the answer that a user gets.
  const asked = await clustersIn(run.part({ reusesWhole: false }), { ...thresholds, k });
  if (
    asked.conclusion.verdict !== 'accept' ||
    asked.findings.clusters !== k ||
    !hasNaturalCount(asked.findings)
  )
    return count;
  const learning = run.part({ reusesWhole: false });
  const model = await learn(learning, { ...thresholds, k, risk: run.risk }, 'edge');
  if (model.failure || !jumpsAt(model.gaps, k)) return count;
  return {
    ...count,
    spectrum: spectrum ?? asked.findings.spectrum,
    warnings: warningsOn(findings, thresholds),
    few: { model, run: learning },
  };
}

async function countWithin(
  run: Run<NeighborOracle>,
  thresholds: Omit<Thresholds, 'k'>,
): Promise<Findings | null> {
  const { oracle } = run;
  const sampling = samplingFor(run, { ...thresholds, k: RESOLUTION });
  const whole = await sampling.readIfCheaper();
  const work = COUNTING_WORK + (COUNTING_WORK_PER_EDGE * (whole?.targets.length ?? 0)) / 2;
  try {
    await oracle.meter.limitWork(work, () =>
      whole ? testExhaustively(sampling, whole, 0) : sampling.test(),
    );
    return sampling.findings;
  } catch (error) {
    if (error instanceof BudgetSpent && error.resource === 'work') return null;
    throw error;
  }
}
