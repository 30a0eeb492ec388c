import { expect, test } from 'vitest';
import { binomialShare, zScore } from '../../src/core/statistics.js';

test('Clopper-Pearson bounds match their tabulated values', () => {
  expect(binomialShare(5, 20, 0.025)).toEqual({
    value: 0.25,
    low: expect.closeTo(0.0866, 4),
    high: expect.closeTo(0.491, 4),
  });
  expect(binomialShare(0, 10, 0.025)).toEqual({
    value: 0,
    low: 0,
    high: expect.closeTo(0.3085, 4),
  });
  expect(binomialShare(10, 10, 0.025).high).toBe(1);
});

test('z-scores match the normal table', () => {
  expect(zScore(0.025)).toBeCloseTo(1.96, 2);
  expect(zScore(0.0005)).toBeCloseTo(3.29, 1);
});
