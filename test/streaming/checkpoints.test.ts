import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { followLog, history } from '../support/following.js';
import { signedEdgesOf } from '../support/memory-log.js';

const path = scratch();

async function stateAfter(log, checkpoint, options) {
  const follower = await followLog(log, checkpoint, options);
  await follower.caughtUp();
  const graph = follower.graph();
  await follower.close();
  return {
    edges: await signedEdgesOf(graph),
    sketch: graph.sketch,
    messages: follower.status().messages,
  };
}

describe.each(['sketch', 'snapshot'])('%s', (read) => {
  test('stopping and resuming anywhere ends in the same state', async () => {
    for (const count of [50, 51, 333, 700]) await stateAfter(history(count), path(read), { read });
    expect(await stateAfter(history(1000), path(read), { read })).toEqual(
      await stateAfter(history(1000), undefined, { read }),
    );
  });

  test.each([1, 2])('a checkpoint of format %i opens whole', async (version) => {
    // Written after the first 500 events. It must never be regenerated.
    copyFileSync(`test/fixtures/state-v${version}-${read}.bin`, path(`old-${read}`));
    const log = history(1000);
    const firstRead = [];
    const watched = {
      ...log,
      fetch: (partition, range) => (firstRead.push(range.low), log.fetch(partition, range)),
    };
    expect(await stateAfter(watched, path(`old-${read}`), { read })).toEqual(
      await stateAfter(log, undefined, { read }),
    );
    expect(Math.min(...firstRead)).toBeGreaterThan(200);
  });
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -1), {}, 'STATE_DAMAGED', /damaged/],
  [
    'changed',
    (bytes) => bytes.map((byte, at) => (at === 80 ? byte ^ 1 : byte)),
    {},
    'STATE_DAMAGED',
    /damaged/,
  ],
  ['empty', () => Buffer.alloc(0), {}, 'STATE_DAMAGED', /damaged/],
  [
    'from a later release',
    (bytes) => Buffer.concat([Buffer.from('graphsonde-state 3'), bytes.subarray(18)]),
    {},
    'STATE_VERSION',
    /version 3/,
  ],
  [
    'of another seed',
    (bytes) => bytes,
    { seed: 5 },
    'STATE_MISMATCH',
    /seed was "0" and is now "5"/,
  ],
  [
    'of another window',
    (bytes) => bytes,
    { windowMs: 5000 },
    'STATE_MISMATCH',
    /windowMs was not set/,
  ],
])(
  'a checkpoint that is %s is refused by name and left in place',
  async (_name, spoil, options, code, message) => {
    const bytes = Buffer.from(spoil(readFileSync('test/fixtures/state-v1-sketch.bin')));
    writeFileSync(path('spoilt'), bytes);
    const error = await followLog(history(1000), path('spoilt'), options).catch((thrown) => thrown);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(error.message).toContain(path('spoilt'));
    expect(readFileSync(path('spoilt'))).toEqual(bytes);
  },
);

test('a checkpoint beyond the end of its topic is an error, not a stale answer', async () => {
  copyFileSync('test/fixtures/state-v1-sketch.bin', path('ahead'));
  await expect(followLog(history(100), path('ahead'))).rejects.toMatchObject({
    code: 'KAFKA_OFFSET_GONE',
  });
});

test('a graph does not change under a check, and the next one has the new events', async () => {
  const log = history(10);
  const follower = await followLog(log);
  await follower.caughtUp();
  const before = follower.graph();
  log.append({ source: 'new', target: 'newer', sign: 1 });
  await follower.caughtUp();
  expect(follower.graph().edgeCount - before.edgeCount).toBe(1);
  await follower.close();
});
