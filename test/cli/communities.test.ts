import { writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { cli, scratch } from '../support/cli.js';
import { range } from '../support/exact.js';

const path = scratch();
const [graph, table] = [path('graph.csv'), path('vertices.csv')];
const nameOf = (vertex) => ['=1+1', 'a,"b"'][vertex] ?? `v${vertex}`;
const cell = (vertex) => `"${nameOf(vertex).replaceAll('"', '""')}"`;
// Three cliques of 12, 10 and 8, in a row.
const teamOf = (vertex) => (vertex < 12 ? 0 : vertex < 22 ? 1 : 2);
const edges = range(30).flatMap((a) =>
  range(a)
    .filter((b) => teamOf(a) === teamOf(b))
    .map((b) => [a, b]),
);
writeFileSync(
  graph,
  ['source,target', ...[...edges, [11, 12], [21, 22]].map((edge) => edge.map(cell))].join('\n'),
);
writeFileSync(
  table,
  ['id,team,city', ...range(30).map((vertex) => `${cell(vertex)},t${teamOf(vertex)},c`)].join('\n'),
);

test('communities names members and traits', async () => {
  const { code, stdout } = await cli([
    'communities',
    graph,
    '--vertex-table',
    table,
    '--describe',
    'team',
    'city',
  ]);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^Yes\. The graph has strong communities/),
  ]);
  expect(stdout).toMatch(
    /12 vertices, with 0.75 % .*\n +around .*=1\+1, .*\n +team t0: 100 %, against 40 % overall\n/,
  );
  expect(stdout).not.toMatch(/city/);
});

test('--csv gives every vertex, as text that no spreadsheet runs', async () => {
  const rows = parse((await cli(['communities', graph, '--csv'])).stdout, { columns: true });
  expect(
    Object.fromEntries(rows.map(({ vertex, community }) => [vertex, Number(community)])),
  ).toEqual(
    Object.fromEntries(
      range(30).map((vertex) => [vertex === 0 ? "'=1+1" : nameOf(vertex), teamOf(vertex)]),
    ),
  );
});

test('--csv prints no rows, and exits with 2, where the budget does not reach', async () => {
  const { code, stdout, stderr } = await cli(['communities', graph, '--csv', '--budget', 10]);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(/budget of 10 lookups/)]);
});

test('around takes vertices as arguments and from a list', async () => {
  const { estimates } = (
    await cli(['around', graph, 'v25', '--vertices', '-', '--json'], { stdin: 'v13\n' })
  ).json();
  expect(estimates.communities.map(({ vertex, members }) => [vertex, members.length])).toEqual([
    ['v25', 8],
    ['v13', 10],
  ]);
  expect((await cli(['around', graph, 'v25'])).stdout).toMatch(
    /^v25 lies in a community of 8 vertices/,
  );
});

test('profile, and the edge budget', async () => {
  expect((await cli(['profile', graph])).stdout).toMatch(/^A vertex has 9.4 neighbours on average/);
  expect((await cli(['profile', graph, '--json'])).json().cost.edgesRead).toBe(
    2 * (edges.length + 2),
  );
  expect((await cli(['profile', graph, '--edge-budget', 100])).code).toBe(2);
});

test('hierarchy describes its clusters', async () => {
  const { estimates } = (
    await cli([
      'hierarchy',
      graph,
      '--k',
      3,
      '--vertex-table',
      table,
      '--describe',
      'team',
      '--json',
    ])
  ).json();
  expect(
    estimates.descriptions.map(({ members, traits }) => [
      members.length,
      traits.map(({ value }) => value),
    ]),
  ).toEqual([
    [10, ['t0']],
    [10, ['t1']],
    [8, ['t2']],
  ]);
});

test.each([
  [['communities', graph, '--csv', '--mode', 'sampled'], /whole graph/],
  [['communities', graph, '--describe', 'team'], /--vertex-table/],
  [['around', graph], /Name some vertices/],
  [['profile', graph, '--edge-budget', 0], /edgeBudget/],
  [['audit', graph, '--no-signs', '--merge', 'sum'], /--no-signs/],
])('%j is refused', async (args, message) => {
  expect(await cli(args)).toMatchObject({ code: 3, stderr: expect.stringMatching(message) });
});
