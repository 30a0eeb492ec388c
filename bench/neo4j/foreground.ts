// What a run does to the latency of other people's queries.
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from 'simple-statistics';
import { timed } from '../measure.js';
import { gds } from './peers.js';

const EVERY_MS = 5;
const QUIET_MS = 5000;
const QUERY = 'MATCH (n)--(m) WHERE id(n) = toInteger($id) RETURN m.name';

export function besideClusters(database, sample) {
  const command = ['clusters', '--k=4'];
  const loads = [
    { name: '`clusters`', repeats: 4, command },
    { name: '`clusters --rate 5000`', repeats: 2, command: [...command, '--rate=5000'] },
    { name: '`clusters --rate 1000`', command: [...command, '--rate=1000'] },
    ...(database.peers ? [{ name: 'GDS label propagation', algorithm: 'labelPropagation' }] : []),
  ];
  const ids = sample.map(({ id }) => id);
  return underLoad(database, ids, loads, 2);
}

/** Gives the length of the time, up to its end, in which the load used the database. */
async function apply(database, { command, algorithm }) {
  if (command) return (await database.near.command(...command)).value.cost.elapsedMs;
  return algorithm ? (await timed(() => gds(database, algorithm))).ms : sleep(QUIET_MS, QUIET_MS);
}

/** Queries are sent on schedule whether or not earlier ones are back, so a stall counts for all that it delays. */
export async function underLoad(database, ids, loads, rounds) {
  const pending = [];
  const timer = setInterval(() => {
    const sentAt = performance.now();
    const id = ids[pending.length % ids.length];
    pending.push(timed(() => database.cypher(QUERY, { id })).then(({ ms }) => ({ sentAt, ms })));
  }, EVERY_MS);

  const spans = new Map([{ name: 'Nothing' }, ...loads].map((load) => [load, []]));
  try {
    await sleep(10_000);
    for (let round = 0; round < rounds; round++) {
      for (const [load, own] of spans) {
        for (let repeat = 0; repeat < (load.repeats ?? 1); repeat++) {
          const ms = await apply(database, load);
          own.push([performance.now() - ms, performance.now()]);
        }
        await sleep(500);
      }
    }
  } finally {
    clearInterval(timer);
  }
  const answers = await Promise.all(pending);
  return [...spans].map(([{ name }, own]) => {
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
