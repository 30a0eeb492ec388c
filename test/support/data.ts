import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

const folder = process.env.GRAPHSONDE_DATA;

/** Public graphs with known answers are not part of the project: see docs/development.md. */
export const withoutData = !folder;
if (withoutData) console.warn('Tests on real graphs are skipped: GRAPHSONDE_DATA is not set.');

export const dataPath = (name) => join(folder, name);

/** The numeric rows of a data file, read without any of the product's code. */
export function dataRows(name) {
  const bytes = readFileSync(dataPath(name));
  const lines = String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes).split('\n');
  const rows = lines.filter((line) => /^\d/.test(line)).map((line) => line.trim().split(/[\s,]/));
  return name.endsWith('.mtx') ? rows.slice(1) : rows;
}

/** Graphs with what igraph's Leiden finds in them, and in random graphs with the same degrees. */
export const LEIDEN = {
  DBLP: { file: 'communities/dblp.txt.gz', modularity: 0.83, chance: 0.36 },
  Deezer: { file: 'communities/deezer-hu.csv.gz', modularity: 0.7, chance: 0.3 },
  YouTube: { file: 'communities/youtube.csv.gz', modularity: 0.63, chance: 0.22 },
  Slashdot: { file: 'signed/soc-sign-Slashdot090221.txt.gz', modularity: 0.36, chance: 0.22 },
  'LFR 0.1': { file: 'communities/lfr-mu0.1.txt.gz', modularity: 0.93, chance: 0.52 },
  Enron: { file: 'communities/email-Enron.txt.gz', modularity: 0.62, chance: 0.26 },
  'Facebook pages': { file: 'communities/facebook-pages.csv.gz', modularity: 0.82, chance: 0.21 },
  LastFM: { file: 'unsigned/lastfm_asia_edges.csv', modularity: 0.82, chance: 0.35 },
  'Facebook friends': { file: 'unsigned/facebook_combined.txt', modularity: 0.84, chance: 0.12 },
  'LFR 0.6': { file: 'communities/lfr-mu0.6.txt.gz', modularity: 0.52, chance: 0.52 },
};

export const REAL_GRAPHS = [
  ...Object.values(LEIDEN).map(({ file }) => file),
  'signed/soc-sign-bitcoinalpha.csv',
  'signed/sgcn_bitcoin_otc.csv',
  'signed/congress.txt',
  'signed/highlandtribes.txt',
  'unsigned/polblogs.edges',
  'unsigned/football.edges',
  'unsigned/out.moreno_crime_crime',
  'formats/power_grid_4k.mtx',
  'formats/out.arenas-email',
  'formats/les_miserables.gexf',
  'formats/eurosis.json',
  'formats/stock_concept.csv',
  'property/airports-rels.csv',
  'property/stackoverflow-rels.csv',
];

/** Each vertex's planted community in LFR 0.1, as a set of names. */
export function lfrTruth() {
  const { communities } = JSON.parse(
    gunzipSync(readFileSync(dataPath('communities/lfr-mu0.1-truth.json.gz'))),
  );
  const sets = communities.map((members) => new Set(members.map(String)));
  return new Map(sets.flatMap((set) => [...set].map((vertex) => [vertex, set])));
}
