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
