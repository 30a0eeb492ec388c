import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { readGraph } from '../../src/index.js';

const input = (text) => Readable.from([Buffer.from(text)]);
const EDGES = 'source,target\n7,8\n8,9\n9,7\n';

async function propertiesIn(graph, asked) {
  return graph.propertiesOf(await graph.slotsOf(['7', '8', '9']), asked);
}
const open = (table) => readGraph(input(EDGES), { vertexTable: input(table) });

test.each([
  ['plain', 'id,region\n7,NA\n8,"E, U"\n9,\n'],
  ['with a byte-order mark, semicolons and CRLF', '\ufeffid;region\r\n7;NA\r\n8;E, U\r\n9;\r\n'],
  ['in UTF-16, with tabs', Buffer.from('\ufeffid\tregion\n7\tNA\n8\tE, U\n9\t\n', 'utf16le')],
  ['under a title, with blank rows', 'Members\n\nid,region\n7,NA\n\n8, "E, U"\n9\n'],
  ['with the names last', 'region,member\nNA,7\n"E, U",8\n,9\n'],
  ['behind row numbers that are names too', ',member,region\n9,7,NA\n7,8,"E, U"\n8,9,\n'],
  ["in neo4j-admin's form", 'key:ID,region:string\n7,NA\n8,"E, U"\n9,\n'],
  ['with vertices that have no edge', 'id,region\n7,NA\n8,"E, U"\n9,\n10,AS\n'],
])('a table of vertices %s', async (_name, table) => {
  const graph = await open(table);
  const expected = [[['region', 'NA']], [['region', 'E, U']], []];
  expect([graph.vertexCount, graph.description.warnings]).toEqual([3, []]);
  expect(await propertiesIn(graph, ['region'])).toEqual(expected);
  expect(await propertiesIn(graph, [])).toEqual(expected);
});

test('a name may have its accents written apart', async () => {
  const graph = await readGraph(input('source,target\nZo\u00eb,b\n'), {
    vertexTable: input('id,team\nZoe\u0308,x\nb,y\n'),
  });
  expect(await graph.propertiesOf([0], [])).toEqual([[['team', 'x']]]);
});

test('labels, and a table that leaves vertices out', async () => {
  const graph = await open(':ID,:LABEL\n7,A;B\n8,A\n');
  expect(await propertiesIn(graph, [])).toEqual([
    [
      ['label', 'A'],
      ['label', 'B'],
    ],
    [['label', 'A']],
    [],
  ]);
  expect(graph.description.warnings).toEqual([expect.stringMatching(/2 of the graph's 3/)]);
});

test.each([
  ['', /needs a header/],
  ['7,NA\n8,EU\n9,EU\n', /needs a header/],
  ['id,region\nx,NA\n', /no column with the graph's vertex names/],
  ['id,region\n7,"NA\n', /quotes/],
  ['id,region\n7,NA\n8,EU\n7,AS\n', /two different rows for "7"/],
])('the table %j is refused', async (table, message) => {
  await expect(open(table)).rejects.toMatchObject({
    code: 'FILE_MALFORMED',
    message: expect.stringMatching(message),
  });
});

test.each([
  [
    'GML',
    'graph [ node [ id 7 team "a" ] node [ id 8 ] node [ id 9 ] edge [ source 7 target 8 ] ]',
  ],
  [
    'graphology',
    '{"nodes":[{"key":"7","attributes":{"team":"a"}},{"key":"8"},{"key":"9"}],"edges":[{"source":"7","target":"8"}]}',
  ],
  [
    'node-link',
    '{"nodes":[{"id":7,"team":"a"},{"id":8},{"id":9}],"links":[{"source":7,"target":8}]}',
  ],
  [
    'GraphML',
    '<graphml><key id="d" for="node" attr.name="team" attr.type="string"/><graph edgedefault="undirected"><node id="7"><data key="d">a</data></node><node id="8"/><node id="9"/><edge source="7" target="8"/></graph></graphml>',
  ],
  [
    'APOC',
    '{"type":"node","id":"7","properties":{"team":"a"}}\n{"type":"node","id":"8"}\n{"type":"node","id":"9"}\n{"type":"relationship","start":{"id":"7"},"end":{"id":"8"}}',
  ],
])('%s keeps the attributes of its vertices', async (_name, text) => {
  expect(await propertiesIn(await readGraph(input(text)), ['team'])).toEqual([
    [['team', 'a']],
    [],
    [],
  ]);
});
