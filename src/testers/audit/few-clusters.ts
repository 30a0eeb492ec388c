import type { NeighborOracle } from '../../oracle/types.js';
import { samplingFor, testClusters, type ClustersEstimates } from '../clusters/clusters.js';
import {
  concludeClusters,
  estimatesOf,
  hasNaturalCount,
  warningsOn,
} from '../clusters/conclusion.js';
import { jumpsAt } from '../clusters/natural-count.js';
import { learn } from '../membership/learn.js';
import type { Model } from '../membership/model.js';
import type { Run } from '../run.js';
import { testExhaustively } from '../walks/exhaustive.js';
import type { Findings } from '../walks/findings.js';
import type { Thresholds } from '../walks/question.js';

/** The k with which clusters are counted, so that one counts from about epsilon over this of the vertices. */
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
  const { found: asked, spent } = await testClusters(run.part({ reusesWhole: false }), {
    ...thresholds,
    k,
  });
  if (spent) throw spent;
  const { verdict } = concludeClusters(asked, { ...thresholds, k });
  if (verdict !== 'accept' || asked.clusters !== k || !hasNaturalCount(asked)) return count;
  const learning = run.part({ reusesWhole: false });
  const model = await learn(learning, { ...thresholds, k, risk: run.risk }, 'edge');
  if (model.failure || !jumpsAt(model.gaps, k)) return count;
  return {
    ...count,
    spectrum: spectrum ?? asked.spectrum,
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
  const whole = await run.complete(sampling.readIfCheaper());
  const work = COUNTING_WORK + (COUNTING_WORK_PER_EDGE * (whole?.targets.length ?? 0)) / 2;
  const { found, spent } = await oracle.meter.limitWork(work, () =>
    sampling.follow(whole ? testExhaustively(sampling, whole, 0) : sampling.test()),
  );
  if (spent && spent.resource !== 'work') throw spent;
  return spent ? null : found;
}
