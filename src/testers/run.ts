import { GraphsondeError } from '../oracle/errors.js';
import { BudgetSpent, type Resource } from '../oracle/meter.js';
import { Metered } from '../oracle/metered.js';
import { streamsOf, type Streams } from '../oracle/random.js';
import { readWhole, type WholeGraph } from '../oracle/read-whole.js';
import type { NeighborOracle, VertexSet } from '../oracle/types.js';
import { invalidOption } from '../oracle/validate.js';
import { resolveSettings, type CheckOptions, type Settings } from './options.js';
import type { Result, Verdict, Witness } from './result.js';
import { counted, grouped } from './words.js';

export interface Conclusion {
  readonly verdict: Verdict;
  readonly reason: string;
  readonly witness?: Witness;
}

/** What a check takes over from the run that it is part of. */
interface Sharing<Source extends VertexSet> {
  readonly oracle: Metered<Source>;
  /** Whether a graph that has been read whole settles `auto` mode. */
  readonly reusesWhole: boolean;
}

/** One run of one check: its settings, its metered oracle, and the result's common fields. */
export class Run<Source extends VertexSet> {
  readonly settings: Settings;
  readonly oracle: Metered<Source>;
  readonly streams: Streams;
  readonly warnings: string[];
  mode: 'sampled' | 'exhaustive' = 'sampled';
  /** Known once the whole graph has been read. */
  edges: number | null;
  /** The tester's current guess at the whole run's queries, from which a budget is suggested. */
  likelyQueries = 0;
  private suggestedBudget: number | null = null;

  constructor(
    source: Source,
    private readonly options: CheckOptions,
    private readonly sharing?: Sharing<Source>,
  ) {
    this.settings = resolveSettings(options, source?.batchSize);
    if (typeof source?.vertexCount !== 'number') {
      throw new GraphsondeError(
        'INVALID_GRAPH',
        'The first argument must be an oracle: wrap the graph with fromGraphology or fromEdges, or await readGraph or openNeo4j.',
      );
    }
    if (source.vertexCount === 0) {
      throw new GraphsondeError('EMPTY_GRAPH', 'The graph has no vertices. Check the source.');
    }
    this.oracle = sharing?.oracle ?? new Metered(source, this.settings.metering);
    this.streams = streamsOf(this.settings.seed);
    this.warnings = [...(source.description?.warnings ?? [])];
    this.edges = source.edgeCount;
  }

  /**
   * A run for another check, with this one's seed, budget and cache. By default it works on the whole
   * graph if that has been read; without `reusesWhole` it chooses its mode as it would by itself.
   */
  part({ reusesWhole = true, oracle = this.oracle }: Partial<Sharing<Source>> = {}): Run<Source> {
    const options = { ...this.options, seed: this.settings.seed };
    return new Run(oracle.source, options, { oracle, reusesWhole });
  }

  /** The probability of a wrong verdict that the caller allows. */
  get risk(): number {
    return 1 - this.settings.confidence;
  }

  /** Runs `work`. A spent budget ends it as inconclusive, whatever it had found. */
  async conclude(work: () => Promise<Conclusion>): Promise<Conclusion> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
      return { verdict: 'inconclusive', reason: this.explain(error) };
    }
  }

  /** For what a result can do without: a spent budget gives nothing. */
  async ifAffordable<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof BudgetSpent) return undefined;
      throw error;
    }
  }

  result<Check extends string, Parameters, Estimates>(
    check: Check,
    { verdict, reason, witness }: Conclusion,
    parameters: Parameters,
    estimates: Estimates,
  ): Result<Check, Parameters, Estimates> {
    const { seed, confidence, metering } = this.settings;
    const { source } = this.oracle;
    const budget = metering.lookups === Infinity ? null : metering.lookups;
    return {
      schemaVersion: 1,
      check,
      verdict,
      reason,
      mode: source.sketch ? 'sampled' : this.mode,
      seed,
      parameters: {
        ...parameters,
        confidence,
        budget,
        ...(metering.edgesRead < Infinity && { edgeBudget: metering.edgesRead }),
      },
      graph: {
        vertices: source.vertexCount,
        edges: this.edges,
        ...(source.sketch && { sketch: source.sketch }),
      },
      estimates,
      witness: witness ?? null,
      suggestedBudget: this.suggestedBudget,
      cost: this.oracle.meter.cost,
      warnings: [...this.warnings, ...this.truncationWarning()],
    };
  }

  /** Whether to read every vertex, given how many lookups sampling would still take. */
  prefersWhole(lookups: number): boolean {
    const { meter, source, whole } = this.oracle;
    const { mode } = this.settings;
    if (mode !== 'auto') return mode === 'exhaustive';
    if (whole && this.sharing?.reusesWhole !== false) return true;
    const fits =
      source.vertexCount <= meter.remaining('lookups') &&
      2 * (source.edgeCount ?? 0) <= meter.remaining('edgesRead');
    return (fits || whole !== undefined) && source.vertexCount <= lookups;
  }

  /** Switches to exhaustive mode, unless the budget cannot pay for it. */
  beginWhole(resource: Resource, queries: number): void {
    this.mode = 'exhaustive';
    this.likelyQueries = this.oracle.meter.cost[resource] + queries;
    this.oracle.meter.require(resource, queries);
  }

  async readWhole(this: Run<NeighborOracle>): Promise<WholeGraph> {
    const { oracle } = this;
    this.beginWhole('lookups', oracle.whole ? 0 : oracle.source.vertexCount);
    const whole = (oracle.whole ??= await readWhole(oracle));
    this.edges = whole.targets.length / 2;
    return whole;
  }

  noEdges(): GraphsondeError {
    const read = counted(this.oracle.meter.cost.lookups, 'vertex', 'vertices');
    return new GraphsondeError(
      'EMPTY_GRAPH',
      `None of the ${read} that were read has an edge. Check the source and its filters: a label must hold at both ends of an edge.`,
    );
  }

  /** For calls that give no result to be inconclusive in: a spent budget is an error. */
  async orThrow<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof BudgetSpent
        ? new GraphsondeError('BUDGET_SPENT', this.explain(error))
        : error;
    }
  }

  /** For the checks that walk: a sketch has too few of each vertex's edges. */
  refuseSketch(): void {
    if (this.oracle.source.sketch) {
      throw invalidOption(
        'A sketch only answers balance and factions. Read the stream as a snapshot, or by replay.',
      );
    }
  }

  private truncationWarning(): string[] {
    const { size } = this.oracle.truncated;
    if (size === 0) return [];
    return [
      `${counted(size, 'vertex has', 'vertices have')} more neighbours than the per-vertex cap. Only the first in storage order were read, so the estimate leans towards those: a hub that joins clusters may look like part of one, and triangles at a hub are undercounted.`,
    ];
  }

  private explain({ resource, needed }: BudgetSpent): string {
    const { metering } = this.settings;
    if (resource === 'time') {
      const fix = metering.rate < Infinity ? 'the timeout or the rate' : 'the timeout';
      return `The time limit of ${metering.timeoutMs / 1000} s was too short to reach an answer; raise ${fix}.`;
    }
    if (resource === 'work')
      return 'It was cut short, as it would take long; run it by itself for an answer.';
    if (resource === 'edgesRead') {
      return `An edge budget of ${grouped(metering.edgesRead)} is too small to tell; raise it to at least ${grouped(needed)}, and likely more.`;
    }
    const likely =
      this.mode === 'exhaustive'
        ? Math.max(this.likelyQueries, needed)
        : Math.max(this.likelyQueries, 1.5 * needed);
    const unit = 10 ** Math.max(0, Math.floor(Math.log10(likely)) - 1);
    this.suggestedBudget = Math.ceil(likely / unit) * unit;
    const budget =
      resource === 'lookups'
        ? counted(metering.lookups, 'lookup')
        : counted(metering.pairQueries, 'pair query', 'pair queries');
    return `A budget of ${budget} is too small to tell; about ${grouped(this.suggestedBudget)} would likely settle it.`;
  }
}
