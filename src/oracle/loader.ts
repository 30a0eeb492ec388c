import type { ByteCache } from './cache.js';
import { GraphsondeError } from './errors.js';
import type { Meter, Resource } from './meter.js';

type Id = number | string;

/** One kind of query to a store. */
export interface Backend<Key, Value> {
  readonly method: string;
  readonly resource: Resource;
  idOf(key: Key): Id;
  fetch(keys: readonly Key[], signal: AbortSignal): Promise<readonly Value[]>;
  bytesOf(value: Value): number;
}

/**
 * Batches, caches and budgets one kind of query. Loads take turns, so a run has at most one
 * request at the store, and a key that is wanted again while in flight is not sent twice.
 */
export class Loader<Key, Value> {
  private readonly inFlight = new Map<Id, Promise<Map<Id, Value>>>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly backend: Backend<Key, Value>,
    private readonly meter: Meter,
    private readonly cache: ByteCache,
    private readonly batchSize: number,
  ) {}

  async load(keys: readonly Key[]): Promise<Value[]> {
    this.meter.checkClock();
    const ids = keys.map((key) => this.backend.idOf(key));
    const cached = new Map<Id, Value>();
    const missing = new Map<Id, Key>();
    const awaited = new Set<Promise<Map<Id, Value>>>();
    ids.forEach((id, index) => {
      if (cached.has(id) || missing.has(id)) return;
      const value = this.cache.get(id) as Value | undefined;
      const pending = this.inFlight.get(id);
      if (value !== undefined) cached.set(id, value);
      else if (pending) awaited.add(pending);
      else missing.set(id, keys[index]!);
    });
    this.meter.countCacheHits(cached.size);
    if (missing.size > 0) awaited.add(this.enqueue(missing));
    const sources = [...(await Promise.all(awaited)), cached];
    return ids.map((id) => sources.find((source) => source.has(id))!.get(id) as Value);
  }

  private enqueue(missing: Map<Id, Key>): Promise<Map<Id, Value>> {
    this.meter.reserve(this.backend.resource, missing.size);
    const pending = this.queue.then(() => this.fetchAll(missing));
    this.queue = pending.catch(() => undefined);
    for (const id of missing.keys()) this.inFlight.set(id, pending);
    return pending;
  }

  private async fetchAll(missing: Map<Id, Key>): Promise<Map<Id, Value>> {
    const { backend, meter } = this;
    const ids = [...missing.keys()];
    const keys = [...missing.values()];
    const size = Math.min(this.batchSize, meter.largestBurst);
    const found = new Map<Id, Value>();
    let reserved = keys.length;
    try {
      for (let from = 0; from < keys.length; from += size) {
        const values = await this.fetchBatch(keys.slice(from, from + size));
        values.forEach((value, index) => {
          found.set(ids[from + index]!, value);
          this.cache.add(ids[from + index]!, value, backend.bytesOf(value));
        });
        reserved -= values.length;
        // An empty slot is no vertex, so it costs no lookup.
        const used = values.filter((value) => value !== null).length;
        meter.settle(backend.resource, values.length, used);
      }
      return found;
    } finally {
      for (const id of ids) this.inFlight.delete(id);
      if (reserved > 0) meter.settle(backend.resource, reserved, 0);
    }
  }

  private async fetchBatch(keys: readonly Key[]): Promise<readonly Value[]> {
    const values = await this.meter.send(keys.length, (signal) => this.backend.fetch(keys, signal));
    if (values?.length !== keys.length || values.includes(undefined as Value)) {
      throw new GraphsondeError(
        'ADAPTER_CONTRACT',
        `The oracle's ${this.backend.method}() must give one answer for each of the ${keys.length} ` +
          'keys, in order and none undefined. Run graphsonde/contract against the adapter.',
      );
    }
    return values;
  }
}
