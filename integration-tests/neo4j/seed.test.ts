import { expect, test } from 'vitest';
import { neo4jSeed } from '../../src/adapters/neo4j/seed.js';
import { resolveStream } from '../../src/streaming/options.js';
import { capture, streams } from '../../test/support/envelopes.js';
import { range } from '../../test/support/exact.js';
import { logOf, openLog, signedEdgesOf } from '../../test/support/memory-log.js';
import { cypher, server, storeProperties } from '../support/database.js';

test("a database seeds a stream of its own changes, or of another producer's", async () => {
  const rates = (source, target, sign) => ({ source, target, sign, type: 'RATES' });
  await storeProperties({
    nodes: [
      ...range(4).map((name) => ({ labels: ['User'], name })),
      { labels: ['Bot'], name: 'bot' },
    ],
    // More than one page of ids, with the edges that count at both ends of them.
    edges: [
      rates(0, 1, 1),
      rates(1, 2, 1),
      ...range(12_000).map(() => ({ source: 0, target: 3, type: 'VIEWS' })),
      rates(1, 2, -3),
      rates(2, 3, 1),
      rates(0, 'bot', 1),
    ],
  });
  const [{ id, number }] = await cypher(
    'MATCH ()-[r {sign: -3}]->() RETURN elementId(r) AS id, toString(id(r)) AS number',
  );
  const captured = capture('DELETE', 0, 1, 2, { before: -3 });
  captured.event.elementId = id;
  const streamed = streams('deleted', number, '1', '2');
  for (const end of ['start', 'end'])
    Object.assign(streamed.payload[end], {
      labels: ['User'],
      ids: { name: streamed.payload[end].id },
    });

  const options = { label: 'User', types: ['RATES'], idProperty: 'name' };
  const start = neo4jSeed(server, resolveStream({ signs: {}, ...options }));
  for (const [events, expected] of [
    [[], ['0 ~ 1 +', '1 ~ 2 -', '2 ~ 3 +']],
    [[captured], ['0 ~ 1 +', '1 ~ 2 +', '2 ~ 3 +']],
    [[streamed], ['0 ~ 1 +', '1 ~ 2 +', '2 ~ 3 +']],
    [[{ source: 1, target: 2, op: 'delete' }], ['0 ~ 1 +', '2 ~ 3 +']],
  ]) {
    const graph = await openLog(logOf(events), { ...options, start });
    expect([await signedEdgesOf(graph), graph.description.warnings]).toEqual([expected, []]);
  }
});
