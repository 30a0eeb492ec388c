import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromEdges } from '../../src/index.js';
import { read } from '../support/files.js';
import { signedEdgesOf } from '../support/memory-log.js';
import { LONG } from '../support/long.js';

const xml = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const lines = (...parts) => parts.flat().join('\n');

/** Each writes a graph of names and [from, to, sign] by position, as its producers do. */
const WRITERS = {
  pajek: (names, edges) =>
    lines(
      '% note',
      `*Vertices ${names.length}`,
      names.map((name, at) => ` ${at + 1} "${name}" 0.5 0.5`),
      '*Arcs',
      edges.map(([a, b, sign]) => `${a + 1} ${b + 1} ${sign} c Blue`),
    ),
  gml: (names, edges) =>
    lines(
      'Creator "test"',
      'graph [ directed 1',
      names.map((name) => `node [ id "${name}" graphics [ id 5 ] ]`),
      edges.map(
        ([a, b, sign]) => `edge [ source "${names[a]}" target "${names[b]}" value ${sign} ]`,
      ),
      ']',
    ),
  graphml: (names, edges) =>
    lines(
      '<?xml version="1.0"?><!-- <a> --><graphml><key id="d0" for="edge" attr.name="sign" attr.type="int"/><graph edgedefault="directed">',
      names.map((name) => `<node id="${xml(name)}"/>`),
      edges.map(
        ([a, b, sign]) =>
          `<edge source="${xml(names[a])}" target="${xml(names[b])}"><data key="d0">${sign}</data></edge>`,
      ),
      '</graph></graphml>',
    ),
  gexf: (names, edges) =>
    lines(
      '<gexf version="1.2"><graph defaultedgetype="directed"><nodes>',
      names.map((name) => `<node id="${xml(name)}"/>`),
      '</nodes><edges>',
      edges.map(
        ([a, b, sign], id) =>
          `<edge id="${id}" source="${xml(names[a])}" target="${xml(names[b])}" weight="${sign}"/>`,
      ),
      '</edges></graph></gexf>',
    ),
  json: (names, edges) =>
    JSON.stringify({
      nodes: names.map((key) => ({ key })),
      edges: edges.map(([a, b, sign]) => ({
        source: names[a],
        target: names[b],
        attributes: { sign },
      })),
    }),
  apoc: (names, edges) =>
    lines(
      names.map((id) => JSON.stringify({ type: 'node', id })),
      edges.map(([a, b, sign]) =>
        JSON.stringify({
          type: 'relationship',
          start: { id: names[a] },
          end: { id: names[b] },
          properties: { sign },
        }),
      ),
    ),
};

const SAVINGS = [
  (text) => text,
  gzipSync,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.replaceAll('\n', '\r'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
];
const name = fc.string({ unit: fc.constantFrom(...'079a#%[<&é'), minLength: 1, maxLength: 18 });
const edgesAmong = (count) =>
  fc.array(fc.tuple(fc.nat(count - 1), fc.nat(count - 1), fc.constantFrom(-3, -1, 1, 2)), {
    minLength: 1,
    maxLength: 15,
  });
const graphs = fc
  .uniqueArray(name, { minLength: 1, maxLength: 6 })
  .chain((names) => fc.tuple(fc.constant(names), edgesAmong(names.length)));

async function expectGraph(found, names, edges) {
  const expected = fromEdges(
    edges.map(([a, b, sign]) => [names[a], names[b], sign]),
    { vertices: names, signs: {} },
  );
  expect([found.vertexCount, await signedEdgesOf(found)]).toEqual([
    names.length,
    await signedEdgesOf(expected),
  ]);
}

describe.each(Object.entries(WRITERS))('%s', (format, write) => {
  test('any graph survives a round trip, however it was saved', LONG, async () => {
    const property = fc.asyncProperty(
      graphs,
      fc.constantFrom(...SAVINGS),
      fc.integer({ min: 1, max: 300 }),
      async ([names, edges], save, chunkSize) => {
        const found = await read(save(write(names, edges)), { signs: {} }, chunkSize);
        expect(found.description.details.format).toBe(format);
        await expectGraph(found, names, edges);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('a file that is cut short is an error', async () => {
    const text = write(
      ['a', 'b'],
      [
        [0, 1, 1],
        [1, 0, 1],
      ],
    );
    await expect(read(text.slice(0, format === 'pajek' ? -11 : -20))).rejects.toMatchObject({
      code: 'FILE_MALFORMED',
    });
  });
});

test('numbered formats survive a round trip: Matrix Market, and lists on both the quick and the general path', async () => {
  const names = ['1', '2', '3', '4', '5'];
  const property = fc.asyncProperty(
    edgesAmong(5),
    fc.constantFrom(' ', '  ', '\t', ' \t'),
    async (edges, gap) => {
      const rows = edges.map(
        ([a, b, sign], at) => [a + 1, b + 1].join(at % 2 ? gap : ' ') + gap + sign,
      );
      await expectGraph(
        await read(
          lines('%%MatrixMarket matrix coordinate integer general', `5 5 ${rows.length}`, rows),
          { signs: {} },
        ),
        names,
        edges,
      );
    },
  );
  await fc.assert(property, { seed: 1 });
});

test("Pajek's lists and matrices, large JSON ids and neo4j-admin's id spaces", async () => {
  const edgesIn = async (text) => signedEdgesOf(await read(text, { signs: {} }));
  expect(await edgesIn('*vertices 3\n*edgeslist\n1 2 -3\n')).toEqual(['1 ~ 2 +', '1 ~ 3 -']);
  expect(await edgesIn('*Vertices 3 1\n1 "x"\n2 "x"\n*Matrix\n1 -1\n')).toEqual([
    '1 ~ 2 +',
    '1 ~ 3 -',
  ]);
  expect(
    await edgesIn('{"links":[{"source":9007199254740993,"target":9007199254740992,"weight":-1}]}'),
  ).toEqual(['9007199254740992 ~ 9007199254740993 -']);
  expect(await edgesIn(':START_ID(User),sign:int,:END_ID(Film)\n1,-1,1\n')).toEqual([
    'Film:1 ~ User:1 -',
  ]);
});

test.each([
  [
    'XML entities',
    '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aa">]><graphml><graph><node id="&a;"/></graph></graphml>',
    'FILE_FORMAT',
  ],
  ['deep XML', `<graphml>${'<a>'.repeat(100_000)}`, 'LIMIT_EXCEEDED'],
  ['deep JSON', `{"nodes":${'['.repeat(100_000)}`, 'LIMIT_EXCEEDED'],
  ['deep GML', `graph [ ${'a [ '.repeat(100_000)}`, 'LIMIT_EXCEEDED'],
  ['too many vertices', '*Vertices 4000000000\n*Edges\n1 2\n', 'LIMIT_EXCEEDED'],
  ['a web page', '<!DOCTYPE html><html>a,b', 'FILE_FORMAT'],
])('%s are refused', async (_what, content, code) => {
  await expect(read(content)).rejects.toMatchObject({ code });
});
