import { median } from 'simple-statistics';
import { drawnWith } from '../../test/support/drawing.js';
import { covers, howMany } from '../../test/support/exact.js';
import { whole } from '../markdown.js';
import { allowed, explained, SECOND_LOOK } from './gate.js';

/** A row draws a new graph for every so many runs, from two to `GRAPHS` of them, unless it says otherwise. */
const RUNS_PER_GRAPH = 20;
const GRAPHS = 4;

/**
 * Runs one case, on graphs and seeds that come from the name of the `round`. A case has:
 * - `graph()`, and `ask(graph, seed, exact)` for one result;
 * - `verdict`: the right one, "either" in a grey zone, or a function of `exact` that gives one of those;
 * - `exact(graph)` for the truth, and `right(result, exact)` for what else must hold;
 * - `interval(result)` for an estimate that should cover the truth, or `covers(result, exact)` for several;
 * - `note(results)` for anything else worth showing. Each result has its `exact`, unless it brought its own;
 * - `undecided`, where the graph lies so near a threshold that inconclusive is a right answer;
 * - `mostRuns` and `graphs`, where a run or a graph takes long.
 */
export async function score(one, { round, runs: wanted }) {
  const runs = Math.min(wanted, one.mostRuns ?? Infinity);
  let { results, graphs } = await sample(one, `${round}/${one.title}/1`, runs);
  const risk = 1 - results[0].parameters.confidence;
  const over = (limit) =>
    Object.entries(faultsIn(one, results)).flatMap(([name, count]) =>
      count > 0 &&
      count > limit(results.length, risk) &&
      !(name === 'inconclusive' && one.undecided)
        ? [name]
        : [],
    );
  if (over(allowed).length > 0 && over(explained).length === 0) {
    const more = await sample(one, `${round}/${one.title}/2`, (SECOND_LOOK - 1) * runs);
    results = [...results, ...more.results];
    if (more.random) graphs += more.graphs;
  }
  return { short: over(explained), row: rowOf(one, results, graphs, over(explained)) };
}

async function sample(one, name, runs) {
  const results = [];
  const usual = Math.min(GRAPHS, Math.max(2, Math.floor(runs / RUNS_PER_GRAPH)));
  const share = Math.ceil(runs / Math.min(runs, one.graphs ?? usual));
  let [graphs, random] = [0, true];
  while (results.length < runs) {
    const drawn = await drawnWith(`${name}/graph ${++graphs}`, one.graph);
    const exact = await one.exact?.(drawn.graph);
    const expected = typeof one.verdict === 'function' ? one.verdict(exact) : one.verdict;
    random = drawn.random;
    const end = random ? Math.min(runs, graphs * share) : runs;
    while (results.length < end)
      results.push({
        exact,
        expected,
        ...(await one.ask(drawn.graph, `${name}/${results.length}`, exact)),
      });
  }
  return { results, graphs, random };
}

function faultsIn({ right = () => true, interval, covers: coversAll }, results) {
  const decided = results.filter(({ verdict }) => verdict !== 'inconclusive');
  // A run that has no verdict need not have an interval either.
  const misses = (result) =>
    interval
      ? interval(result)
        ? !covers(interval(result), result.exact)
        : result.verdict !== 'inconclusive'
      : result.verdict !== 'inconclusive' && !coversAll(result, result.exact);
  return {
    wrong: howMany(
      decided,
      (result) =>
        result.expected !== 'either' &&
        (result.verdict !== result.expected || !right(result, result.exact)),
    ),
    inconclusive: results.length - decided.length,
    missed: interval || coversAll ? howMany(results, misses) : undefined,
  };
}

function rowOf(one, results, graphs, short) {
  const { wrong, inconclusive, missed } = faultsIn(one, results);
  const [{ expected }] = results;
  const queries = results.map(({ cost }) => cost.lookups + cost.pairQueries);
  const notes = [
    short.length > 0 && '**Fails the gate**',
    expected === 'either' && `${howMany(results, ({ verdict }) => verdict === 'accept')} accept`,
    one.undecided && 'may be inconclusive',
    one.note?.(results),
  ];
  return {
    Graph: one.name,
    Answer: expected,
    Graphs: graphs,
    Runs: results.length,
    Wrong: expected === 'either' ? null : wrong,
    Inconclusive: inconclusive,
    Missed: missed ?? null,
    Queries: whole(median(queries)),
    Most: whole(Math.max(...queries)),
    Notes: notes.filter(Boolean).join('; ') || null,
  };
}
