import { GraphsondeError } from '../core/errors.js';
import { TaskQueue } from '../core/waiting.js';
import type { ByteCache } from './cache.js';
import type { Meter, Resource } from './meter.js';

type Id = number | string;

/** One kind of query to a store. */
interface Backend<Key, Value> {
  readonly method: string;
  readonly resource: Resource;
  idOf(key: Key): Id;
  /** How many of a batch's keys may go in the next request, if not always all. */
  admit?(keys: readonly Key[]): Promise<number>;
  fetch(keys: readonly Key[], signal: AbortSignal): Promise<readonly Value[]>;
  /** Called for each value that comes from the store. */
  record?(value: Value): void;
  bytesOf(value: Value): number;
}

/**
 * Batches, caches and budgets one kind of query. Loads take turns, so a run has at most one
 * request at the store, and a key that is wanted again while in flight is not sent twice.
 */
export class Loader<Key, Value> {
  /** The keys of each load that is under way, and its answers. */
  private readonly inFlight = new Map<Map<Id, Key>, Promise<Map<Id, Value>>>();
  private readonly queue = new TaskQueue();

  constructor(
    private readonly backend: Backend<Key, Value>,
    private readonly meter: Meter,
    private readonly cache: ByteCache,
    private readonly batchSize: number,
  ) {}

  async load(keys: readonly Key[]): Promise<Value[]> {
    const { backend, cache, meter } = this;
    meter.checkClock();
    const inFlight = [...this.inFlight];
    const missing = new Map<Id, Key>();
    const awaited = new Set<Promise<Map<Id, Value>>>();
    let hits = 0;
    const cached = keys.map((key) => {
      const id = backend.idOf(key);
      const value = cache.get(id) as Value | undefined;
      if (value !== undefined) {
        hits++;
      } else {
        const pending = inFlight.find(([sent]) => sent.has(id));
        if (pending) awaited.add(pending[1]);
        else missing.set(id, key);
      }
      return value;
    });
    meter.countCacheHits(hits);
    if (missing.size > 0) awaited.add(this.enqueue(missing));
    for (const found of await Promise.all(awaited)) {
      cached.forEach((value, index) => {
        if (value === undefined) cached[index] = found.get(backend.idOf(keys[index]!));
      });
    }
    return cached as Value[];
  }

  private enqueue(missing: Map<Id, Key>): Promise<Map<Id, Value>> {
    this.meter.reserve(this.backend.resource, missing.size);
    const pending = this.queue.run(() => this.fetchAll(missing));
    this.inFlight.set(missing, pending);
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
      for (let from = 0; from < keys.length;) {
        const batch = keys.slice(from, from + size);
        if (backend.admit) batch.length = await backend.admit(batch);
        const values = await this.fetchBatch(batch);
        values.forEach((value, index) => {
          backend.record?.(value);
          found.set(ids[from + index]!, value);
          this.cache.add(ids[from + index]!, value, backend.bytesOf(value));
        });
        from += values.length;
        reserved -= values.length;
        // An empty slot is no vertex, so it costs no lookup.
        const used = values.filter((value) => value !== null).length;
        meter.settle(backend.resource, values.length, used);
      }
      return found;
    } finally {
      this.inFlight.delete(missing);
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
