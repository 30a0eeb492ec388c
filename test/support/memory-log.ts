import { resolveStream } from '../../src/streaming/options.js';
import { readOnce } from '../../src/streaming/read-once.js';
import { edgesOf } from './files.js';
import { askOracle } from './signed.js';

const bytesOf = (value) =>
  value === null || value === undefined || Buffer.isBuffer(value)
    ? (value ?? null)
    : Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));

/** A log in memory, for the logic of streams. Real brokers are in integration-tests/. */
export function memoryLog(partitions = 1, batchSize = 1000) {
  const stored = Array.from({ length: partitions }, () => []);
  let clock = 1_700_000_000_000;
  return {
    name: 'test',
    append(value, { key, partition = 0, timestamp = clock++, headers } = {}) {
      const offset = String(stored[partition].length);
      stored[partition].push({
        offset,
        timestamp: String(timestamp),
        key: bytesOf(key),
        value: bytesOf(value),
        headers,
      });
      return this;
    },
    ranges: async () => stored.map(({ length }) => ({ low: 0, high: length })),
    fetch: async (partition, { low, high }) => {
      const next = Math.min(high, low + batchSize);
      return { messages: stored[partition].slice(low, next), next };
    },
  };
}

export function logOf(values, partitions = 1) {
  const log = memoryLog(partitions);
  values.forEach((value, index) => log.append(value, { partition: index % partitions }));
  return log;
}

export const openLog = (log, { read, start, ...options } = {}) =>
  readOnce(log, resolveStream({ signs: {}, ...options }), { read }, start);

/** Every edge as "a ~ b +" or "a ~ b -", sorted. */
export async function signedEdgesOf(oracle) {
  const signOf = askOracle(oracle);
  const edges = await edgesOf(oracle);
  return Promise.all(
    edges.map(async (edge) => `${edge} ${(await signOf(...edge.split(' ~ '))) > 0 ? '+' : '-'}`),
  );
}
