import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drift, fromEdges, readGraph } from '../../src/index.js';
import {
  baselineOf,
  coversAll,
  exactChanges,
  exactFigures,
  flipped,
  realEdges,
  reordered,
  rewired,
  withoutVertices,
  withRandomPart,
} from '../support/changes.js';
import { cli, scratch } from '../support/cli.js';
import { LEIDEN, withoutData } from '../support/data.js';
import { howMany, overSeeds, range } from '../support/exact.js';
import { eachPlantedEdge } from '../support/families.js';
import { LONG } from '../support/long.js';

const path = scratch();
const EDGES = [];
eachPlantedEdge({ vertices: 6000, clusters: 200, degree: 6 }, (a, b) => EDGES.push([a, b]));
const graph = fromEdges(EDGES);
const values = ({ estimates }) => Object.values(estimates.changes).map(({ value }) => value);

test('the same graph differs by exactly zero, however its vertices are numbered', async () => {
  const result = await drift(fromEdges(reordered(EDGES, 1)), {
    baseline: await baselineOf(graph, { seed: 1 }),
  });
  expect(result).toMatchObject({
    verdict: 'accept',
    mode: 'sampled',
    seed: '1',
    estimates: { moved: [], newHubs: [] },
  });
  expect(values(result)).toEqual(range(10).map(() => 0));
});

test('on small graphs what was exchanged is exact, and any change is found at a tolerance of 0', async () => {
  const vertex = fc.nat(12);
  const edges = fc.uniqueArray(
    fc.tuple(vertex, vertex, fc.constantFrom(1, -1)).filter(([a, b]) => a < b),
    { minLength: 3, selector: ([a, b]) => `${a} ${b}` },
  );
  await fc.assert(
    fc.asyncProperty(edges, edges, fc.nat(3), async (old, other, kept) => {
      const now =
        kept === 0
          ? old
          : [
              ...new Map(
                [...old.slice(kept), ...other].map((edge) => [`${edge[0]} ${edge[1]}`, edge]),
              ).values(),
            ];
      const exact = exactChanges(exactFigures(old), exactFigures(now));
      const result = await drift(fromEdges(now, { signs: {} }), {
        against: fromEdges(old, { signs: {} }),
        tolerance: 0,
        seed: 1,
      });
      for (const name of [
        'replacedShare',
        'addedShare',
        'deletedVertexShare',
        'newVertexShare',
        'meanDegree',
      ])
        expect([name, result.estimates.changes[name].value]).toEqual([
          name,
          expect.closeTo(exact[name], 9),
        ]);
      expect(result.verdict).toBe(
        exact.replacedShare || exact.addedShare || exact.flippedShare ? 'reject' : 'accept',
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('it names deleted, moved and new vertices, and a new hub', async () => {
  const baseline = await baselineOf(graph, { seed: 2 });
  const kept = withoutVertices(
    EDGES.filter(([a]) => a >= 3000).concat(
      rewired(
        EDGES.filter(([a]) => a < 3000),
        0.6,
        1,
      ),
    ),
    0.05,
    1,
  );
  const now = fromEdges(
    withRandomPart([...kept, ...range(600).map((at) => ['hub', 3000 + at])], 0.2, 1),
  );
  const { verdict, estimates } = await drift(now, { baseline });
  const { moved, newHubs, examples } = estimates;
  expect([verdict, newHubs]).toEqual([
    'reject',
    [{ vertex: 'hub', degree: 600, degreeBefore: null }],
  ]);
  expect(moved.filter(({ deleted, vertex }) => !deleted && vertex >= 3000)).toEqual([]);
  expect(await now.slotsOf(examples.deletedVertices)).toEqual(range(10).map(() => null));
  expect(await graph.slotsOf(examples.newVertices)).toEqual(range(10).map(() => null));
});

test('thin evidence and a spent budget are inconclusive, and save nothing', async () => {
  const baseline = await baselineOf(graph, { seed: 3 });
  expect((await drift(graph, { baseline, tolerance: 0.001 })).verdict).toBe('inconclusive');
  expect((await drift(graph, { against: graph, tolerance: 0.001 })).verdict).toBe('accept');
  const onBaseline = () => expect.unreachable();
  expect(await drift(graph, { onBaseline, budget: 500 })).toMatchObject({
    verdict: 'inconclusive',
    parameters: { saved: false },
  });
  expect((await drift(graph, { baseline, onBaseline, budget: 500 })).verdict).toBe('inconclusive');
});

test('a source that can neither count nor draw its edges, and signs on only some edges', async () => {
  const blind = (edges) => ({ ...fromEdges(edges), edgeCount: null, edgeSlots: undefined });
  const baseline = await baselineOf(blind(EDGES), { seed: 4 });
  expect((await drift(blind(EDGES), { baseline })).verdict).toBe('accept');
  expect((await drift(blind(withRandomPart(EDGES, 0.2, 1)), { baseline })).verdict).toBe('reject');

  const some = EDGES.filter((_, at) => at % 2).map(([a, b]) => [a, b, 1]);
  const signed = await baselineOf(graph, { seed: 4, signed: fromEdges(some, { signs: {} }) });
  const { changes } = (
    await drift(graph, {
      baseline: signed,
      signed: fromEdges(flipped(some, 0.1, 1), { signs: {} }),
    })
  ).estimates;
  expect([changes.replacedShare.value, changes.flippedShare.value]).toEqual([
    0,
    expect.closeTo(0.1, 1),
  ]);
});

test('weights that are scrambled on the same edges are a change', async () => {
  const weighted = (heavyInside) =>
    fromEdges(
      EDGES.map(([a, b]) => [
        a,
        b,
        (Math.floor(a / 30) === Math.floor(b / 30)) === heavyInside ? 10 : 1,
      ]),
      { weight: true },
    );
  const { verdict, estimates } = await drift(weighted(false), { against: weighted(true), seed: 5 });
  expect([verdict, estimates.changes.replacedShare.value]).toEqual(['reject', 0]);
});

test('a baseline of format 1 still compares', async () => {
  // It must never be regenerated.
  const baseline = JSON.parse(readFileSync('test/fixtures/baseline-v1.json', 'utf8'));
  const result = await drift(await readGraph('test/fixtures/clusters-v1-graph.txt'), { baseline });
  expect([result.verdict, new Set(values(result))]).toEqual(['accept', new Set([0])]);
});

describe('the command', () => {
  const small = EDGES.filter(([a, b]) => a < 600 && b < 600).map(([a, b], at) => [
    a,
    b,
    at % 5 ? 1 : -1,
  ]);
  const [old, now, saved] = [path('old.csv'), path('now.csv'), path('saved.json')];
  writeFileSync(old, small.join('\n'));
  writeFileSync(now, flipped(small, 0.05, 1).join('\n'));

  test('gates on a baseline or on another file, and finds the signs itself', async () => {
    expect((await cli(['drift', old, '--save', saved])).code).toBe(0);
    const text = readFileSync(saved, 'utf8');
    expect((await cli(['drift', old, '--baseline', saved])).code).toBe(0);
    expect(await cli(['drift', now, '--baseline', saved, '--save', saved])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^The graph has changed: \d.* of the signs/),
    });
    expect(readFileSync(saved, 'utf8')).toBe(text);
    expect((await cli(['drift', now, '--baseline', saved, '--tolerance', 0.2])).code).toBe(0);
    expect((await cli(['drift', now, '--against', old])).code).toBe(1);
    expect((await cli(['drift', now, '--against', old, '--no-signs'])).code).toBe(0);
  });

  test.each([
    ['cut short', (text) => text.slice(0, 500), [], 'STATE_DAMAGED'],
    ['edited', (text) => text.replace('"weight":1', '"weight":2'), [], 'STATE_DAMAGED'],
    ['empty', () => '', [], 'STATE_DAMAGED'],
    ['a graph', () => '1,2\n', [], 'STATE_DAMAGED'],
    [
      'of a later release',
      (text) => text.replace('"version":1', '"version":2'),
      [],
      'STATE_VERSION',
    ],
    ['without a vertex', (text) => text, ['--exclude', 1], 'STATE_MISMATCH.*--exclude was not set'],
    ['merged otherwise', (text) => text, ['--merge', 'agree'], 'STATE_MISMATCH.*--merge'],
    ['read without signs', (text) => text, ['--no-signs'], 'STATE_MISMATCH.*has signs'],
  ])('refuses a baseline that is %s by name, and leaves it', async (_, change, flags, error) => {
    const file = path(`${_}.json`);
    await cli(['drift', old, '--save', file]);
    const text = change(readFileSync(file, 'utf8'));
    writeFileSync(file, text);
    for (const flag of ['--baseline', '--keep']) {
      const { code, stderr } = await cli(['drift', old, flag, file, ...flags]);
      expect([code, stderr]).toEqual([3, expect.stringMatching(error)]);
      expect(stderr).toContain(file);
    }
    expect(readFileSync(file, 'utf8')).toBe(text);
  });

  test('does not save over another file, and asks for a baseline', async () => {
    expect((await cli(['drift', old, '--save', now])).stderr).toMatch(/is not a baseline/);
    expect((await cli(['drift', old])).stderr).toMatch(/--save FILE/);
    expect((await cli(['drift', old, '--baseline', path('none')])).stderr).toMatch(
      /does not exist/,
    );
  });
});

test.skipIf(withoutData)(
  'on DBLP it tells a bad import from noise in 19 of 20 seeds',
  LONG,
  async () => {
    const edges = realEdges(LEIDEN.DBLP.file);
    const [before, exact] = [fromEdges(edges), exactFigures(edges)];
    const baselines = await overSeeds(20, (seed) => baselineOf(before, { seed: 200 + seed }));
    for (const [changed, verdict] of [
      [rewired(edges, 0.03, 200), 'reject'],
      [withRandomPart(edges, 0.2, 200), 'reject'],
      [rewired(edges, 0.001, 200), 'accept'],
    ]) {
      const [after, truth] = [fromEdges(changed), exactChanges(exact, exactFigures(changed))];
      const results = await overSeeds(20, (seed) =>
        drift(after, { baseline: baselines[seed - 1] }),
      );
      expect(howMany(results, (result) => result.verdict === verdict)).toBeGreaterThanOrEqual(19);
      expect(howMany(results, (result) => coversAll(result, truth))).toBeGreaterThanOrEqual(17);
      expect(Math.max(...results.map(({ cost }) => cost.lookups))).toBeLessThanOrEqual(30_000);
    }
  },
);
