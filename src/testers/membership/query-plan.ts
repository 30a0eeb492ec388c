import { median, medianAbsoluteDeviation } from 'simple-statistics';
import { LABELLED, QUERY, QUERY_OUTLIERS } from '../tuning.js';
import { startsFor } from '../walks/collision-plan.js';
import type { ClusterSampling, Mixing } from '../walks/sampled.js';
import { collectVotes } from './classify.js';
import type { Model, QueryPlan } from './model.js';

const MOST_WALKERS = 100;

/**
 * Sizes the queries' walks, and tries them on random vertices to learn what an outlier falls short of.
 * `remoteShare` counts the trials that do.
 */
export async function planQueries(
  sampling: ClusterSampling,
  { walk, scale }: Pick<Mixing, 'walk' | 'scale'>,
  model: Model,
): Promise<{ querying: QueryPlan; remoteShare: number }> {
  const coverage = Math.min(1, model.labels.count / scale.vertices);
  const walkers = Math.min(
    MOST_WALKERS,
    Math.max(QUERY.fewestWalkers, Math.round(QUERY.hitsWanted / coverage / scale.degree)),
  );
  const steps = Math.ceil(Math.log(QUERY.horizon) / Math.log(Math.max(scale.degree, 4)));
  const trying = { ...walk.limits, walkers, leastHits: 0, leastReach: 0 };
  // The starts have more labels around them than an ordinary vertex has, so the trials are later draws.
  const drawn = await sampling.space.draw(startsFor(sampling.question) + QUERY_OUTLIERS.trials);
  const trials = await collectVotes(
    sampling.run.oracle,
    model,
    trying,
    drawn.slice(-QUERY_OUTLIERS.trials).map(({ slot }) => slot),
  );
  const hits = trials.map((trial) => trial.hits);
  const usual = median(hits);
  // A user who gives labels wants one wherever there is evidence, also for a dangling vertex.
  const limits = model.given
    ? { leastHits: LABELLED.remote * usual }
    : {
        leastHits: Math.max(
          usual / 5,
          Math.min(
            QUERY_OUTLIERS.leastHits * usual,
            usual - QUERY_OUTLIERS.deviations * medianAbsoluteDeviation(hits),
          ),
        ),
        leastReach: QUERY_OUTLIERS.leastReach * median(trials.map((trial) => trial.reach)),
      };
  return {
    querying: { ...trying, extraSteps: Math.max(0, steps - QUERY.stepWeights.length), ...limits },
    remoteShare: hits.filter((one) => one <= limits.leastHits).length / hits.length,
  };
}
