// Bulk-loads a graph into a fresh Neo4j with GDS, from scripts/servers.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from '../../test/support/exact.js';

export const SERVER = { url: 'neo4j://127.0.0.1:7687', password: 'testpassword' };

export function stopServer() {
  execFileSync('scripts/servers', ['stop', 'neo4j']);
}

/** `make` gives an oracle. A node's `name` is its slot, and each edge starts at its lower end. */
export async function startServer(make) {
  const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
  const paths = ['nodes.csv', 'edges.csv'].map((name) => join(folder, name));
  const [nodes, edges] = paths.map((path) => openSync(path, 'w'));
  writeSync(nodes, ':ID,name,:LABEL\n');
  writeSync(edges, ':START_ID,:END_ID,sign:int,:TYPE\n');
  const graph = await make();
  for (let from = 0; from < graph.slotCount; from += 20_000) {
    const slots = range(Math.min(20_000, graph.slotCount - from), from);
    const lists = await graph.neighbors(slots);
    writeSync(nodes, slots.map((slot) => `${slot},${slot},Vertex\n`).join(''));
    const linesOf = ({ neighbors, signs }, at) =>
      Array.from(neighbors, (other, on) =>
        slots[at] < other ? `${slots[at]},${other},${signs?.[on] ?? ''},LINK\n` : '',
      ).join('');
    writeSync(edges, lists.map(linesOf).join(''));
  }
  [nodes, edges].forEach(closeSync);
  try {
    execFileSync('scripts/servers', ['neo4j', ...paths], {
      env: { ...process.env, GDS: '1' },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
