// What a run does to the latency of other people's queries.
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from 'simple-statistics';
import { timed } from '../measure.js';
import { gds } from './peers.js';

const EVERY_MS = 5;
const ROUNDS = 4;
const QUERY = 'MATCH (n)--(m) WHERE id(n) = toInteger($id) RETURN m.name';

/** Queries are sent on schedule whether or not earlier ones are back, so a stall counts for all that it delays. */
export async function measureForeground(database, sample) {
  const pending = [];
  const timer = setInterval(() => {
    const sentAt = performance.now();
    const { id } = sample[pending.length % sample.length];
    pending.push(timed(() => database.cypher(QUERY, { id })).then(({ ms }) => ({ sentAt, ms })));
  }, EVERY_MS);

  // Each gives the length of the time, up to its end, in which it used the database.
  const checking =
    (...flags) =>
    async () =>
      (await database.near.command('clusters', '--k=4', ...flags)).value.cost.elapsedMs;
  const loads = [
    ['Nothing', 1, () => sleep(3000, 3000)],
    ['`clusters`', 4, checking()],
    ['`clusters --rate 5000`', 2, checking('--rate=5000')],
    ['`clusters --rate 1000`', 1, checking('--rate=1000')],
    [
      'GDS label propagation',
      1,
      async () => (await timed(() => gds(database, 'labelPropagation', sample))).ms,
    ],
  ];
  const spans = new Map(loads.map(([name]) => [name, []]));
  try {
    await sleep(10_000);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, repeats, load] of loads) {
        for (let repeat = 0; repeat < repeats; repeat++) {
          const ms = await load();
          spans.get(name).push([performance.now() - ms, performance.now()]);
        }
        await sleep(500);
      }
    }
  } finally {
    clearInterval(timer);
  }
  const answers = await Promise.all(pending);
  return [...spans].map(([name, own]) => {
    const during = answers.filter(({ sentAt }) =>
      own.some(([from, to]) => from <= sentAt && sentAt < to),
    );
    const [p50, p95, p99] = quantile(
      during.map(({ ms }) => ms),
      [0.5, 0.95, 0.99],
    );
    const ms = own.reduce((sum, [from, to]) => sum + to - from, 0) / own.length;
    return { name, ms, queries: during.length, p50, p95, p99 };
  });
}
