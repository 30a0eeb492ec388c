// Prints the tables of all that `npm run bench` has measured, and draws its plots into docs/plots.
//   npm run bench:report
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parse, View } from 'vega';
import { compile } from 'vega-lite';
import { medianOf } from '../measure.js';
import { PEERS, RESULTS, tablesOf, WAYS } from './tables.js';

const results = JSON.parse(readFileSync(RESULTS, 'utf8'));
const SECONDS = {
  field: 'seconds',
  type: 'quantitative',
  scale: { type: 'log' },
  axis: { title: 'Seconds', values: [0.1, 1, 10, 100, 1000], format: '~f' },
};
const COLOURS = {
  command: '#1f66b3',
  call: '#5aa7ee',
  floor: '#8a949e',
  labelPropagation: '#d9a406',
  leiden: '#e2711d',
  louvain: '#b4322a',
  export: '#6b4fa8',
};
const labelled = (x, ways) => ({
  mark: { type: 'text', align: 'left', dx: 8, fontSize: 12 },
  encoding: { x, y: SECONDS, text: { field: 'name' }, color: colourOf(ways) },
});
const colourOf = (ways) => ({
  field: 'way',
  legend: null,
  scale: { domain: ways, range: ways.map((way) => COLOURS[way]) },
});

async function draw(name, title, layer, height = 280) {
  const config = {
    axis: { labelFontSize: 12, titleFontSize: 12, gridColor: '#eceff3' },
    view: { stroke: null },
  };
  const { spec } = compile({
    title: { text: title, anchor: 'start' },
    width: 480,
    height,
    padding: 12,
    layer,
    config,
  });
  mkdirSync('docs/plots', { recursive: true });
  writeFileSync(
    `docs/plots/${name}.svg`,
    await new View(parse(spec), { renderer: 'none' }).toSVG(),
  );
}

function drawTimes({ clusters }) {
  const ways = Object.keys(COLOURS).filter((way) =>
    Object.values(clusters).some((runs) => runs[way]),
  );
  const series = ways.map((way) =>
    Object.entries(clusters)
      .filter(([, runs]) => runs[way])
      .map(([nodes, runs]) => ({
        way,
        name: WAYS[way],
        nodes: Number(nodes),
        seconds: medianOf(runs[way], 'ms') / 1000,
      })),
  );
  const x = {
    field: 'nodes',
    type: 'quantitative',
    scale: { type: 'log', nice: false },
    axis: { title: 'Nodes', values: Object.keys(clusters).map(Number), format: ',' },
  };
  return draw(
    'times',
    'Time to tell how many clusters a graph in Neo4j has',
    [
      {
        data: { values: series.flat() },
        mark: { type: 'line', point: true },
        encoding: { x, y: SECONDS, color: colourOf(ways) },
      },
      { data: { values: series.map((points) => points.at(-1)) }, ...labelled(x, ways) },
    ],
    380,
  );
}

function drawQueries({ peers, curve }) {
  const ways = ['command', ...Object.keys(peers)];
  const ours = curve
    .slice(1)
    .map(({ queries, ms }) => ({ way: 'command', queries, seconds: ms / 1000 }));
  const levels = Object.entries(peers).map(([way, ms]) => ({
    way,
    name: PEERS[way],
    queries: ours.at(-1).queries,
    seconds: ms / 1000,
  }));
  const x = {
    field: 'queries',
    type: 'quantitative',
    scale: { type: 'log', nice: false },
    axis: { title: 'Vertices placed', values: [1e3, 1e4, 1e5, 1e6], format: ',' },
  };
  return draw(
    'queries',
    'Placing vertices with which (solid), beside labelling them all (dashed)',
    [
      {
        data: { values: ours },
        mark: { type: 'line', point: true },
        encoding: { x, y: SECONDS, color: colourOf(ways) },
      },
      {
        data: { values: levels },
        mark: { type: 'rule', strokeDash: [5, 4] },
        encoding: { y: SECONDS, color: colourOf(ways) },
      },
      { data: { values: levels }, ...labelled(x, ways) },
    ],
  );
}

if (results.clusters) await drawTimes(results);
if (results.which) await drawQueries(results.which);
console.log(tablesOf(results));
