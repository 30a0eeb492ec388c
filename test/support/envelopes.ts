import { once } from 'node:events';
import { createServer } from 'node:http';
import avro from 'avsc';

const state = (sign, wrap) =>
  sign === undefined ? null : { properties: sign === null ? {} : { sign: wrap(sign) } };

/** An event of the Neo4j connector's change data capture. A sign of null is one that is left out. */
export function capture(
  operation,
  id,
  start,
  end,
  { before, after, txId = 1, seq = 0, type = 'RATES', wrapped = true } = {},
) {
  const wrap = (value) =>
    wrapped
      ? {
          type: typeof value === 'string' ? 'S' : 'I64',
          B: null,
          [typeof value === 'string' ? 'S' : 'I64']: value,
        }
      : value;
  const node = (name) => ({
    elementId: `4:db:${name}`,
    labels: ['User'],
    keys: { User: [{ name: wrap(name) }] },
  });
  return {
    id: `change-${txId}-${seq}`,
    txId,
    seq,
    metadata: { captureMode: 'DIFF' },
    event: {
      elementId: `5:db:${id}`,
      eventType: wrapped ? 'RELATIONSHIP' : 'r',
      operation: wrapped ? operation : operation[0].toLowerCase(),
      type,
      start: node(start),
      end: node(end),
      state: { before: state(before, wrap), after: state(after, wrap) },
    },
  };
}

export const streams = (operation, id, start, end, sign) => ({
  meta: { operation, timestamp: 1, txId: 1 },
  payload: {
    type: 'relationship',
    id,
    label: 'RATES',
    start: { id: start },
    end: { id: end },
    after: state(sign, Number),
  },
  schema: { properties: {} },
});

export const debezium = (op, before, after, lsn) => ({
  op,
  before,
  after,
  source: { connector: 'postgresql', lsn },
  ts_ms: 1,
});

export const connect = (payload) => ({ schema: { type: 'struct' }, payload });

export const RATING_SCHEMA = {
  type: 'record',
  name: 'Rating',
  fields: [
    { name: 'source', type: 'long' },
    { name: 'target', type: ['null', 'string', 'long'] },
    { name: 'sign', type: ['null', 'int'] },
  ],
};

export function framed(id, body) {
  return Buffer.concat([Buffer.from([0, 0, 0, 0, id]), body]);
}

export const avroRating = (id, source, target, sign) =>
  framed(id, avro.Type.forSchema(RATING_SCHEMA).toBuffer({ source, target, sign }));

/** A stand-in for a schema registry's read routes, on loopback, that wants user:secret. */
export async function serveSchemas(routes) {
  const server = createServer((request, response) => {
    const allowed = request.headers.authorization === `Basic ${btoa('user:secret')}`;
    response.statusCode = !allowed ? 401 : routes[request.url] ? 200 : 404;
    const body = routes[request.url] ?? {};
    response.end(typeof body === 'string' ? body : JSON.stringify(body));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://user:secret@127.0.0.1:${server.address().port}`,
    close: () => server.close(),
  };
}
