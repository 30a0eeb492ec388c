import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { randomBelow, streamsOf } from '../../src/core/random.js';
import { audit, formatResult, readGraph } from '../../src/index.js';
import { dataPath, LEIDEN, withoutData } from '../support/data.js';
import { range } from '../support/exact.js';
import { read } from '../support/files.js';
import { LONG } from '../support/long.js';

/** Users in groups, who buy their group's items, and have one category of each kind. It gives a function that opens it. */
function shop({
  users,
  groups,
  kinds,
  labelled = true,
  categoryOf = (user, count, pick) => pick(count),
}) {
  const random = streamsOf('shop')(users);
  const pick = (bound) => randomBelow(random, bound);
  const rows = range(users).flatMap((user) => [
    ...range(4).map(() => [`u${user}`, `i${user % groups}-${pick(users / groups / 6)}`]),
    ...kinds.map((count) => [`u${user}`, `c${count}-${categoryOf(user, count, pick)}`]),
  ]);
  const labels = { u: 'User', i: 'Item', c: 'Category' };
  const table = [
    ':ID,:LABEL',
    ...[...new Set(rows.flat())].map((name) => `${name},${labels[name[0]]}`),
  ].join('\n');
  return (options) =>
    read(rows.join('\n'), { ...(labelled && { vertexTable: Readable.from([table]) }), ...options });
}

const SMALL = { users: 1200, groups: 4, kinds: [2, 3, 6] };

test(
  'categories that cut across the groups are named, with the flag that leaves them out',
  LONG,
  async () => {
    const open = shop(SMALL);
    const result = await audit(await open(), { seed: 1 });
    const { categoryHubs } = result.estimates;
    expect(categoryHubs).toMatchObject({
      label: 'Category',
      count: 11,
      flags: ['--exclude-label', 'Category'],
      without: { communities: 4 },
    });
    expect(formatResult(result)).toMatch(
      /11 Category hubs blur[^]*add --exclude-label Category[^]*Blurred by +c2-/,
    );
    const { estimates, checks } = await audit(await open({ excludeLabels: ['Category'] }), {
      seed: 1,
    });
    expect(estimates).toMatchObject({ shape: 'few-clusters', clusters: 4, categoryHubs: null });
    expect(categoryHubs.without.modularity).toBeCloseTo(
      checks.communities.estimates.modularity.value,
      2,
    );
  },
);

test('without labels they are told by their degree', async () => {
  const open = shop({ ...SMALL, labelled: false });
  const { label, flags } = (await audit(await open(), { seed: 1 })).estimates.categoryHubs;
  expect([label, flags[0]]).toEqual([null, '--drop-hubs']);
  expect((await open({ dropHubs: Number(flags[1]) })).vertexCount).toBe(
    (await open()).vertexCount - 11,
  );
});

test('categories that follow the groups blur nothing', async () => {
  const open = shop({ ...SMALL, kinds: [4], categoryOf: (user) => user % 4 });
  expect((await audit(await open(), { seed: 1 })).estimates.categoryHubs).toBeNull();
});

test.each([true, false])('a sample finds them too (labels: %s)', LONG, async (labelled) => {
  const graph = await shop({ users: 90_000, groups: 1500, kinds: [20, 60, 150], labelled })();
  for (const seed of range(2, 1)) {
    const { mode, estimates } = await audit(graph, { seed });
    expect([mode, estimates.categoryHubs.flags[0]]).toEqual([
      'sampled',
      labelled ? '--exclude-label' : '--drop-hubs',
    ]);
    expect(estimates.categoryHubs.without.modularity).toBeGreaterThan(0.9);
  }
});

test.skipIf(withoutData).each(['Enron', 'Facebook friends', 'LastFM'])(
  'the hubs of %s are members, not categories',
  LONG,
  async (name) => {
    expect(
      (await audit(await readGraph(dataPath(LEIDEN[name].file)), { seed: 1 })).estimates
        .categoryHubs,
    ).toBeNull();
  },
);
