import { mean } from 'simple-statistics';
import { EdgeSampler, type SampledEdge } from '../../../oracle/edge-sampler.js';
import { BudgetSpent } from '../../../oracle/meter.js';
import type { NeighborOracle } from '../../../oracle/types.js';
import type { Run } from '../../run.js';
import type { Stage } from '../../stage.js';
import { TRIANGLE_SHARE } from '../../tuning.js';
import type { Findings, Judgement, SignedTest, SlotWitness } from '../findings.js';
import { noSignedEdge } from '../no-signs.js';
import { forbiddenTypes, type Question } from '../question.js';
import { searchCycles, searchLookups } from './cycle-search.js';
import type { CycleTally } from './cycle-tally.js';
import { EdgeCensus, signTo } from './edge-census.js';
import { observeWhole } from './exhaustive.js';
import { FourCycleTally } from './four-cycles.js';

const FIRST_EDGES = 256;
/** Sampling goes on until the share is known this well, even when the verdict is clear. */
const PRECISION = 0.02;
/** The most draws that are made to narrow the interval, and the most to reach a verdict. */
const DRAWS_FOR_PRECISION = 16_384;
const DRAWS_FOR_VERDICT = 131_072;
/** It gives up on triangles when this many edges lie in none. */
const DRAWS_WITHOUT_TRIANGLE = 1024;
/** The most looks at the share, as the sample doubles. They divide the risk of a wrong verdict. */
const LOOKS = Math.log2(DRAWS_FOR_VERDICT / FIRST_EDGES) + 1;
/** Edges whose lists are held at once. */
const EDGES_PER_ROUND = 2048;
/** What sampling typically takes to reach `PRECISION`, with room to spare. */
const TYPICAL_LOOKUPS = 10_000;

/** The model in which only observed edges count. */
export function observe(run: Run<NeighborOracle>, question: Question): SignedTest {
  // Whether camps can be merged down to three or more shows only in the whole graph.
  const needsWhole = question.camps > 2 && question.camps < Infinity;
  if (run.prefersWhole(needsWhole ? Infinity : TYPICAL_LOOKUPS)) return observeWhole(run, question);
  return new EdgeSampling(run, question).judge();
}

class EdgeSampling {
  private readonly sampler: EdgeSampler;
  private readonly census: EdgeCensus;
  private readonly forbidden: number[];
  /** The first edges drawn, around which cycles are looked for. */
  private readonly seeds: SampledEdge[] = [];
  private readonly seedCount: number;
  /** Set once they stand in for triangles. */
  private fourCycles: FourCycleTally | undefined;
  private draws = 0;
  private witness: SlotWitness | undefined;

  constructor(
    private readonly run: Run<NeighborOracle>,
    private readonly question: Question,
  ) {
    this.sampler = new EdgeSampler(run.oracle, run.streams);
    this.census = new EdgeCensus(run.risk);
    this.forbidden = forbiddenTypes(question.camps);
    this.seedCount = Math.ceil(Math.log(run.risk) / Math.log(1 - question.epsilon));
  }

  async *judge(): SignedTest {
    yield { found: { census: this.census }, likelyQueries: TYPICAL_LOOKUPS };
    yield* this.drawUpTo(Math.max(FIRST_EDGES, this.seedCount));
    while (this.seeds.length < this.seedCount && this.draws < DRAWS_FOR_PRECISION)
      yield* this.drawUpTo(2 * this.draws);
    if (this.census.edgeCount === 0) throw noSignedEdge();
    return yield* this.question.tolerance === 0 ? this.findWitness() : this.weighShare();
  }

  private async *findWitness(): SignedTest {
    const { run, question } = this;
    if (!this.witness) {
      if (run.prefersWhole(this.searchLookups())) return yield* observeWhole(run, question);
      yield* this.searchCycles();
    }
    while (this.draws < DRAWS_FOR_PRECISION && !this.precise())
      yield* this.drawUpTo(2 * this.draws);
    return this.witness ? { verdict: 'reject', basis: 'witness' } : this.withoutWitness();
  }

  private async *weighShare(): SignedTest {
    const { run, question } = this;
    for (;;) {
      if (this.tally.evidence === 0 && this.precise()) {
        if (question.camps === 2) yield* this.turnToFourCycles();
        if (this.tally.evidence < TRIANGLE_SHARE.fewEdges) {
          yield* this.searchCycles();
          if (!this.witness && !this.tally.shareOf(this.forbidden)?.value)
            return this.withoutWitness();
          if (this.tally.evidence === 0) return { verdict: 'inconclusive', basis: 'no-triangles' };
        }
      }
      const early = this.compare(run.risk / 2 / LOOKS);
      if (
        early.verdict !== 'inconclusive' &&
        (this.precise() || this.draws >= DRAWS_FOR_PRECISION)
      ) {
        this.tally.boundRisk = run.risk / 2 / LOOKS;
        return early;
      }
      if (this.draws >= DRAWS_FOR_VERDICT) return this.compare(run.risk / 2);
      if (run.prefersWhole(2 * this.draws)) return yield* observeWhole(run, question);
      try {
        yield* this.drawUpTo(2 * this.draws);
      } catch (error) {
        // The sample that the budget did pay for is a fair one, and may be decisive.
        const last = this.compare(run.risk / 2);
        if (
          error instanceof BudgetSpent &&
          error.resource !== 'time' &&
          last.verdict !== 'inconclusive'
        )
          return last;
        yield { likelyQueries: this.lookupsToDecide() };
        throw error;
      }
    }
  }

  private async *turnToFourCycles(): Stage<void, Findings> {
    this.fourCycles = new FourCycleTally(this.run.risk);
    yield { found: { fourCycles: this.fourCycles } };
    this.draws = 0;
    yield* this.drawUpTo(DRAWS_WITHOUT_TRIANGLE);
  }

  /** The cycles that the tolerance is a share of. */
  private get tally(): CycleTally {
    return this.fourCycles ?? this.census;
  }

  private compare(risk: number): Judgement {
    return this.tally.compare(this.forbidden, this.question.tolerance, risk);
  }

  private withoutWitness(): Judgement {
    const enough = this.seeds.length === this.seedCount;
    return { verdict: enough ? 'accept' : 'inconclusive', basis: 'no-witness' };
  }

  private precise(): boolean {
    const share = this.tally.shareOf(this.forbidden);
    if (!share) return this.draws >= DRAWS_WITHOUT_TRIANGLE;
    return (
      this.tally.evidence >= TRIANGLE_SHARE.leastEvidence && share.high - share.low <= 2 * PRECISION
    );
  }

  /** An interval narrows with the root of the sample; the whole graph settles anything. */
  private lookupsToDecide(): number {
    const { meter, source } = this.run.oracle;
    const share = this.tally.shareOf(this.forbidden);
    if (!share || this.tally.evidence < TRIANGLE_SHARE.leastEvidence) return TYPICAL_LOOKUPS;
    const factor = ((share.high - share.low) / (share.value - this.question.tolerance)) ** 2;
    return Math.min(factor * meter.cost.lookups, 2 * source.vertexCount);
  }

  private searchLookups(): number {
    const degree = mean(this.seeds.map(({ lists }) => lists[0].neighbors.length));
    return searchLookups(this.seedCount, this.run.oracle.source.vertexCount, degree);
  }

  private async *searchCycles(): Stage<void, Findings> {
    const { run } = this;
    run.oracle.meter.phase = 'looking for a cycle';
    yield { likelyQueries: TYPICAL_LOOKUPS + 2 * this.searchLookups() };
    this.witness = await searchCycles(
      run.oracle,
      this.seeds,
      this.question.camps,
      run.streams('cycles'),
    );
    yield { found: { witness: this.witness } };
  }

  /** Spends what is left of the budget on part of the draws before it gives up on the rest. */
  private async *drawUpTo(draws: number): Stage<void, Findings> {
    const { meter } = this.run.oracle;
    meter.phase = `sampling ${this.fourCycles ? 'four-cycles' : 'triangles'}`;
    const lookupsEach = this.fourCycles ? 4 : 2;
    while (this.draws < draws) {
      const affordable = Math.floor(meter.remaining('lookups') / lookupsEach);
      const wanted = Math.min(draws - this.draws, EDGES_PER_ROUND);
      // Ever smaller rounds would cost round trips and add nothing.
      if (affordable < Math.min(wanted, Math.max(1, this.draws / 64)))
        meter.require('lookups', lookupsEach * wanted);
      const count = Math.min(wanted, affordable);
      const edges = await this.sampler.draw(count);
      await this.fourCycles?.add(
        this.run.oracle,
        edges,
        this.run.streams('four-cycles', this.draws),
      );
      for (const edge of edges) {
        this.census.add(edge);
        if (this.seeds.length < this.seedCount && signTo(edge.lists[0], edge.ends[1]) !== 0)
          this.seeds.push(edge);
      }
      this.draws += count;
      this.witness =
        this.forbidden.map((type) => this.census.examples[type]).find(Boolean) ?? this.witness;
      yield { found: { witness: this.witness } };
    }
  }
}
