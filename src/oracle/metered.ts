import { GraphsondeError } from '../core/errors.js';
import { ByteCache } from './cache.js';
import { hasNeighbors } from './capabilities.js';
import { EdgeBudget } from './edge-budget.js';
import { Loader } from './loader.js';
import { Meter, type Limits } from './meter.js';
import type { WholeGraph } from './read-whole.js';
import type {
  EdgeSlots,
  Neighborhood,
  NeighborOracle,
  PropertyValue,
  RequestContext,
  Sign,
  SignedMatrixOracle,
  Slot,
  SlotPair,
  VertexSet,
} from './types.js';

export interface MeteringOptions extends Limits {
  readonly cacheBytes: number;
  readonly batchSize: number;
}

/** The only way in which a tester reaches a store: batched, cached, budgeted and counted. */
export class Metered<Source extends VertexSet = NeighborOracle> {
  /** The vertices whose lists the adapter cut short. */
  readonly truncated = new Set<Slot>();
  /** The edges that adapters met and left out for having no sign. */
  readonly unsigned = new Set<string>();
  /** Set once edges have had to be drawn through vertices, although the store can normally draw them. */
  drewEdgesIndirectly = false;
  /** Once it has been read: for later steps, and for the checks that share this oracle. */
  whole: WholeGraph | undefined;
  private readonly cache: ByteCache;
  private edges: { readonly slots: EdgeSlots | undefined } | undefined;
  private neighborLoader: Loader<Slot, Neighborhood | null> | undefined;
  private signLoader: Loader<SlotPair, Sign> | undefined;

  /** Two views of one store can share a `meter`, and so a budget. */
  constructor(
    readonly source: Source,
    readonly options: MeteringOptions,
    readonly meter: Meter = new Meter(options),
  ) {
    this.cache = new ByteCache(options.cacheBytes);
  }

  neighbors(
    this: Metered<NeighborOracle>,
    slots: readonly Slot[],
  ): Promise<(Neighborhood | null)[]> {
    this.neighborLoader ??= this.createNeighborLoader();
    return this.neighborLoader.load(slots).then((lists) => {
      lists.forEach((list, index) => list?.truncated && this.truncated.add(slots[index]!));
      return lists;
    });
  }

  private createNeighborLoader(this: Metered<NeighborOracle>): Loader<Slot, Neighborhood | null> {
    const edges = new EdgeBudget(this.source, this.meter);
    return new Loader<Slot, Neighborhood | null>(
      {
        method: 'neighbors',
        resource: 'lookups',
        idOf: (slot) => slot,
        ...(this.options.edgesRead < Infinity && { admit: (slots) => edges.admit(slots) }),
        fetch: (keys, signal) => this.source.neighbors(keys, this.contextOf(signal)),
        record: (list) => edges.record(list?.neighbors.length ?? 0),
        bytesOf: (list) => bytesOf(list?.neighbors) + bytesOf(list?.signs) + bytesOf(list?.weights),
      },
      this.meter,
      this.cache,
      this.options.batchSize,
    );
  }

  signs(this: Metered<SignedMatrixOracle>, pairs: readonly SlotPair[]): Promise<Sign[]> {
    this.signLoader ??= new Loader<SlotPair, Sign>(
      {
        method: 'signs',
        resource: 'pairQueries',
        idOf: ([a, b]) => (a < b ? `${a} ${b}` : `${b} ${a}`),
        fetch: (keys, signal) => this.source.signs(keys, this.contextOf(signal)),
        bytesOf: () => 0,
      },
      this.meter,
      this.cache,
      this.options.batchSize,
    );
    return this.signLoader.load(pairs);
  }

  async edgeSlots(): Promise<EdgeSlots | undefined> {
    const { source } = this;
    this.edges ??= {
      slots:
        hasNeighbors(source) && source.edgeSlots
          ? await this.meter.send(0, (signal) => source.edgeSlots!({ signal }))
          : undefined,
    };
    return this.edges.slots;
  }

  /** Reads no neighbours, so it counts round trips and keeps the rate, but spends no budget. */
  edgesAt(edges: EdgeSlots, slots: readonly number[]): Promise<(SlotPair | null)[]> {
    return this.inBatches(slots, (batch, context) => edges.at(batch, context));
  }

  /** Like `edgesAt`, it spends no budget. The source must have `degreeBounds`. */
  degreeBounds(this: Metered<NeighborOracle>, slots: readonly Slot[]): Promise<number[]> {
    return this.inBatches(slots, (batch, context) => this.source.degreeBounds!(batch, context));
  }

  /** Like `edgesAt`, it spends no budget. */
  names(slots: readonly Slot[], forDisplay: boolean = false): Promise<(string | null)[]> {
    return this.inBatches(slots, (batch, context) =>
      this.source.namesOf(batch, { ...context, forDisplay }),
    );
  }

  /** Names for a report, in which no vertex goes without one. */
  async displayNames(slots: readonly Slot[]): Promise<string[]> {
    return (await this.names(slots, true)).map((name) => name ?? '(deleted)');
  }

  /** Like `edgesAt`, it spends no budget. The source must have `propertiesOf`. */
  properties(
    slots: readonly Slot[],
    properties: readonly string[],
  ): Promise<(readonly PropertyValue[])[]> {
    return this.inBatches(slots, (batch, context) =>
      this.source.propertiesOf!(batch, properties, context),
    );
  }

  /** The slots of users' names. One that the graph lacks is an error. */
  async slots(names: readonly string[]): Promise<Slot[]> {
    const slots = await this.findSlots(names);
    if (!slots.includes(null)) return slots as Slot[];
    const unknown = names.filter((_, index) => slots[index] === null);
    const more = unknown.length > 1 ? `, nor ${unknown.length - 1} more of those given` : '';
    throw new GraphsondeError(
      'UNKNOWN_VERTEX',
      `The graph has no vertex ${JSON.stringify(unknown[0])}${more}. Names are exact text; in Neo4j they are node ids unless --id-property is given.`,
    );
  }

  findSlots(names: readonly string[]): Promise<(Slot | null)[]> {
    return this.inBatches(names, (batch, context) => this.source.slotsOf(batch, context));
  }

  private async inBatches<Key, Value>(
    keys: readonly Key[],
    fetch: (batch: readonly Key[], context: RequestContext) => Promise<Value[]>,
  ): Promise<Value[]> {
    const size = Math.min(this.options.batchSize, this.meter.largestBurst);
    const answers: Value[][] = [];
    for (let from = 0; from < keys.length; from += size) {
      const batch = keys.slice(from, from + size);
      answers.push(await this.meter.send(batch.length, (signal) => fetch(batch, { signal })));
    }
    return answers.flat() as Value[];
  }

  private contextOf(signal: AbortSignal): RequestContext {
    return { signal, onUnsigned: (edge) => this.unsigned.add(edge) };
  }
}

function bytesOf(values: ArrayLike<number> | undefined): number {
  return ArrayBuffer.isView(values) ? values.byteLength : 8 * (values?.length ?? 0);
}
