// Bulk-loads graphs into a fresh Neo4j from scripts/servers, each under its own label.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../../test/support/exact.js';

export const SERVER = { url: 'neo4j://127.0.0.1:7687', password: 'testpassword' };

export function stopServer() {
  execFileSync('scripts/servers', ['stop', 'neo4j']);
}

/** `graphs` maps a label to a function that gives an oracle. A node's `name` is its vertex's. */
export async function startServer(graphs, env = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
  const paths = ['nodes.csv', 'edges.csv'].map((name) => join(folder, name));
  const [nodes, edges] = paths.map((path) => openSync(path, 'w'));
  writeSync(nodes, ':ID,name,:LABEL\n');
  writeSync(edges, ':START_ID,:END_ID,sign:int,:TYPE\n');
  let first = 0;
  for (const [label, make] of Object.entries(graphs)) {
    const graph = await make();
    for (let from = 0; from < graph.slotCount; from += 20_000) {
      const slots = range(Math.min(20_000, graph.slotCount - from), from);
      const [names, lists] = [await graph.namesOf(slots), await graph.neighbors(slots)];
      writeSync(nodes, slots.map((slot, at) => `${first + slot},${names[at]},${label}\n`).join(''));
      const linesOf = ({ neighbors, signs }, at) =>
        Array.from(neighbors, (other, on) =>
          slots[at] < other
            ? `${first + slots[at]},${first + other},${signs?.[on] ?? ''},${label.toUpperCase()}\n`
            : '',
        ).join('');
      writeSync(edges, lists.map(linesOf).join(''));
    }
    first += graph.slotCount;
  }
  [nodes, edges].forEach(closeSync);
  try {
    execFileSync('scripts/servers', ['neo4j', ...paths], {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
