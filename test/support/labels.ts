import { readFileSync } from 'node:fs';
import { randomBelow, shuffle, streamsOf } from '../../src/core/random.js';
import { planPlanted } from '../../src/generate/planted-options.js';
import { dataPath, dataRows } from './data.js';
import { adjacencyOf, range } from './exact.js';

const text = (file) => readFileSync(dataPath(file), 'utf8');

/** Real graphs whose publishers have labelled their vertices. */
export const REAL_LABELS = {
  'Political blogs': {
    file: 'unsigned/polblogs.edges',
    read: () => new Map(dataRows('unsigned/polblogs.clusters')),
  },
  'Facebook pages': {
    file: 'communities/facebook-pages.csv.gz',
    read: () => new Map(dataRows('communities/facebook-pages-types.csv')),
  },
  EuroSiS: {
    file: 'formats/eurosis.json',
    read: () =>
      new Map(
        JSON.parse(text('formats/eurosis.json')).nodes.map(({ key, attributes }) => [
          key,
          attributes.country,
        ]),
      ),
  },
  Airports: {
    file: 'property/airports-rels.csv',
    options: { excludeTypes: ['IN_COUNTRY', 'ON_CONTINENT'] },
    read: () =>
      new Map(
        [...text('property/airports-nodes.csv').matchAll(/^(\w+),.*,(\w\w),Airport\r?$/gm)].map(
          ([, code, continent]) => [code, continent],
        ),
      ),
  },
};

/** The clusters of a planted graph as labels that sort in their order. `wrong` is the share of random ones. */
export function plantedLabels(options) {
  const { vertices, sizes } = planPlanted(options);
  const ends = sizes.map((_, at) => sizes.slice(0, at + 1).reduce((a, b) => a + b));
  const labelOf = (cluster) => `team ${String.fromCharCode(65 + cluster)}`;
  const truthOf = (vertex) => labelOf(ends.findIndex((end) => Number(vertex) < end));
  const draw = (count, seed, wrong = 0) => {
    const random = streamsOf(String(seed))('labels');
    const labels = new Map();
    while (labels.size < count) {
      const vertex = String(randomBelow(random, vertices));
      labels.set(
        vertex,
        random() < wrong ? labelOf(randomBelow(random, sizes.length)) : truthOf(vertex),
      );
    }
    return labels;
  };
  return { sizes, truthOf, draw };
}

export function someOf(labels, share, seed) {
  const all = [...labels];
  const order = Uint32Array.from(all.keys());
  shuffle(order, streamsOf(String(seed))('labels'));
  return new Map(Array.from(order.subarray(0, Math.round(share * all.length)), (at) => all[at]));
}

/** Plain label propagation: vertices take their neighbours' most common label in turn, and given ones stay. */
export async function propagated(oracle, labels) {
  const lists = await adjacencyOf(oracle);
  const names = await oracle.namesOf(range(lists.length));
  let current = names.map((name) => labels.get(name));
  for (let round = 0, changed = true; round < 20 && changed; round++) {
    const before = current;
    current = before.map((own, vertex) => {
      if (labels.has(names[vertex])) return own;
      const votes = new Map([[own, 0.5]]);
      for (const other of lists[vertex])
        if (before[other]) votes.set(before[other], (votes.get(before[other]) ?? 0) + 1);
      return [...votes].reduce((best, one) => (one[1] > best[1] ? one : best))[0];
    });
    changed = current.some((label, vertex) => label !== before[vertex]);
  }
  return new Map(names.map((name, vertex) => [name, current[vertex]]));
}
