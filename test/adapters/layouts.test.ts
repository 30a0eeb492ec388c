// Files as other tools write them. The tools themselves are run in integration-tests/files.
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { balance, readGraph } from '../../src/index.js';
import { scratch } from '../support/cli.js';
import { range } from '../support/exact.js';
import { edgesOf, pairKey, read, weightedEdgesOf } from '../support/files.js';
import { signedEdgesOf } from '../support/memory-log.js';

const path = scratch();
const EDGES = [
  ['ann', 'bo', 1],
  ['bo', 'cy', -1],
  ['cy', 'ann', 2],
  ['cy', 'di', 1],
];
const SIGNED = ['ann ~ bo +', 'ann ~ cy +', 'bo ~ cy -', 'cy ~ di +'];
const rows = (header, row) =>
  [header, ...EDGES.map(([a, b, sign], at) => row(a, b, sign, at))].filter(Boolean).join('\n');
const NODES = ['ann', 'bo', 'cy', 'di'];
const MATRIX = [
  [0, 1, 2, 0],
  [1, 0, -1, 0],
  [2, -1, 0, 1],
  [0, 0, 1, 0],
];
const json = JSON.stringify;

test.each([
  [
    "R's write.csv",
    rows('"","who","whom","score"', (a, b, sign, at) => `"${at + 1}","${a}","${b}",${sign}`),
  ],
  [
    "R's write.table",
    rows('"from" "to" "sign"', (a, b, sign, at) => `"${at + 1}" "${a}" "${b}" ${sign}`),
  ],
  ['an index without a header', rows('', (a, b, sign, at) => `${at},${a},${b},${sign}`)],
  [
    'an index that was read and saved again',
    rows(',Unnamed: 0,u,v,w', (a, b, sign, at) => `${at},${at},${a},${b},${sign}`),
  ],
  [
    'an id and a date before the ends',
    rows(
      'id,day,payer,payee,vote',
      (a, b, sign, at) => `e${at},2021-03-0${at + 1},${a},${b},${sign}`,
    ),
  ],
  [
    'a constant first column',
    rows('site,who,whom,rating', (a, b, sign) => `web,${a},${b},${sign}`),
  ],
  ['a fraction first', rows('', (a, b, sign) => `${sign / 4},${a},${b}`)],
  ['a type between the ends', rows('', (a, b, sign) => `${a},knows,${b},${sign}`)],
  [
    'years named start and end',
    rows('name1,name2,start,end,sign', (a, b, sign, at) => `${a},${b},${1990 + at},2020,${sign}`),
  ],
  [
    'each end with a property',
    rows('name_a,town_a,name_b,town_b,trust', (a, b, sign) => `${a},${a}ton,${b},${b}ton,${sign}`),
  ],
  [
    'a time before the sign',
    rows('', (a, b, sign, at) => `${a} ${b} ${1_300_000_000 + at} ${sign}`),
  ],
  [
    'Neo4j Browser',
    rows(
      '\ufeffp.name,type(r),q.name,r.rating',
      (a, b, sign, at) => `${a},${at % 2 ? 'RATED' : 'SAW'},${b},${sign}`,
    ),
  ],
  [
    'APOC',
    [
      '"_id","_labels","sign","_start","_end","_type","sign"',
      ...NODES.map((name) => `"${name}",":P","leo",,,,`),
      rows('', (a, b, sign) => `,,,"${a}","${b}","R","${sign}"`),
    ].join('\n'),
  ],
  [
    'dictionaries',
    rows('', (a, b, sign) => `${a} ${b} {'note': 'a, b: c', 'weight': np.int64(${sign})}`),
  ],
  ['semicolons that end the rows', rows('', (a, b, sign) => `${a} ${b} ${sign};`)],
  [
    'JSON lines with nested properties',
    rows('', (a, b, sign) => json({ from: { id: a }, to: { id: b }, data: { sign } })),
  ],
  [
    'links by position',
    json({
      nodes: NODES.map((name) => ({ name })),
      links: EDGES.map(([a, b, value]) => ({
        source: NODES.indexOf(a),
        target: NODES.indexOf(b),
        value,
      })),
    }),
  ],
  [
    'a key attribute, and NaN',
    json({
      nodes: NODES.map((id) => ({ id, key: `k${id}`, x: 'NaN', y: 0 })),
      links: EDGES.map(([source, target, sign]) => ({ source, target, sign, key: 0 })),
    }).replaceAll('"y":0', '"y":NaN'),
  ],
  [
    "R's matrix",
    ['"V1" "V2" "V3" "V4"', ...MATRIX.map((row, at) => `"${NODES[at]}" ${row.join(' ')}`)].join(
      '\n',
    ),
  ],
  [
    'a lower triangle with blanks',
    [
      `;${NODES.join(';')}`,
      ...MATRIX.map((row, at) =>
        [NODES[at], ...row.map((entry, column) => (column < at ? `${entry},0` : ''))].join(';'),
      ),
    ].join('\n'),
  ],
  [
    'a project of Pajek',
    `*Network n\n*Vertices 4\n${NODES.map((name, at) => `${at + 1} "${name}"`).join('\n')}\n*Edges\n${rows('', (a, b, sign) => `${NODES.indexOf(a) + 1} ${NODES.indexOf(b) + 1} ${sign}`)}\n*Vector v\n*Vertices 4\n.5\n.5\n1\n1`,
  ],
  [
    'GraphML with one edge id, and a default for all',
    `<graphml><key id="k" attr.name="sign"><default>1</default></key><graph>${rows('', (a, b, sign) => `<edge id="0" source="${a}" target="${b}">${sign < 0 ? '<data key="k">-1</data>' : ''}</edge>`)}</graph></graphml>`,
  ],
  [
    'GEXF without its weights of 1',
    `\n<?xml version="1.0"?><gexf><graph><nodes><node id="ann"><attvalues><attvalue for="x" value="1"/></attvalues></node></nodes><edges>${rows('', (a, b, sign) => `<edge source="${a}" target="${b}"${sign === 1 ? '' : ` weight="${sign}"`}/>`)}</edges></graph></gexf>`,
  ],
])('%s', async (_, text) => {
  expect(await signedEdgesOf(await read(text, { signs: {} }))).toEqual(SIGNED);
  expect((await read(text, {}, 7)).vertexCount).toBe(4);
});

test.each([
  'ann,bo,cy\nbo,ann,cy\ncy,ann,bo,di\ndi,cy',
  'ann bo cy\nbo cy\ncy di\ndi',
  'ann: bo cy\nbo: cy\ndi: cy',
  '# ann\nbo\ncy\n# cy\nbo\ndi',
])('the lists of neighbours %j', async (text) => {
  expect(await edgesOf(await read(text))).toEqual(SIGNED.map((edge) => edge.slice(0, -2)));
});

test('a symmetric matrix has each weight once, a correlation matrix serves balance, and another shape has two sides', async () => {
  expect(await weightedEdgesOf(await read('0 2 0\n2 0 3\n0 3 0', { weight: 'weight' }))).toEqual({
    '0 ~ 1': 2,
    '1 ~ 2': 3,
  });
  const correlations = ',x,y,z\nx,1.0,0.8,-0.4\ny,0.8,1.0,-0.1\nz,-0.4,-0.1,1.0';
  expect(
    (await balance(await read(correlations, { signs: {} }), { missing: 'negative' })).verdict,
  ).toBe('accept');
  expect((await read(correlations)).description.warnings).toEqual([
    expect.stringMatching(/nearly all vertices are linked/),
  ]);
  const basket = ',tea,jam,egg,ham\nann,1,0,0,0\nbo,0,1,1,0';
  await expect(read(basket)).rejects.toThrow(/--format matrix/);
  expect(await edgesOf(await read(basket, { format: 'matrix' }))).toEqual([
    'left:ann ~ right:tea',
    'left:bo ~ right:egg',
    'left:bo ~ right:jam',
  ]);
});

test('Parquet, from a path, a stream and gzip', async () => {
  const column = (name, data) => ({ name, data });
  const columnData = [
    column('__index_level_0__', [0n, 1n, 2n, 3n]),
    column(
      'at',
      EDGES.map(() => new Date(0)),
    ),
    ...['a', 'b', 'rating'].map((name, at) =>
      column(
        name,
        EDGES.map((edge) => edge[at]),
      ),
    ),
  ];
  const bytes = Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 3 }));
  writeFileSync(path('edges'), bytes);
  writeFileSync(path('edges.gz'), gzipSync(bytes));
  for (const graph of [
    readGraph(path('edges'), { signs: {} }),
    readGraph(path('edges.gz'), { signs: {} }),
    read(bytes, { signs: {} }, 9),
  ])
    expect(await signedEdgesOf(await graph)).toEqual(SIGNED);
  await expect(read(bytes.subarray(0, -9))).rejects.toMatchObject({ code: 'FILE_MALFORMED' });
});

test('a plain list of edges is never taken for anything else, whatever its first rows look like', async () => {
  const vertex = fc.nat(30);
  const pairs = fc.oneof(
    fc.array(fc.tuple(vertex, vertex), { minLength: 5, maxLength: 40 }),
    // A star, and a tree with a row for each child.
    fc.integer({ min: 5, max: 300 }).map((size) => range(size, 1).map((leaf) => [0, leaf])),
    fc
      .array(vertex, { minLength: 5, maxLength: 40 })
      .map((parents) => parents.map((parent, at) => [at + 1, parent % (at + 1)])),
  );
  const extra = fc.constantFrom(
    () => [],
    (at) => [at % 3 ? 1 : -1],
    (at) => [1 + (at % 5), 1_300_000_000 + at],
    (at) => [at / 8],
    () => ['friend'],
  );
  const property = fc.asyncProperty(
    pairs,
    extra,
    fc.constantFrom('', 'v'),
    fc.constantFrom(',', ' ', '\t'),
    async (edges, more, prefix, delimiter) => {
      const named = edges.map((edge) => edge.map((end) => prefix + end));
      const text = named.map((edge, at) => [...edge, ...more(at)].join(delimiter)).join('\n');
      const expected = new Set(named.filter(([a, b]) => a !== b).map(([a, b]) => pairKey(a, b)));
      expect(await edgesOf(await read(text, prefix ? { header: false } : {}))).toEqual(
        [...expected].sort(),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

const tar = Buffer.alloc(1024);
tar.write('edges.txt');
tar.write('ustar', 257);

test.each([
  ['403 Forbidden', /error message/],
  ['This folder holds the data.\nSee the paper for more on how it was made.\nThank you.', /prose/],
  ['version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9', /Git LFS/],
  ['// note\ndigraph "g" {\n a -> b\n}', /DOT/],
  ['c note\np sp 2 1\na 1 2 5', /DIMACS/],
  ['DL N=2\nDATA:\n0 1\n1 0', /UCINET/],
  ['4 4\n2 3\n1 3\n1 2 4\n3', /METIS/],
  ['3 2 1\n2 7\n1 7 3 9\n2 9', /METIS/],
  [gzipSync(tar), /tar archive/],
  ['{"message":"Not Found"}', /no graph.*message/],
  ['day,price\n2021-01-01,3.5\n2021-01-02,3.6', /"day" holds times and "price" holds fractions/],
  [
    range(30)
      .map((at) => `${at},${(at * 7) % 20},${(at * 11) % 19}`)
      .join('\n'),
    /counts the rows.*--source-column/,
  ],
  ['a,b\n1,2\n2,NA\n', /Line 3.*needs a source/],
  ['"from","to"\n"x","y"\n"y",NA\n', /Line 3.*NA for an end/],
  ['[{"source":1,"target":2},{"source":2,"target":null}]', /Record 2/],
  ['{"nodes":[{"id":1}],"links":[{"source":1}]}', /without a target/],
  ['<gexf><graph><edges><edge target="a"/></edges></graph></gexf>', /without a source on line 1/],
  ['<graphml><graph><hyperedge/></graph></graphml>', /hyperedge/],
  ['%MatrixMarket matrix coordinate\n2 2 1\n1 3', /index 3, outside 1 to 2/],
  [',a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1', /matrix/],
])('%j is refused by name', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test.each([
  '1,2,1500000000\n2,3,1500000009',
  'from,to,at\n1,2,2021-01-01',
  'from,to,year\n1,2,1999',
])('a time is no sign: %j', async (text) => {
  await expect(read(text, { signs: {} })).rejects.toMatchObject({
    code: 'NO_SIGNS',
    message: expect.stringMatching(/holds times.*--sign-column/),
  });
});

test.each([
  ['who,whom,n\n1,2,3\n2,3,4', /^Took "who" and "whom"/],
  ['1,2,57\n2,3,81\n1,3,40', /^Took column 1 and column 2/],
  ['1,2.0\n2,3.0', /written both as in 2 and as in 2\.0/],
  ['from,to\nZo\u00eb,b\nb,Zoe\u0308', /Unicode form/],
  ['from,to\na,null\nb,null', /named "null"/],
  ['5 4\n0 1\n1 2\n2 3\n3 0', /may count the vertices/],
])('%j is warned of', async (text, warning) => {
  expect((await read(text)).description.warnings).toEqual([expect.stringMatching(warning)]);
});
