import { expect, test } from 'vitest';
import { streamsOf } from '../../src/core/random.js';
import { VertexSampler } from '../../src/oracle/sampler.js';
import { chiSquareScore, range } from '../support/exact.js';
import { metered } from '../support/metering.js';

/** 1,000 slots: blocks of 50 are empty in turn, and every tenth vertex has no edge. */
const holey = {
  slotCount: 1000,
  vertexCount: 500,
  neighbors: async (slots) =>
    slots.map((slot) => (slot % 100 < 50 ? null : { neighbors: slot % 10 === 0 ? [] : [0] })),
};
const eligible = range(1000).filter((slot) => slot % 100 >= 50 && slot % 10 !== 0);
const sampler = (seed) => new VertexSampler(metered(holey), streamsOf(String(seed))('test'));

test('draws are uniform over the vertices with an edge, also just after a hole', async () => {
  const counts = new Map(eligible.map((slot) => [slot, 0]));
  for (const seed of range(1500)) {
    for (const { slot } of await sampler(seed).first(10)) counts.set(slot, counts.get(slot) + 1);
  }
  expect(Math.abs(chiSquareScore([...counts.values()]))).toBeLessThan(4);
});

test('the sequence has no repeats, ends with the graph and does not depend on the portions', async () => {
  const stepwise = sampler(1);
  await stepwise.first(3);
  await stepwise.first(70);
  const all = await stepwise.first(9999);
  expect(all).toEqual(await sampler(1).first(9999));
  expect(all.map(({ slot }) => slot).sort((a, b) => a - b)).toEqual(eligible);
  expect([stepwise.met, stepwise.isolated]).toEqual([500, 50]);
});

test('streams are replayable, and differ by seed and by label', () => {
  const first = (seed, ...labels) => streamsOf(seed)(...labels)();
  expect(first('a', 'walk', 1)).toBe(first('a', 'walk', 1));
  const values = [
    first('a', 'walk', 1),
    first('b', 'walk', 1),
    first('a', 'walk', 2),
    first('a', 'walk1'),
    first('awalk', 1),
  ];
  expect(new Set(values).size).toBe(5);
});
