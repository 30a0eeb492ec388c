import { GraphsondeError } from '../core/errors.js';
import { streamsOf, type Streams } from '../core/random.js';
import { invalidOption } from '../core/validate.js';
import { counted } from '../core/words.js';
import { BudgetSpent, type Resource } from '../oracle/meter.js';
import { Metered } from '../oracle/metered.js';
import { readWhole, type WholeGraph } from '../oracle/read-whole.js';
import type { NeighborOracle, VertexSet } from '../oracle/types.js';
import { cannotWeigh } from '../oracle/weight-reader.js';
import { resolveSettings, type CheckOptions, type Settings } from './options.js';
import type { Result, Verdict, Witness } from './result.js';
import { explainSpent } from './spent-budget.js';
import type { Stage } from './stage.js';

export interface Conclusion {
  readonly verdict: Verdict;
  readonly reason: string;
  readonly witness?: Witness;
}

/** What a stage had found when it ended, with its answer or with the limit that stopped it. */
export type Outcome<Answer, Found> = { readonly found: Found } & (
  { readonly answer: Answer; readonly spent?: undefined } | { readonly spent: BudgetSpent }
);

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
  private readonly noted: string[];
  private currentMode: 'sampled' | 'exhaustive' = 'sampled';
  private edgeCount: number | null;
  /** The latest forecast of the whole run's queries, from which a budget is suggested. */
  private likelyQueries = 0;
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
    this.noted = [...(source.description?.warnings ?? [])];
    this.edgeCount = source.edgeCount;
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

  get mode(): 'sampled' | 'exhaustive' {
    return this.currentMode;
  }

  /** Known once the whole graph has been read, if not before. */
  get edges(): number | null {
    return this.edgeCount;
  }

  /** The source's, and those that stages have yielded. */
  get warnings(): readonly string[] {
    return this.noted;
  }

  /** Narrows the run's type to what its source can do. */
  sourceIs<Able extends VertexSet>(
    guard: (source: VertexSet) => source is Able,
  ): this is Run<Source & Able> {
    return guard(this.oracle.source);
  }

  /** Runs a stage until it ends or a budget is spent, and adds what it finds to `initial`. */
  async follow<Answer, Found extends object>(
    initial: Found,
    stage: Stage<Answer, NoInfer<Found>>,
  ): Promise<Outcome<Answer, Found>> {
    let found = initial;
    try {
      for (;;) {
        const { done, value } = await stage.next();
        if (done) return { found, answer: value };
        found = { ...found, ...value.found };
        this.likelyQueries = value.likelyQueries ?? this.likelyQueries;
        this.currentMode = value.mode ?? this.currentMode;
        if (value.warning) this.noted.push(value.warning);
      }
    } catch (error) {
      if (error instanceof BudgetSpent) return { found, spent: error };
      throw error;
    }
  }

  /** Runs a check's last stage. A spent budget makes it inconclusive, whatever it had found. */
  async conclude<Found extends object>(
    initial: Found,
    stage: Stage<Conclusion, NoInfer<Found>>,
  ): Promise<{ conclusion: Conclusion; found: Found }> {
    const outcome = await this.follow(initial, stage);
    return {
      conclusion: outcome.spent ? this.inconclusive(outcome.spent) : outcome.answer,
      found: outcome.found,
    };
  }

  /** Runs a stage for its answer alone. A spent budget is thrown on. */
  async complete<Answer>(stage: Stage<Answer, object>): Promise<Answer> {
    const outcome = await this.follow({}, stage);
    if (outcome.spent) throw outcome.spent;
    return outcome.answer;
  }

  inconclusive(spent: BudgetSpent): Conclusion {
    return { verdict: 'inconclusive', reason: this.explain(spent) };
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
    warnings: readonly string[] = [],
  ): Result<Check, Parameters, Estimates> {
    const { seed, confidence, metering } = this.settings;
    const { source } = this.oracle;
    const exactCount = source.vertexCountIsEstimate ? this.oracle.whole?.slots.length : undefined;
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
        vertices: exactCount ?? source.vertexCount,
        ...(source.vertexCountIsEstimate &&
          exactCount === undefined && { verticesEstimated: true }),
        edges: this.edges,
        ...(source.weights && { weight: source.weights.name }),
        ...(source.sketch && { sketch: source.sketch }),
      },
      estimates,
      witness: witness ?? null,
      suggestedBudget: this.suggestedBudget,
      cost: this.oracle.meter.cost,
      warnings: [
        ...this.noted,
        ...warnings,
        ...(source.laterWarnings?.() ?? []),
        ...this.fallbackWarning(),
        ...this.truncationWarning(),
      ],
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
    this.currentMode = 'exhaustive';
    this.likelyQueries = this.oracle.meter.cost[resource] + queries;
    this.oracle.meter.require(resource, queries);
  }

  async readWhole(this: Run<NeighborOracle>): Promise<WholeGraph> {
    const { oracle } = this;
    this.beginWhole('lookups', oracle.whole ? 0 : oracle.source.vertexCount);
    const whole = (oracle.whole ??= await readWhole(oracle));
    this.edgeCount = whole.targets.length / 2;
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

  /** For the checks that count every edge alike. */
  refuseWeights(what: string): void {
    if (this.oracle.source.weights?.asked) throw cannotWeigh(what);
  }

  private fallbackWarning(): string[] {
    if (!this.oracle.drewEdgesIndirectly) return [];
    return [
      'Too few relationship ids belong to this graph to draw edges directly, or their lookup index is missing. They were reached through vertices, which gives wider intervals.',
    ];
  }

  private truncationWarning(): string[] {
    const { size } = this.oracle.truncated;
    if (size === 0) return [];
    return [
      `${counted(size, 'vertex has', 'vertices have')} more neighbours than the per-vertex cap. Only the first in storage order were read, so the estimate leans towards those: a hub that joins clusters may look like part of one, and triangles at a hub are undercounted. In Neo4j, --max-degree raises the cap, and --drop-hubs leaves such vertices out.`,
    ];
  }

  private explain(spent: BudgetSpent): string {
    const { reason, suggestedBudget } = explainSpent(
      spent,
      this.settings.metering,
      this.mode,
      this.likelyQueries,
    );
    this.suggestedBudget = suggestedBudget ?? this.suggestedBudget;
    return reason;
  }
}
