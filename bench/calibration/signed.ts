import { mean } from 'simple-statistics';
import { hashText } from '../../src/core/random.js';
import { SIGNED_FAMILIES } from '../../src/generate/signed-families.js';
import { balance, factions, readGraph, signedFamily } from '../../dist/index.js';
import { dataPath, dataRows, withoutData } from '../../test/support/data.js';
import { graphSeed } from '../../test/support/drawing.js';
import { planted } from '../../test/support/families.js';
import { logOf, openLog } from '../../test/support/memory-log.js';
import { fourCyclesOf, ratings } from '../../test/support/ratings.js';
import {
  chaoticSet,
  completeGraph,
  noisyCamps,
  signedGrid,
} from '../../test/support/signed-families.js';

const real = (name) => () => readGraph(dataPath(`signed/${name}`), { signs: {} });

const PAPER = { missing: 'negative', epsilon: 0.1, confidence: 0.9 };
const complete = (name, k, verdict, graph, more = {}) => ({
  name: `${name}, k = ${k ?? 'any'}`,
  verdict,
  graph,
  ask: (oracle, seed) => factions(oracle, { ...PAPER, k, seed, ...more }),
});

/** Each run has a graph of its own, from one of the six noisy families. */
const paperCases = [5000, 1e9].flatMap((vertices) =>
  [2, undefined, 5].flatMap((k) =>
    ['accept', 'reject'].map((verdict) => ({
      name: `${verdict === 'accept' ? 'pure' : 'six far families'}, n = ${vertices === 5000 ? '5,000' : '10⁹'}, k = ${k ?? 'any'}`,
      verdict,
      graphs: Infinity,
      graph: () => {
        const seed = graphSeed();
        const family = SIGNED_FAMILIES[verdict === 'accept' ? 0 : 1 + (hashText(seed, 0) % 6)];
        return signedFamily({ family, vertices, clusters: k ?? 5, seed });
      },
      ask: (oracle, seed) => factions(oracle, { ...PAPER, k, seed }),
    })),
  ),
);

const tolerant = { tolerance: 0.025 };

/** With a share of its pairs flipped at random, a large graph is that far from its camps. */
const noisy = (name, k, verdict, distance, more) => ({
  ...complete(name, k, verdict, () => noisyCamps(1e6, k ?? 5, distance), more),
  exact: () => distance,
  interval: ({ estimates }) => estimates.distance,
});

export const completeCases = [
  ...paperCases,
  noisy('just far: noisy camps', 2, 'reject', 0.1),
  complete('just far: a set with random signs', 2, 'reject', () => chaoticSet(1e6, 0.1)),
  complete('just far: scattered friendships', undefined, 'reject', () =>
    completeGraph(1e6, (_a, _b, noise) => noise < 0.1),
  ),
  complete('just far: ten camps', 5, 'reject', () => noisyCamps(1e6, 10, 0)),
  ...[2, undefined].flatMap((k) => [
    noisy('tolerance ε/4, distance ε/4', k, 'accept', 0.025, tolerant),
    { ...noisy('tolerance ε/4, distance ε/2', k, 'either', 0.05, tolerant), undecided: k !== 2 },
    noisy('tolerance ε/4, distance ε', k, 'reject', 0.1, tolerant),
  ]),
  ...(withoutData
    ? []
    : [
        ['The highland tribes', 'highlandtribes.txt'],
        ['Congress', 'congress.txt'],
      ]
  ).map(([name, file]) => complete(name, 2, 'reject', real(file), { mode: 'sampled' })),
];

const spread = (interval) => (results) => {
  const shares = results
    .filter(interval)
    .map((result) => ({ ...interval(result), exact: result.exact }));
  const error = Math.sqrt(mean(shares.map(({ value, exact }) => (value - exact) ** 2)));
  const widest = Math.max(...shares.map(({ low, high }) => (high - low) / 2));
  return `RMSE ${error.toFixed(4)}, widest ±${widest.toFixed(3)}`;
};
const measuring = (interval) => ({ interval, note: spread(interval) });
const unbalanced = measuring(({ estimates }) => estimates.unbalancedShare);
const exactShare = async (oracle) =>
  (await balance(oracle, { mode: 'exhaustive', seed: 0 })).estimates.unbalancedShare.value;
const sampled = (name, verdict, graph, options = {}) => ({
  name,
  verdict,
  graph,
  exact: exactShare,
  ask: (oracle, seed) => balance(oracle, { mode: 'sampled', seed, ...options }),
  ...unbalanced,
});
/** The tolerance lies `margin` above the exact share. */
const near = (name, verdict, graph, margin) => ({
  ...sampled(name, verdict, graph),
  ask: (oracle, seed, truth) =>
    balance(oracle, { mode: 'sampled', seed, tolerance: truth + margin }),
});
const inFactions = (name, graph) => ({
  name: `${name}, \`factions\``,
  verdict: 'reject',
  graph,
  exact: async (oracle) =>
    (await factions(oracle, { mode: 'exhaustive', seed: 0 })).estimates.badTriangleShare.value,
  ask: (oracle, seed) => factions(oracle, { mode: 'sampled', seed }),
  ...measuring(({ estimates }) => estimates.badTriangleShare),
});
const searched = (name, k, verdict, graph) => ({
  name,
  verdict,
  graph,
  ask: (oracle, seed) => factions(oracle, { k, seed }),
});
const slashdot = real('soc-sign-Slashdot090221.txt.gz');
const social = (options) => () =>
  planted({ vertices: 200_000, clusters: 5000, degree: 12, leak: 0.1, ...options });
const sparse = (flip, clusters, degree) => () =>
  planted({ vertices: 1e6, clusters, degree, leak: 0.4, flip });

/** 400,000 ratings of 10,000 items, with heavy tails on both sides. */
const twoSided = {
  name: 'ratings with heavy tails, by four-cycles',
  verdict: 'reject',
  graph: () => ratings(80_000, 10_000, 400_000, (popularity) => 0.02 + 0.06 * popularity),
  exact: async (oracle) => {
    const { count, unbalanced } = await fourCyclesOf(oracle, 80_000);
    return unbalanced / count;
  },
  ask: (oracle, seed) => balance(oracle, { mode: 'sampled', tolerance: 0.05, seed }),
  ...measuring(({ estimates }) => estimates.fourCycles?.unbalancedShare),
};

export const observedCases = [
  sampled('small camps, 5 % flipped', 'reject', social({ flip: 0.05 })),
  sampled('small camps, 0.2 % flipped', 'reject', social({ flip: 0.002 })),
  sampled(
    'heavy tails, 5 % flipped',
    'reject',
    social({ clusters: 2, heavyTails: true, flip: 0.05 }),
  ),
  inFactions('small camps, 5 % flipped', social({ flip: 0.05 })),
  near('small camps, 0.01 within the tolerance', 'accept', social({ flip: 0.05 }), 0.01),
  near('small camps, 0.01 beyond it', 'reject', social({ flip: 0.05 }), -0.01),
  {
    ...near('small camps, 0.0005 beyond it', 'reject', social({ flip: 0.05 }), -0.0005),
    undecided: true,
  },
  twoSided,
  searched('1000 x 1000 grid, 5 % flipped', 2, 'reject', () => signedGrid(1000, 0.05)),
  searched('1000 x 1000 grid, balanced', 2, 'accept', () => signedGrid(1000, 0)),
  searched('random, degree 4, 5 % flipped', 2, 'reject', sparse(0.05, 2, 4)),
  searched('random, degree 16, balanced', 2, 'accept', sparse(0, 2, 16)),
  searched(
    'random, degree 6, 5 camps, 15 % flipped, `factions`',
    undefined,
    'reject',
    sparse(0.15, 5, 6),
  ),
  ...(withoutData
    ? []
    : [
        sampled('Slashdot, `--budget 8000`', 'reject', slashdot, { budget: 8000 }),
        sampled('Slashdot (13.35 %), `--tolerance 0.15`', 'accept', slashdot, { tolerance: 0.15 }),
        sampled('Slashdot, `--tolerance 0.12`', 'reject', slashdot, { tolerance: 0.12 }),
        {
          name: 'Slashdot, from a sketch of at most 10 % of its edges',
          verdict: 'reject',
          graph: () =>
            logOf(
              dataRows('signed/soc-sign-Slashdot090221.txt.gz').map((row) => row.join()),
              6,
            ),
          exact: () => 76_251 / 571_127,
          ask: async (log, seed) =>
            balance(await openLog(log, { read: 'sketch', sketchEdges: 55_000, seed }), { seed }),
          ...unbalanced,
        },
        inFactions('Slashdot', slashdot),
        sampled('Bitcoin Alpha', 'reject', real('soc-sign-bitcoinalpha.csv')),
        sampled('Bitcoin OTC', 'reject', real('sgcn_bitcoin_otc.csv')),
      ]),
];
