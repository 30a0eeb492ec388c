import { mean } from 'simple-statistics';
import { around, communities, profile, readGraph } from '../../dist/index.js';
import { randomBelow, streamsOf } from '../../src/core/random.js';
import { dataPath, dataRows, LEIDEN, lfrTruth, withoutData } from '../../test/support/data.js';
import { conductanceOf, covers, exactProfile, f1Score, range } from '../../test/support/exact.js';
import { planted, poisson, randomRegular } from '../../test/support/families.js';
import { uncounted } from '../../test/support/metering.js';
import { shuffled } from '../../test/support/real-shapes.js';

/** A run takes seconds, so these rows have fewer than the others. */
const RUNS = 20;
const MAIN = ['DBLP', 'Deezer', 'YouTube', 'Slashdot', 'LFR 0.1'];

const withData = (cases) => (withoutData ? [] : cases);
const load = (name) => readGraph(dataPath(LEIDEN[name].file));
const rangeOf = (results, field) => {
  const values = results.map(({ estimates }) => estimates[field].value);
  return `${mean(values).toFixed(3)} (${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)})`;
};

const sampled = (name, verdict, graph) => ({
  name,
  verdict,
  graph,
  mostRuns: RUNS,
  ask: (oracle, seed) => communities(oracle, { mode: 'sampled', seed }),
  right: ({ cost }) => cost.lookups <= 30_000,
});

const real = (name) => {
  const { modularity, chance } = LEIDEN[name];
  return {
    ...sampled(name, 'accept', () => load(name)),
    right: ({ estimates, cost }) =>
      cost.lookups <= 30_000 &&
      estimates.modularity.value >= modularity - 0.12 &&
      estimates.modularity.value <= modularity + 0.04 &&
      Math.abs(estimates.chanceModularity.value - chance) <= 0.07,
    note: (results) =>
      `${rangeOf(results, 'modularity')} for ${modularity}; chance ${rangeOf(results, 'chanceModularity')} for ${chance}`,
  };
};

const whole = (name) => ({
  name: `${name}, read whole`,
  verdict: name === 'LFR 0.6' ? 'reject' : 'accept',
  graph: () => load(name),
  mostRuns: RUNS,
  ask: (oracle, seed) => communities(oracle, { mode: 'exhaustive', seed }),
  right: ({ estimates }) => Math.abs(estimates.modularity.value - LEIDEN[name].modularity) <= 0.01,
  note: (results) => `${rangeOf(results, 'modularity')} for ${LEIDEN[name].modularity}`,
});

export const communityCases = [
  ...withData([
    ...[...MAIN, 'Enron', 'Facebook pages'].map(real),
    ...MAIN.map((name) =>
      sampled(`${name}, shuffled`, 'reject', async () => shuffled(await load(name))),
    ),
    sampled('LFR 0.6', 'reject', () => load('LFR 0.6')),
  ]),
  ...[3, 5, 16].flatMap((degree) => [
    sampled(`200,000 random vertices of degree ${degree}`, 'reject', () =>
      randomRegular(200_000, degree),
    ),
    sampled(`the same with independent edges, ${degree}`, 'reject', () =>
      poisson(200_000, [[1, degree]], { leak: 0 }),
    ),
  ]),
  ...withData(MAIN.map(whole)),
];

/** A seed draws 20 vertices and asks about each alone. The result is the dearest query's, with their mean F1. */
const surrounding = (name, graph, truthOf, least) => ({
  name: `${name}: a mean F1 of ${least}`,
  verdict: 'accept',
  graph,
  mostRuns: RUNS,
  exact: truthOf,
  ask: async (oracle, seed, truth) => {
    const random = streamsOf(String(seed))('vertices');
    const results = [];
    for (const vertex of await oracle.namesOf(
      range(20).map(() => randomBelow(random, oracle.slotCount)),
    )) {
      const result = await around(uncounted(oracle), { vertices: [vertex] });
      const [{ members, conductance }] = result.estimates.communities;
      const recounted = Math.abs(conductance - (await conductanceOf(oracle, members))) < 1e-12;
      const sound = recounted && result.cost.lookups <= 2000 && result.cost.roundTrips <= 20;
      results.push({ ...result, sound, score: f1Score(members, truth(vertex)) });
    }
    const dearest = results.reduce((one, other) =>
      other.cost.lookups > one.cost.lookups ? other : one,
    );
    return {
      ...dearest,
      sound: results.every(({ sound }) => sound),
      score: mean(results.map(({ score }) => score)),
    };
  },
  right: ({ sound, score }) => sound && score >= least,
  note: (results) =>
    `F1 ${mean(results.map(({ score }) => score)).toFixed(3)}; at most ${Math.max(...results.map(({ cost }) => cost.roundTrips))} round trips`,
});

export const aroundCases = [
  surrounding(
    'communities of 100, leak 0.2',
    () => planted({ vertices: 200_000, clusters: 2000, leak: 0.2 }),
    () => (vertex) => new Set(range(100, vertex - (vertex % 100)).map(String)),
    0.9,
  ),
  surrounding(
    '10 communities of 20, leak 0.3',
    () => planted({ vertices: 200, clusters: 10, degree: 12, leak: 0.3 }),
    () => (vertex) => new Set(range(20, vertex - (vertex % 20)).map(String)),
    0.8,
  ),
  ...withData([
    surrounding(
      'LFR 0.1',
      () => load('LFR 0.1'),
      () => {
        const truth = lfrTruth();
        return (vertex) => truth.get(vertex);
      },
      0.8,
    ),
    surrounding(
      'College football',
      () => readGraph(dataPath('unsigned/football.edges')),
      () => {
        const rows = dataRows('unsigned/football.clusters');
        const conferences = new Map(rows);
        return (team) =>
          new Set(rows.filter(([, one]) => one === conferences.get(team)).map(([other]) => other));
      },
      0.7,
    ),
  ]),
];

export const profileCases = withData(
  [...MAIN, 'Enron', 'Facebook pages'].map((name) => ({
    name,
    verdict: 'accept',
    graph: () => load(name),
    exact: exactProfile,
    ask: (oracle, seed) => profile(uncounted(oracle), { mode: 'sampled', seed }),
    covers: ({ estimates }, exact) =>
      Object.keys(exact).every((field) => covers(estimates[field], exact[field])),
  })),
);
