// Loads one edge list and prints the milliseconds that it took.
//   node bench/files-worker.js graphsonde|graphology FILE
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import Graph from 'graphology';
import { readGraph } from '../dist/index.js';

const [way, file] = process.argv.slice(2);
const startedAt = performance.now();
if (way === 'graphsonde') {
  await readGraph(file);
} else {
  const graph = new Graph({ type: 'undirected' });
  const lines = createInterface({ input: createReadStream(file) }).on('line', (line) =>
    graph.mergeEdge(...line.split('\t')),
  );
  await new Promise((resolve) => lines.on('close', resolve));
}
console.log(performance.now() - startedAt);
