import { median } from 'simple-statistics';
import { binomialShare } from '../../src/core/statistics.js';
import { howMany, overSeeds } from '../../test/support/exact.js';
import { whole } from '../markdown.js';

/** Of a hundred cases that just meet their confidence, this lets about one in all be called short. */
const FALSE_ALARM = 0.01;

/**
 * Runs one case on the seeds 1 to `seeds`. A case has:
 * - `graph()`, and `ask(graph, seed, truth)` for one result;
 * - `verdict`: the right one, or "either" in a grey zone; `right(result, truth)` for what else must hold;
 * - `exact(graph)` for the truth, and `interval(result)` for an estimate that should cover it
 *   (or `result.truth`, where that depends on the seed);
 * - `note(results, truth)` for anything else worth showing;
 * - `seedsFrom`, if the first seeds were used in tuning;
 * - `mostSeeds`, where a run takes too long for all of them.
 */
export async function score(one, wanted) {
  const seeds = Math.min(wanted, one.mostSeeds ?? Infinity);
  const { name, verdict, right = () => true, interval, note } = one;
  const graph = await one.graph();
  const truth = await one.exact?.(graph);
  const results = await overSeeds(seeds, (seed) =>
    one.ask(graph, seed + (one.seedsFrom ?? 1) - 1, truth),
  );
  const decided = results.filter((result) => result.verdict !== 'inconclusive');
  const wrong =
    verdict === 'either'
      ? undefined
      : howMany(decided, (result) => result.verdict !== verdict || !right(result, truth));
  const measured = interval ? results.filter(interval) : [];
  const missed = howMany(measured, (result) => {
    const { low, high } = interval(result);
    return !(low <= (result.truth ?? truth) && (result.truth ?? truth) <= high);
  });
  const queries = results.map(({ cost }) => cost.lookups + cost.pairQueries);
  const tooMany = (failures, trials) =>
    binomialShare(failures, trials, FALSE_ALARM).low > 1 - results[0].parameters.confidence;
  const accepts = `${howMany(results, (result) => result.verdict === 'accept')} accept`;
  return {
    short: tooMany(wrong ?? 0, seeds) || tooMany(missed, measured.length),
    row: {
      Graph: name,
      Answer: verdict,
      Wrong: wrong,
      Inconclusive: seeds - decided.length,
      Queries: whole(median(queries)),
      Most: whole(Math.max(...queries)),
      Covering:
        interval &&
        `${measured.length - missed}${measured.length < seeds ? ` of ${measured.length}` : ''}`,
      Notes:
        [verdict === 'either' && accepts, note?.(results, truth)].filter(Boolean).join('; ') ||
        undefined,
    },
  };
}
