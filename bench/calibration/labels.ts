import { mean } from 'simple-statistics';
import { hierarchy, readGraph, which } from '../../dist/index.js';
import { spaced } from '../../test/support/agreement.js';
import { dataPath, withoutData } from '../../test/support/data.js';
import { adjacencyOf, howMany, range } from '../../test/support/exact.js';
import { planted } from '../../test/support/families.js';
import { plantedLabels, propagated, REAL_LABELS, someOf } from '../../test/support/labels.js';
import { percent } from '../markdown.js';
import { exactCostOf } from './hierarchy.js';

const MILLION = 1_000_000;
const meanOf = (results, field) => percent(mean(results.map((result) => result[field])));

/** Asks about vertices without a label. An outlier counts as misplaced. */
async function placed(oracle, labels, asked, truthOf, options) {
  const vertices = asked.map(String).filter((vertex) => !labels.has(vertex));
  const result = await which(oracle, { labels, vertices, ...options });
  const right = howMany(
    result.estimates.assignments,
    ({ vertex, label }) => label === truthOf(vertex),
  );
  return { ...result, share: right / vertices.length };
}

/** `wrong` is the share of the given labels that are drawn at random. */
function placing(name, options, count, least, wrong = 0) {
  const all = { vertices: MILLION, ...options };
  const { truthOf, draw } = plantedLabels(all);
  return {
    name: `${name}: ${percent(least, 0)} right`,
    verdict: 'accept',
    graph: () => planted(all),
    graphs: 2,
    mostRuns: 40,
    ask: (oracle, seed) =>
      placed(oracle, draw(count, seed, wrong), spaced(1000, all.vertices), truthOf, { seed }),
    right: ({ share }) => share >= least,
    note: (results) => `${meanOf(results, 'share')} right`,
  };
}

function arranging(name, options) {
  const { sizes, draw } = plantedLabels(options);
  const worst = (results, errorOf) =>
    percent(Math.max(...results.filter(({ verdict }) => verdict === 'accept').map(errorOf)));
  const sizeError = ({ estimates }) =>
    Math.max(...sizes.map((size, at) => Math.abs(estimates.sizes[at] / size - 1)));
  const costError = ({ estimates, exact }) => Math.abs(estimates.dasguptaCost.value / exact - 1);
  return {
    name: `\`hierarchy\`, ${name}: sizes and cost within 15 %`,
    verdict: 'accept',
    graph: () => planted(options),
    graphs: 2,
    mostRuns: 40,
    exact: (oracle) => exactCostOf(oracle, sizes),
    ask: (oracle, seed) => hierarchy(oracle, { labels: draw(200, seed), seed }),
    right: (result) => sizeError(result) <= 0.15 && costError(result) <= 0.15,
    note: (results) =>
      `sizes off by at most ${worst(results, sizeError)}, the cost by ${worst(results, costError)}`,
  };
}

function real(name, part, least, mode = 'auto') {
  const { file, options, read } = REAL_LABELS[name];
  return {
    name: `${name}, ${percent(part, 0)} labelled${mode === 'auto' ? '' : ', sampled'}${least ? `: ${percent(least, 0)} right` : ''}`,
    verdict: 'accept',
    graph: () => readGraph(dataPath(file), options),
    mostRuns: 40,
    exact: async (oracle) => {
      const all = read();
      const lists = await adjacencyOf(oracle);
      const names = await oracle.namesOf(
        range(lists.length).filter((vertex) => lists[vertex].length > 0),
      );
      return new Map(names.filter((one) => all.has(one)).map((one) => [one, all.get(one)]));
    },
    ask: async (oracle, seed, truth) => {
      const labels = someOf(truth, part, seed);
      const asked = [...truth.keys()].filter((vertex) => !labels.has(vertex));
      const plain = await propagated(oracle, labels);
      return {
        ...(await placed(oracle, labels, asked, (vertex) => truth.get(vertex), { seed, mode })),
        plain: howMany(asked, (vertex) => plain.get(vertex) === truth.get(vertex)) / asked.length,
      };
    },
    right: ({ share }) => share >= least,
    covers: ({ estimates: { labelAccuracy }, share }) =>
      labelAccuracy.low <= share && share <= labelAccuracy.high,
    note: (results) =>
      `${meanOf(results, 'share')} right; plain label propagation ${meanOf(results, 'plain')}`,
  };
}

export const labelCases = [
  placing('200 labels', {}, 200, 0.98),
  placing('200 labels, a tenth of them random', {}, 200, 0.95, 0.1),
  placing('200 labels, sizes 50/30/15/5 %', { sizes: [50, 30, 15, 5] }, 200, 0.98),
  placing('200 labels, degree 6', { degree: 6 }, 200, 0.95),
  placing('200 labels, heavy tails', { heavyTails: true }, 200, 0.98),
  placing('50,000 labels', {}, 50_000, 0.98),
  arranging('200 labels', { vertices: MILLION }),
  {
    ...placing('', { vertices: 20_000 }, 500, 0, 1),
    name: '20,000 vertices, 500 random labels',
    verdict: 'reject',
    note: undefined,
  },
  ...(withoutData
    ? []
    : [
        real('Political blogs', 0.1, 0.93),
        real('Facebook pages', 0.1, 0),
        real('Facebook pages', 0.01, 0),
        { ...real('Facebook pages', 0.1, 0, 'sampled'), mostRuns: 20 },
        real('EuroSiS', 0.1, 0.85),
        real('Airports', 0.1, 0.9),
      ]),
];
