import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readGraph } from '../../src/index.js';
import { dataPath, withoutData } from '../support/data.js';
import { adjacencyOf } from '../support/exact.js';
import { edgesOf, pairKey, read } from '../support/files.js';
import { LONG } from '../support/long.js';

const PLAIN = 'source,target\n1,2\n2,3\n3,10\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['CSV', PLAIN],
  ['no final newline', PLAIN.trim()],
  ['CRLF', PLAIN.replaceAll('\n', '\r\n')],
  ['CR', PLAIN.replaceAll('\n', '\r')],
  ['a byte-order mark', '\ufeff1,2\n2,3\n3,10'],
  ['UTF-16', utf16(`\ufeff${PLAIN}`)],
  ['UTF-16, big-endian', utf16(`\ufeff${PLAIN}`).swap16()],
  ['UTF-16 without a mark', utf16(PLAIN)],
  ['two files joined', 'source,target\n1,2\nsource,target\n2,3\n3,10\n'],
  ['a legacy code page', Buffer.from('1,2,Zoë\n2,3,x\n3,10,é', 'latin1')],
  ['gzip', gzipSync(PLAIN)],
  ['SNAP', '# Nodes: 4\n#FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t10\n'],
  ['ragged blanks', ' 1  2 \n\n2\t3\n3 10 7\n'],
  ['semicolons with decimal commas', '1;2;0,5\n2;3;1,5\n3;10;2,0\n'],
  ['quotes and spaces', '"1", "2"\n2 , 3\n"3","10","a, ""b""\nc"\n'],
  ['a title and blank rows', 'My export,,\n,,\nWho,Whom,When\n1,2,x\n,,\n2,3,y\n3,10,z\n'],
  ['named columns in another order', 'Id,TARGET,Source\n7,2,1\n8,3,2\n9,10,3\n'],
  [
    'Matrix Market',
    '%%MatrixMarket matrix coordinate pattern symmetric\n10 10 3\n1 2\n2 3\n3 10\n',
  ],
  ['loops, repeats and both directions', '1 2\n2 1\n2 2\n2 3\n2 3\n3 10\n'],
])('the same graph from %s', async (_form, content) => {
  for (const chunkSize of [Infinity, 1]) {
    expect(await edgesOf(await read(content, {}, chunkSize))).toEqual(['1 ~ 2', '10 ~ 3', '2 ~ 3']);
  }
});

test('any names survive a round trip through quoted CSV', async () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'07a ,;"#%\té東'), minLength: 1, maxLength: 5 })
    .filter((text) => text.trim() === text);
  const edges = fc.array(fc.tuple(name, name), { minLength: 1, maxLength: 20 });
  const property = fc.asyncProperty(
    edges,
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.integer({ min: 1, max: 50 }),
    async (pairs, delimiter, end, chunkSize) => {
      const rows = [['source', 'target'], ...pairs].map((pair) =>
        pair.map((text) => `"${text.replaceAll('"', '""')}"`).join(delimiter),
      );
      const expected = new Set(pairs.filter(([a, b]) => a !== b).map(([a, b]) => pairKey(a, b)));
      expect(await edgesOf(await read(rows.join(end), {}, chunkSize))).toEqual(
        [...expected].sort(),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('options settle what the file does not say', async () => {
  const edges = async (content, options) => edgesOf(await read(content, options));
  expect(await edges('who,whom\nann,bo\n', { header: true })).toEqual(['ann ~ bo']);
  expect(await edges('from,to\nto,bo\n', { header: false })).toEqual(['bo ~ to', 'from ~ to']);
  expect(
    await edges('at,payer,payee\n1,a,b\n', { sourceColumn: 'Payer', targetColumn: 3 }),
  ).toEqual(['a ~ b']);
  expect(await edges('#x,a\nb,c\n', { comments: false })).toEqual(['#x ~ a', 'b ~ c']);
  expect(await edges('#x,a\nb,c\n', { comments: true })).toEqual(['b ~ c']);
  expect(await edges(Buffer.from('Zoë,Åse', 'latin1'), { encoding: 'windows-1252' })).toEqual([
    'Zoë ~ Åse',
  ]);
});

test('a word above a column of numbers is a header', async () => {
  expect(await edgesOf(await read('who,whom,stars\nann,bo,5\ncy,di,1\neve,fay,2\n'))).toHaveLength(
    3,
  );
});

test('the sides of a bipartite file are numbered separately', async () => {
  expect(await edgesOf(await read('% bip\n1 1\n1 2\n'))).toEqual([
    'left:1 ~ right:1',
    'left:1 ~ right:2',
  ]);
});

test.each([
  ['a short row', '1,2\n3,4\n5\n6,7\n8,9\n', 'FILE_MALFORMED', /Line 3 \("5"\)/],
  ['an open quote', 'a,b\nc,d\n"e,f\ng,h\n', 'FILE_MALFORMED', /Line 3.*never closed/],
  ['a name that looks like a comment', 'a,b\n#c,d\n', 'FILE_MALFORMED', /Line 2.*--no-comments/],
  ['a truncated gzip', gzipSync(PLAIN.repeat(50)).subarray(0, -9), 'FILE_MALFORMED', /cut short/],
  [
    'two encodings in one file',
    Buffer.concat([Buffer.from('Zoë,b\n'.repeat(50_000)), Buffer.from('Zoë,b\n', 'latin1')]),
    'FILE_ENCODING',
    /--encoding/,
  ],
  [
    'a header that might be an edge',
    'who,whom\nann,bo\nbo,cy\n',
    'FILE_MALFORMED',
    /--header or --no-header/,
  ],
  [
    'a matrix that is cut short',
    '%%MatrixMarket\n3 3 2\n1 2\n',
    'FILE_MALFORMED',
    /declares 2 entries/,
  ],
  [
    'a matrix past the limit',
    '%%MatrixMarket\n2000000000 2000000000 1\n1 2\n',
    'LIMIT_EXCEEDED',
    /vertices/,
  ],
  ['a spreadsheet', 'PK\x03\x04rest', 'FILE_FORMAT', /spreadsheet/],
  ['an endless line', 'x'.repeat(2 ** 21), 'LIMIT_EXCEEDED', /Line 1 /],
  ['nothing', '', 'EMPTY_GRAPH', /no edges/],
  ['only a header', 'source,target\n', 'EMPTY_GRAPH', /no edges/],
])('%s is refused with its cause', async (_what, content, code, message) => {
  await expect(read(content, {}, 2 ** 16)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('a missing file and a missing column are named', async () => {
  await expect(readGraph('no-such.csv')).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
  await expect(read(PLAIN, { sourceColumn: 'source', targetColumn: 'goal' })).rejects.toThrow(
    /"goal".*source, target/,
  );
});

test.skipIf(withoutData).each([
  ['signed/soc-sign-bitcoinalpha.csv', 3783, 14_124, 22153],
  ['signed/soc-sign-Slashdot090221.txt.gz', 82_140, 500_481, 579565],
  ['signed/highlandtribes.txt', 16, 58, 68],
  ['signed/congress.txt', 219, 521, 212],
  ['signed/sgcn_bitcoin_otc.csv', 5881, 21_492, 33493],
  ['unsigned/polblogs.edges', 1224, 16_715, 101043],
  ['unsigned/football.edges', 115, 613, 810],
  ['unsigned/facebook_combined.txt', 4039, 88_234, 1612010],
  ['unsigned/lastfm_asia_edges.csv', 7624, 27_806, 40433],
  ['unsigned/out.moreno_crime_crime', 1380, 1476, 0],
  ['formats/power_grid_4k.mtx', 4941, 6594, 651],
  ['formats/out.arenas-email', 1133, 5451, 5343],
  ['formats/stock_concept.csv', 2879, 9442, 0],
  ['unsigned/polblogs.gml', 1490, 16_715, 101043],
  ['formats/les_miserables.gexf', 77, 254, 467],
  ['formats/miserables.graphml', 77, 254, 467],
  ['formats/eurosis.json', 1285, 6462, 12117],
  ['formats/all.json', 3, 1, 0],
])('%s has its published counts', LONG, async (name, vertexCount, edgeCount, triangles) => {
  const graph = await readGraph(dataPath(name));
  expect(graph).toMatchObject({ vertexCount, edgeCount });
  const sets = (await adjacencyOf(graph)).map((list, a) => new Set(list.filter((b) => b > a)));
  let count = 0;
  for (const higher of sets)
    for (const b of higher) for (const c of sets[b]) count += Number(higher.has(c));
  expect(count).toBe(triangles);
});
