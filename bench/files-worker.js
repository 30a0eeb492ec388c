// Loads one file and prints the milliseconds that it took.
//   node bench/files-worker.js graphsonde|signs|graphology FILE [ANOTHER BUILD'S index.js]
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import Graph from 'graphology';

const [way, file, build = '../dist/index.js'] = process.argv.slice(2);
const { readGraph } = await import(build);
const startedAt = performance.now();
if (way !== 'graphology') {
  await readGraph(file, { signs: way === 'signs' && {} });
} else {
  const graph = new Graph({ type: 'undirected' });
  const lines = createInterface({ input: createReadStream(file) }).on('line', (line) =>
    graph.mergeEdge(...line.split('\t')),
  );
  await new Promise((resolve) => lines.on('close', resolve));
}
console.log(performance.now() - startedAt);
