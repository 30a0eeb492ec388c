import { GraphsondeError, ifPossible } from '../core/errors.js';
import { fieldsOf } from '../io/json.js';
import type { Decoder } from './decode/decoder.js';
import { rowKeyOf } from './decode/keys.js';
import { BadMessage } from './events.js';
import type { Fold } from './fold.js';
import { batchesOf, type Log, type Range } from './log.js';
import { SEED_PARTITION } from './state/edge-table.js';
import { hashName } from './state/tombstones.js';

/** The edges that a stream starts from, as records like its own. */
export interface Seed {
  /** When they were read from their source, at the latest. */
  readonly takenAt: number;
  /** `identity` is that of the stream's events, as in `EdgeEvent`, if it has any yet. */
  records(identity: string | undefined, signal?: AbortSignal): AsyncIterable<readonly unknown[]>;
}

/** Fills an empty fold. The log's first event shows how the rows must be identified for later ones to find them. */
export async function sow(
  fold: Fold,
  seed: Seed,
  log: Log,
  ranges: readonly Range[],
  signal?: AbortSignal,
): Promise<void> {
  const { store, decoder, settings } = fold;
  const wanted = await identityIn(decoder, log, ranges, signal);
  const columns = wanted?.startsWith('key:') ? wanted.slice(4).split(',') : undefined;
  let [rows, identity] = [0, wanted ?? 'ends'];
  const add = (record: unknown): void => {
    const row = fieldsOf(record);
    const keyed =
      columns?.every((name) => name in row) &&
      rowKeyOf(Object.fromEntries(columns.map((name) => [name, row[name]])));
    const key = keyed ? { ...keyed, declared: true } : undefined;
    // Events without ids could not find a row that had one.
    const usable = wanted === 'ends' && 'id' in row ? { ...row, id: undefined } : record;
    const event = decoder.interpreter.interpret(usable, { message: { key: null }, key, notes: {} });
    if (typeof event === 'string' || event.kind !== 'edge' || Number.isNaN(event.value)) return;
    if (settings.windowMs && event.time === undefined)
      throw new BadMessage('has no time, which --window needs');
    // A plain key is met by an id field, and Neo4j's ids by rows that look like its newer connector's.
    identity =
      event.id !== undefined && (wanted === 'key' || wanted === 'neo4j-streams')
        ? wanted
        : event.identity;
    const name = key?.id ?? event.id;
    const time = Math.floor((event.time ?? 0) / 1000);
    store.add(event, {
      partition: SEED_PARTITION,
      rank: 0,
      time,
      key: name === undefined ? 0 : hashName(name),
      matched: true,
    });
  };
  for await (const batch of seed.records(wanted, signal)) {
    try {
      for (const record of batch) {
        rows++;
        add(record);
      }
    } catch (error) {
      if (!(error instanceof BadMessage)) throw error;
      throw new GraphsondeError('INVALID_GRAPH', `Row ${rows} of --start-from ${error.reason}.`);
    }
    store.tidy(0);
  }
  fold.seeded = { identity, rows, takenAt: seed.takenAt };
}

async function identityIn(
  decoder: Decoder,
  log: Log,
  ranges: readonly Range[],
  signal?: AbortSignal,
): Promise<string | undefined> {
  let found: string | undefined;
  for (const [partition, range] of ranges.entries()) {
    for await (const { messages } of batchesOf(log, partition, range, signal)) {
      await decoder.prepare(messages);
      for (const message of messages) {
        const key = decoder.keyOf(message);
        const event = ifPossible(() => decoder.decode(message, key, {}));
        if (typeof event === 'object' && event.kind === 'edge') return event.identity;
        if (event === 'tombstone' && key?.columns)
          found ??= `key:${Object.keys(key.columns).sort().join()}`;
      }
    }
  }
  return found;
}
