// Loads an edge list into graphology and runs its Louvain: what a user would do without graphsonde.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import Graph from 'graphology';
import louvain from 'graphology-communities-louvain';

const path = process.argv[2];
const bytes = readFileSync(path);
const graph = new Graph({ type: 'undirected' });
for (const line of String(path.endsWith('.gz') ? gunzipSync(bytes) : bytes).split('\n')) {
  const [source, target] = line.trim().split(/[\s,]+/);
  if (target && source !== target && !/^[#%]/.test(source)) graph.mergeEdge(source, target);
}
console.log(louvain.detailed(graph).modularity);
