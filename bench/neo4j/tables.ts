import { howMany } from '../../test/support/exact.js';
import { percent, table, whole } from '../markdown.js';
import { medianOf } from '../measure.js';
import { GDS_ALGORITHMS } from './peers.js';

export const RESULTS = 'bench-results.json';

export const PEERS = {
  labelPropagation: 'GDS label propagation',
  leiden: 'GDS Leiden',
  louvain: 'GDS Louvain',
  export: 'Export and Louvain',
};
export const WAYS = {
  call: 'graphsonde, library call',
  other: 'The other build, library call',
  floor: 'Floor, on an open driver',
  command: 'graphsonde, whole command',
  floorScript: 'Floor, as a script',
  ...PEERS,
  count: 'Exact count in Cypher',
};
const WITH_LATENCY = { call: 'farCall', floor: 'farFloor', command: 'farCommand' };

const time = (ms) => (ms < 1000 ? `${whole(ms)} ms` : `${Number((ms / 1000).toPrecision(3))} s`);
const size = (megabytes) => (megabytes < 1 ? 'under 1 MB' : `${whole(megabytes)} MB`);
const times = (ratio) => (ratio < 10 ? ratio.toFixed(2) : whole(ratio));
const waysIn = (runs, names) => Object.keys(names).filter((way) => runs[way]);

/** The median, and the range if there are several runs. */
function spread(runs, field, format) {
  const all = runs.map((run) => run[field]);
  const range = ` (${format(Math.min(...all))} to ${format(Math.max(...all))})`;
  return format(medianOf(runs, field)) + (runs.length > 1 ? range : '');
}

function answerOf(runs) {
  const [{ right, large, share, radius }] = runs;
  if (right === undefined) return undefined;
  if (share !== undefined) return `exact: ${percent(share)}`;
  const count = `${howMany(runs, (run) => run.right)} of ${runs.length}`;
  if (radius !== undefined) return `${count}, ±${medianOf(runs, 'radius').toFixed(3)}`;
  if (large === undefined) return count;
  return `${count}: ${medianOf(runs, 'large')} large, ${percent(medianOf(runs, 'placed'))} placed`;
}

function comparison(runs) {
  return table(
    waysIn(runs, WAYS).map((way) => {
      const middle = (field, format) =>
        runs[way][0][field] === undefined ? undefined : format(medianOf(runs[way], field));
      const far = runs[WITH_LATENCY[way]];
      return {
        Way: WAYS[way],
        Time: middle('ms', time),
        '+20 ms': far && time(medianOf(far, 'ms')),
        Hits: middle('hits', whole),
        Trips: middle('roundTrips', whole),
        Client: runs[way][0].megabytes && size(Math.max(...runs[way].map((run) => run.megabytes))),
        Server: middle('serverMegabytes', size),
        Right: answerOf(runs[way]),
      };
    }),
  );
}

function ratios(bySize) {
  const sizes = Object.keys(bySize);
  const lookupsAt = (vertices) => medianOf(bySize[vertices].call, 'lookups');
  return table(
    sizes.map((vertices, index) => {
      const ms = (way) => bySize[vertices][way] && medianOf(bySize[vertices][way], 'ms');
      const fastest = Math.min(...GDS_ALGORITHMS.map(ms));
      const before = sizes[index - 1];
      const growth =
        before && Math.log(lookupsAt(vertices) / lookupsAt(before)) / Math.log(vertices / before);
      return {
        Nodes: whole(vertices),
        'Export and Louvain ÷ command':
          bySize[vertices].export && times(ms('export') / ms('command')),
        'Fastest GDS ÷ call': fastest ? times(fastest / ms('call')) : undefined,
        'Call ÷ floor': times(ms('call') / ms('floor')),
        Lookups: whole(lookupsAt(vertices)),
        Growth: growth && `n^${growth.toFixed(2)}`,
      };
    }),
  );
}

/** Where the measured curve passes each peer's time, between the two nearest points. */
function breakEven({ vertices, learning, peers, curve, placed }) {
  const rows = Object.entries(peers).map(([way, ms]) => {
    const after = curve.findIndex((point) => point.ms > ms);
    const [a, b] = [curve[after - 1], curve[after]];
    const queries = a && a.queries + ((b.queries - a.queries) * (ms - a.ms)) / (b.ms - a.ms);
    const otherwise =
      after === 0 ? '0' : `never: all ${whole(vertices)} take ${time(curve.at(-1).ms)}`;
    return {
      Alternative: PEERS[way],
      'Cheaper from this many queries': a ? whole(queries.toPrecision(2)) : otherwise,
    };
  });
  const other = learning.other ? ` (the other build ${spread(learning.other, 'ms', time)})` : '';
  return `Learning takes ${spread(learning.call, 'ms', time)}${other}, and ${percent(placed)} of ${whole(curve.at(-1).queries)} queries are right.\n\n${table(rows)}`;
}

const auditCosts = (runs) => ({
  Time: spread(runs, 'ms', time),
  Modularity: spread(runs, 'modularity', (value) => value.toFixed(3)),
  Lookups: runs[0].lookups && whole(medianOf(runs, 'lookups')),
  'Edge ends read': whole(medianOf(runs, 'edgesRead')),
});

function audits({ nodes, relationships, hits, runs, loads }) {
  const ms = (way) => medianOf(runs[way], 'ms');
  const rows = waysIn(runs, WAYS).map((way) => ({
    Way: WAYS[way],
    ...auditCosts(runs[way]),
    Trips: whole(medianOf(runs[way], 'roundTrips')),
    Client: runs[way][0].megabytes && size(medianOf(runs[way], 'megabytes')),
    Server: runs[way][0].serverMegabytes && size(medianOf(runs[way], 'serverMegabytes')),
  }));
  const many = howMany(runs.call, ({ shape }) => shape === 'many-clusters');
  const facts = [
    `${whole(nodes)} nodes and ${whole(relationships)} relationships.`,
    `${many} of ${runs.call.length} audits found many clusters.`,
    `The seed 1 takes ${whole(hits)} database hits. With 20 ms more for each round trip, a call takes ${time(ms('farCall'))}.`,
    ...waysIn(runs, PEERS).map(
      (way) =>
        `${PEERS[way]} takes ${times(ms(way) / ms('call'))} times as long as the call and ${times(ms(way) / ms('command'))} times as long as the command; its projection takes ${time(medianOf(runs[way], 'projectionMs'))}.`,
    ),
  ];
  return [table(rows), facts.join('\n'), foreground(loads)].join('\n\n');
}

const flatness = (sizes) =>
  table(
    sizes.map(({ copies, vertices, runs }) => ({
      Copies: copies,
      Vertices: whole(vertices),
      ...auditCosts(runs),
    })),
  );

function foreground(loads) {
  const ms = (value) => `${value.toFixed(1)} ms`;
  return table(
    loads.map(({ name, queries, p50, p95, p99, ...load }, index) => ({
      Meanwhile: name,
      'For this long': index > 0 ? time(load.ms) : undefined,
      Queries: whole(queries),
      Median: ms(p50),
      '95th percentile': ms(p95),
      '99th percentile': ms(p99),
    })),
  );
}

export function tablesOf({ audit, flat, clusters, which, foreground: loads, balance }) {
  const each = (check, bySize = {}) =>
    Object.entries(bySize).map(([vertices, runs]) => [
      `${check}, ${whole(vertices)} nodes`,
      comparison(runs),
    ]);
  return [
    ...(audit ? [['audit', audits(audit)]] : []),
    ...(flat ? [['flat', flatness(flat)]] : []),
    ...(clusters ? [['ratios', ratios(clusters)]] : []),
    ...each('clusters', clusters),
    ...(which ? [['which', breakEven(which)]] : []),
    ...(loads ? [['foreground', foreground(loads)]] : []),
    ...each('balance', balance),
  ]
    .map(([title, text]) => `## ${title}\n\n${text}\n`)
    .join('\n');
}
