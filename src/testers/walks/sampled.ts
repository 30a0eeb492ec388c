import { mean, median } from 'simple-statistics';
import { branch, type Streams } from '../../oracle/random.js';
import type { WholeGraph } from '../../oracle/read-whole.js';
import type { SampledVertex } from '../../oracle/sampler.js';
import type { NeighborOracle } from '../../oracle/types.js';
import type { Run } from '../run.js';
import { binomialShare, exactly, type Estimate } from '../statistics.js';
import { noFindings, type Findings } from './findings.js';
import { windowFor, type Window } from './footprints.js';
import { ALWAYS_CHEAPER, OUTLIER_SLACK, UNMIXED_SHARE, type Question } from './question.js';
import type { WalkSpace } from './space.js';
import { MOST_STARTS, planSurvey, startsFor, surveyVisits } from './survey-plan.js';
import { survey } from './survey.js';
import { probeStarts, probeWalkers, type Scale } from './traps.js';
import { Terrain } from './walkers.js';

/** Under a budget too small for the starts, this many show the degree, to suggest a better one. */
const SCOUTS = 24;
/** The outlier share is looked at this many times, on twice as many starts each time. */
const PROBE_ROUNDS = 6;
/** An unsettled survey is repeated with twice as many starts, for this many surveys in all. */
const SURVEYS = 3;

/** What the probes found out about a graph on which walks mix. */
export interface Ground {
  readonly terrain: Terrain;
  readonly scale: Scale;
  readonly window: Window;
}

/** The sampled test: draw starts, probe some of them for traps, then survey their collisions. */
export class Sampling {
  readonly findings: Findings = noFindings();
  /** Set once probing has begun. */
  private terrain: Terrain | undefined;

  constructor(
    readonly run: Run<NeighborOracle>,
    readonly space: WalkSpace,
    readonly question: Question,
    private readonly streams: Streams = run.streams,
  ) {}

  /** Reads the whole graph if that is cheaper than the test and `extra` more lookups. */
  async readIfCheaper(extra: number = 0): Promise<WholeGraph | undefined> {
    const { run } = this;
    const cheaper =
      run.prefersWhole(ALWAYS_CHEAPER) || run.prefersWhole((await this.forecast()) + extra);
    return cheaper ? run.readWhole() : undefined;
  }

  /** How many vertices the test would visit, counting repeats, judged from the starts' degrees. */
  private async forecast(): Promise<number> {
    const { question } = this;
    const starts = startsFor(question);
    const guess = (scale: Scale): number => {
      const steps = Math.log(scale.vertices) / Math.log(Math.max(scale.degree, 3) / 1.5);
      const plan = planSurvey(question, scale, starts, windowFor(steps, question.gap));
      return (
        surveyVisits(plan, starts) + firstProbes(question) * probeWalkers(question, scale) * steps
      );
    };
    this.run.likelyQueries = 2 * guess({ vertices: this.space.population, degree: 16 });
    const affordable = this.run.oracle.meter.remaining('lookups') >= starts;
    const scouts = await this.draw(affordable ? starts : SCOUTS);
    if (scouts.length === 0) return Infinity;
    const visits = starts / (1 - this.findings.isolatedShare.value) + guess(this.scaleOf(scouts));
    this.run.likelyQueries = 2 * visits;
    return visits;
  }

  async test(): Promise<void> {
    const { question, findings } = this;
    try {
      const ground = await this.probe();
      if (!ground) return;
      await this.count(ground);
      const { low, high } = findings.outlierShare;
      if (findings.outcome !== 'too-many' && high >= OUTLIER_SLACK * question.epsilon) {
        findings.outcome = low > question.epsilon ? 'outliers' : 'unsettled';
      }
    } finally {
      findings.truncatedShare = this.terrain?.truncatedShare ?? 0;
      findings.vanished = this.terrain?.vanished.size ?? 0;
    }
  }

  /** Probes starts until the outlier share is settled. Null if most walks never mix. */
  async probe(): Promise<Ground | null> {
    const { run, question, findings } = this;
    const first = await this.draw(startsFor(question));
    if (first.length === 0) return null;
    const scale = this.scaleOf(first);
    const terrain = (this.terrain = new Terrain(this.space, run.oracle.meter, {
      spreadLimit: this.spreadLimitOf(first),
      hubDegree: hubDegreeOf(first),
    }));
    run.oracle.meter.phase = 'checking that walks mix';
    const probes: (number | null)[] = [];
    for (let round = 0; round < PROBE_ROUNDS; round++) {
      const wanted = firstProbes(question) * 2 ** round;
      const drawn = await this.draw(wanted);
      const starts = drawn.slice(probes.length).map(({ slot }) => slot);
      probes.push(
        ...(await probeStarts(terrain, starts, question, scale, branch(this.streams, 'probe'))),
      );
      const trapped = probes.filter((step) => step === null).length;
      const share =
        drawn.length < wanted
          ? exactly(trapped / probes.length)
          : trappedShare(trapped, probes.length, question.risk);
      findings.outlierShare = share;
      if (share.high < OUTLIER_SLACK * question.epsilon || share.low > question.epsilon) break;
    }
    if (findings.outlierShare.value < UNMIXED_SHARE) {
      return {
        terrain,
        scale,
        window: windowFor(median(probes.filter((step) => step !== null)), question.gap),
      };
    }
    if (findings.outlierShare.low > question.epsilon) findings.outcome = 'outliers';
    return null;
  }

  async draw(count: number): Promise<SampledVertex[]> {
    const { tally } = this.space;
    try {
      return await this.space.draw(count);
    } finally {
      this.findings.isolatedShare = binomialShare(
        tally.isolated,
        tally.met,
        this.question.risk / 2,
      );
    }
  }

  /** More walks cannot settle a cluster that holds too few of the starts; more starts can. */
  private async count({ terrain, scale, window }: Ground): Promise<void> {
    const { run, question, findings } = this;
    let tried = 0;
    for (let attempt = 0; attempt < SURVEYS && findings.outcome === 'unsettled'; attempt++) {
      const drawn = await this.draw(Math.min(MOST_STARTS, startsFor(question) * 2 ** attempt));
      if (drawn.length === tried) return;
      tried = drawn.length;
      const starts = drawn.map(({ slot }) => slot);
      const plan = planSurvey(question, scale, starts.length, window);
      run.likelyQueries = run.oracle.meter.cost.lookups + 2 * surveyVisits(plan, starts.length);
      for await (const known of survey(
        terrain,
        starts,
        question,
        plan,
        branch(this.streams, 'survey', attempt),
      )) {
        Object.assign(findings, known);
      }
    }
  }

  private scaleOf(sample: readonly SampledVertex[]): Scale {
    const limit = this.spreadLimitOf(sample);
    return {
      vertices: this.space.population * (1 - this.findings.isolatedShare.value),
      degree: mean(sample.map(({ degree }) => Math.min(degree, limit))),
    };
  }

  /** Spreading wider than this would buy no fewer lookups, as even the fewest walkers meet enough. */
  private spreadLimitOf(sample: readonly SampledVertex[]): number {
    return Math.min(
      Math.max(64, Math.ceil(Math.sqrt(this.space.population) / 16)),
      hubDegreeOf(sample),
    );
  }
}

function hubDegreeOf(sample: readonly SampledVertex[]): number {
  return Math.max(64, Math.ceil(4 * median(sample.map(({ degree }) => degree))));
}

/** Every look is another chance of a false reject, so the lower bound has only its part of the risk. */
function trappedShare(trapped: number, probes: number, risk: number): Estimate {
  const { low } = binomialShare(trapped, probes, risk / PROBE_ROUNDS);
  return { ...binomialShare(trapped, probes, risk / 2), low };
}

/** The fewest probes that show an acceptable outlier share when none of them is trapped. */
function firstProbes({ epsilon, risk }: Question): number {
  return Math.max(8, Math.ceil(Math.log(risk / 2) / Math.log(1 - OUTLIER_SLACK * epsilon)));
}
