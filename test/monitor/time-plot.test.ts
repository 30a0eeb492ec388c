import { expect, test } from 'vitest';
import { exactly } from '../../src/core/statistics.js';
import { timePlot } from '../../src/report/html/time-plot.js';

test.each([
  [15.2, 15.24],
  [-0.0541, -0.054],
])('the axis of a tiny move from %d to %d has two different labels around it', (...values) => {
  const points = values.map((value, time) => ({ time, estimate: exactly(value), marked: false }));
  const [least, most] = Array.from(
    timePlot('a figure', points, []).text.matchAll(/>(-?[\d.]+)<\/text>/g),
    ([, label]) => Number(label),
  );
  expect(least).toBeLessThan(values[0]);
  expect(most).toBeGreaterThan(values[1]);
});
