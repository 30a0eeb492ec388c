import fc from 'fast-check';
import { expect, test } from 'vitest';
import { neighborhoodOf } from '../../src/oracle/neighborhood.js';

test('stored ends, few or many, become sorted neighbours without repeats, loops or outsiders', () => {
  const ends = fc.array(fc.integer({ min: -1, max: 60 }), { maxLength: 100, size: 'max' });
  fc.assert(
    fc.property(ends, fc.nat(60), (stored, own) => {
      const expected = [...new Set(stored)].filter((end) => end >= 0 && end !== own);
      expect(neighborhoodOf(own, stored).neighbors).toEqual(expected.sort((a, b) => a - b));
    }),
    { seed: 1, numRuns: 300 },
  );
});
