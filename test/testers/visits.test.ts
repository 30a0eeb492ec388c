import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VisitDistributions, sharedVerticesOf } from '../../src/testers/walks/visits.js';
import { range } from '../support/exact.js';

const STARTS = 5;

/** Each shared vertex's masses by start, as text, and how many vertices each number of starts reached. */
function byDefinition(entries) {
  const vertices = new Map();
  for (const [slot, start, mass] of entries) {
    if (!vertices.has(slot)) vertices.set(slot, Array(STARTS).fill(0));
    vertices.get(slot)[start] += mass;
  }
  const reach = (row) => row.filter(Boolean).length;
  const rows = [...vertices.values()];
  return {
    rows: rows
      .filter((row) => reach(row) > 1)
      .map(String)
      .sort(),
    reachedBy: range(STARTS + 1).map((count) => rows.filter((row) => reach(row) === count).length),
  };
}

function fromBins(batches) {
  const { ends, starts, masses, reachedBy } = sharedVerticesOf(
    batches.map((entries) => {
      const visits = new VisitDistributions();
      for (const entry of entries) visits.add(...entry);
      return visits;
    }),
    STARTS,
  );
  const rows = Array.from(ends, (end, vertex) => {
    const row = Array(STARTS).fill(0);
    for (let at = ends[vertex - 1] ?? 0; at < end; at++) row[starts[at]] = masses[at];
    return String(row);
  });
  return { rows: rows.sort(), reachedBy: [...reachedBy] };
}

test('meetings are those of the definition, also for slots that agree in 32 bits', () => {
  const slot = fc.tuple(fc.nat(30), fc.nat(2)).map(([low, high]) => low + high * 2 ** 32);
  const entry = fc.tuple(slot, fc.nat(STARTS - 1), fc.constantFrom(1, 0.5, 0.25));
  const property = fc.property(
    fc.array(fc.array(entry, { size: 'medium' }), { maxLength: 3 }),
    (batches) => void expect(fromBins(batches)).toEqual(byDefinition(batches.flat())),
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('and over many blocks and pages', () => {
  const entries = range(100_000).map((index) => [(index * index) % 40_009, index % STARTS, 0.5]);
  expect(fromBins([entries])).toEqual(byDefinition(entries));
});
